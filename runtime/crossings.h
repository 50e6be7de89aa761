// Converts one value between its C form and a word, as a ced_crossing says.
#pragma once

#include "runtime/state.h"

static inline bool ced_crosses_as_number(char crossing) {
  return crossing == CED_CROSS_NUMBER || crossing == CED_CROSS_NUMBER_ZERO_SECOND;
}

static inline bool ced_crosses_as_byte(char crossing) {
  return crossing == CED_CROSS_BYTE || crossing == CED_CROSS_BYTE_ZERO_SECOND;
}

static inline bool ced_crosses_as_bool(char crossing) {
  return crossing == CED_CROSS_BOOL || crossing == CED_CROSS_BOOL_TRUE_SECOND;
}

static inline bool ced_crosses_as_handle(char crossing) {
  return crossing == CED_CROSS_HANDLE || crossing == CED_CROSS_LARGE ||
         crossing == CED_CROSS_LARGE_ZERO_SECOND;
}

static inline bool ced_crosses_downward(char crossing) {
  return crossing == CED_CROSS_NUMBER_ZERO_SECOND || crossing == CED_CROSS_BYTE_ZERO_SECOND ||
         crossing == CED_CROSS_LARGE_ZERO_SECOND;
}

// From a C parameter. Collects.
static inline ced_status ced_cross_in(ced_runtime* rt, char crossing, ced_word* word) {
  const bool downward = ced_crosses_downward(crossing);
  if (ced_crosses_as_number(crossing) || ced_crosses_as_byte(crossing)) {
    if (*word > CED_NUMBER_MAX) return ced_number_of_uint64(rt, *word, downward, word);
    *word = ced_immediate((int64_t)(downward ? ~*word : *word));
    return CED_OK;
  }
  if (ced_crosses_as_bool(crossing)) {
    // A bool fills only the low byte of its register.
    *word = ced_immediate(((uint8_t)*word != 0) == (crossing == CED_CROSS_BOOL) ? 0 : -1);
    return CED_OK;
  }
  const struct ced_handle* handle = (const struct ced_handle*)*word;
  if (handle == NULL || handle->owner != rt) return CED_BAD_ARGUMENT;
  *word = handle->value;
  if (crossing == CED_CROSS_HANDLE) return CED_OK;
  if (!ced_is_settled_up(*word)) return CED_BAD_ARGUMENT;
  return downward ? ced_number_compute(rt, CED_ADD, *word, ced_immediate(0), true, word) : CED_OK;
}

static inline ced_status ced_cross_out_handle(ced_runtime* rt, ced_word value, void* result) {
  struct ced_handle* handle = ced_handle_new(rt, value);
  if (handle == NULL) return CED_OUT_OF_MEMORY;
  *(struct ced_handle**)result = handle;
  return CED_OK;
}

// Of a value that is evaluated, and unless it is to be a plain handle, by ced_force_number. It runs
// no compiled code. Collects.
static inline ced_status ced_cross_out(ced_runtime* rt, char crossing, ced_word value,
                                       void* result) {
  if (ced_crosses_as_bool(crossing)) {
    *(bool*)result = (value == ced_immediate(0)) == (crossing == CED_CROSS_BOOL);
    return CED_OK;
  }
  const bool downward = ced_crosses_downward(crossing);
  if (crossing != CED_CROSS_HANDLE && ced_counts_down(value) != downward) return CED_STUCK;
  if (!ced_crosses_as_handle(crossing)) {
    uint64_t number =
        (uint64_t)(downward ? ~ced_immediate_value(value) : ced_immediate_value(value));
    if (!ced_is_immediate(value) && !ced_number_to_uint64(value, &number))
      return CED_NUMBER_OVERFLOW;
    if (ced_crosses_as_number(crossing)) {
      *(uint64_t*)result = number;
      return CED_OK;
    }
    if (number > UINT8_MAX) return CED_NUMBER_OVERFLOW;
    *(uint8_t*)result = (uint8_t)number;
    return CED_OK;
  }
  if (downward) CED_TRY(ced_number_compute(rt, CED_ADD, value, ced_immediate(0), false, &value));
  return ced_cross_out_handle(rt, value, result);
}
