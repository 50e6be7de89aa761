// The boundary of a library: checks what C passes, converts it, and runs the compiled code.
#include "runtime/exports.h"

#include <string.h>

#include "runtime/state.h"

static bool is_number(char crossing) {
  return crossing == CED_CROSS_NUMBER || crossing == CED_CROSS_NUMBER_ZERO_SECOND;
}

static bool is_bool(char crossing) {
  return crossing == CED_CROSS_BOOL || crossing == CED_CROSS_BOOL_TRUE_SECOND;
}

static bool counts_down(char crossing) {
  return crossing == CED_CROSS_NUMBER_ZERO_SECOND || crossing == CED_CROSS_LARGE_ZERO_SECOND;
}

// From a C parameter. Collects.
static ced_status cross_in(ced_runtime* rt, char crossing, ced_word* word) {
  if (is_number(crossing)) return ced_number_of_uint64(rt, *word, counts_down(crossing), word);
  if (is_bool(crossing)) {
    // A bool fills only the low byte of its register.
    *word = ced_immediate(((uint8_t)*word != 0) == (crossing == CED_CROSS_BOOL) ? 0 : -1);
    return CED_OK;
  }
  const struct ced_handle* handle = (const struct ced_handle*)*word;
  if (handle == NULL || handle->owner != rt) return CED_BAD_ARGUMENT;
  *word = handle->value;
  if (crossing == CED_CROSS_HANDLE) return CED_OK;
  if (!ced_is_settled_up(*word)) return CED_BAD_ARGUMENT;
  return counts_down(crossing)
             ? ced_number_compute(rt, CED_ADD, *word, ced_immediate(0), true, word)
             : CED_OK;
}

// Into element `index` of a C array. Collects.
static ced_status cross_out(ced_runtime* rt, char crossing, ced_word value, void* array,
                            size_t index) {
  CED_TRY(crossing == CED_CROSS_HANDLE ? ced_force(rt, value, &value)
                                       : ced_force_number(rt, value, &value));
  if (is_bool(crossing)) {
    ((bool*)array)[index] = (value == ced_immediate(0)) == (crossing == CED_CROSS_BOOL);
    return CED_OK;
  }
  if (crossing != CED_CROSS_HANDLE && ced_counts_down(value) != counts_down(crossing))
    return CED_STUCK;
  if (is_number(crossing))
    return ced_number_to_uint64(value, (uint64_t*)array + index) ? CED_OK : CED_NUMBER_OVERFLOW;
  if (counts_down(crossing))
    CED_TRY(ced_number_compute(rt, CED_ADD, value, ced_immediate(0), false, &value));
  struct ced_handle* handle = ced_handle_new(rt, value);
  if (handle == NULL) return CED_OUT_OF_MEMORY;
  ((struct ced_handle**)array)[index] = handle;
  return CED_OK;
}

ced_status ced_deliver(ced_runtime* rt, char crossing, ced_word value, void* result) {
  return cross_out(rt, crossing, value, result, 0);
}

// Each argument waits on the value stack while the next is converted.
static ced_status cross_all_in(ced_runtime* rt, const char* crossings, ced_word* words) {
  if (*crossings == '\0') return words[0] != 0 ? CED_OK : CED_BAD_ARGUMENT;
  CED_TRY(cross_in(rt, *crossings, words));
  CED_TRY(ced_push(rt, words[0]));
  const ced_status status = cross_all_in(rt, crossings + 1, words + 1);
  words[0] = ced_pop(rt);
  return status;
}

static ced_status call(ced_runtime* rt, const ced_function* function, ced_word* words) {
  void* result = (void*)words[strlen(function->crossings) - 1];
  CED_TRY(cross_all_in(rt, function->crossings + 1, words));
  CED_TRY(ced_enter(rt, words, function->entry));
  return cross_out(rt, function->crossings[0], words[0], result, 0);
}

static ced_status find_position(ced_runtime* rt, const ced_function* function, ced_word handle,
                                size_t* position) {
  CED_TRY(cross_in(rt, CED_CROSS_HANDLE, &handle));
  CED_TRY(ced_force_data(rt, handle, &handle));
  *position = ced_position(handle, function->count);
  return *position < function->count ? CED_OK : CED_STUCK;
}

static ced_word array_element(char crossing, const void* array, size_t index) {
  if (crossing == CED_CROSS_HANDLE) return (ced_word)((struct ced_handle* const*)array)[index];
  if (is_bool(crossing)) return ((const bool*)array)[index];
  return ((const uint64_t*)array)[index];
}

static ced_status from_array(ced_runtime* rt, const ced_function* function, const void* items,
                             size_t length, void* result) {
  if (result == NULL || (items == NULL && length > 0)) return CED_BAD_ARGUMENT;
  const char crossing = function->crossings[0];
  ced_word list = 0;
  CED_TRY(ced_construct(rt, 2, function->position, NULL, 0, &list));
  while (length-- > 0) {
    ced_word fields[] = {array_element(crossing, items, length), 0};
    CED_TRY(ced_push(rt, list));
    const ced_status status = cross_in(rt, crossing, &fields[0]);
    fields[1] = ced_pop(rt);
    CED_TRY(status);
    CED_TRY(ced_construct(rt, 2, 1 - function->position, fields, 2, &list));
  }
  CED_TRY(ced_enter(rt, &list, function->entry));
  return cross_out(rt, CED_CROSS_HANDLE, list, result, 0);
}

// Counts in `length` the elements that it has dealt with, also when it fails.
static ced_status walk(ced_runtime* rt, const ced_function* function, ced_word list, void* items,
                       size_t capacity, size_t* length) {
  for (;; ++*length) {
    CED_TRY(ced_force_data(rt, list, &list));
    if (ced_is_immediate(list)) return CED_OK;
    CED_TRY(ced_push(rt, ced_field(list, 1)));
    const ced_status status = *length < capacity ? cross_out(rt, function->crossings[0],
                                                             ced_field(list, 0), items, *length)
                                                 : CED_OK;
    list = ced_pop(rt);
    CED_TRY(status);
  }
}

static ced_status to_array(ced_runtime* rt, const ced_function* function, ced_word list,
                           void* items, size_t capacity, size_t* result) {
  if (result == NULL || (items == NULL && capacity > 0)) return CED_BAD_ARGUMENT;
  CED_TRY(cross_in(rt, CED_CROSS_HANDLE, &list));
  CED_TRY(ced_enter(rt, &list, function->entry));
  size_t length = 0;
  const ced_status status = walk(rt, function, list, items, capacity, &length);
  if (status == CED_OK) {
    *result = length;
  } else if (function->crossings[0] == CED_CROSS_HANDLE) {
    for (size_t i = 0; i < ced_min(length, capacity); i++) {
      ced_release(((struct ced_handle**)items)[i]);
    }
  }
  return status;
}

ced_status ced_call(ced_runtime* rt, const ced_function* function, ced_word* words) {
  if (rt == NULL) return CED_BAD_ARGUMENT;
  if (function->abi_version != CED_ABI_VERSION || rt->registers.abi_version != CED_ABI_VERSION) {
    return CED_ABI_MISMATCH;
  }
  rt->registers.module = function->module;
  size_t position = 0;
  switch (function->operation) {
    case CED_OPERATION_CALL: return call(rt, function, words);
    case CED_OPERATION_FIELD:
      CED_TRY(find_position(rt, function, words[0], &position));
      return position == function->position ? call(rt, function, words) : CED_BAD_ARGUMENT;
    case CED_OPERATION_POSITION:
      if (words[1] == 0) return CED_BAD_ARGUMENT;
      CED_TRY(find_position(rt, function, words[0], &position));
      *(int*)words[1] = (int)position;
      return CED_OK;
    case CED_OPERATION_FROM_ARRAY:
      return from_array(rt, function, (const void*)words[0], words[1], (void*)words[2]);
    default: return to_array(rt, function, words[0], (void*)words[1], words[2], (size_t*)words[3]);
  }
}
