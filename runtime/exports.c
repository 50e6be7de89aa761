// The boundary of a library: checks what C passes, converts it, and runs the compiled code.
#include "runtime/exports.h"

#include "runtime/state.h"

#define TRY(call)                          \
  do {                                     \
    const ced_status failure = (call);     \
    if (failure != CED_OK) return failure; \
  } while (0)

// From a C parameter. False if it is out of range, or no live handle of this runtime.
static inline bool cross_in(const ced_runtime* rt, char crossing, ced_word* word) {
  if (crossing == CED_CROSS_NUMBER || crossing == CED_CROSS_NUMBER_ZERO_SECOND) {
    if (*word > CED_NUMBER_MAX) return false;
    *word = ced_immediate(crossing == CED_CROSS_NUMBER ? (int64_t)*word : -1 - (int64_t)*word);
  } else if (crossing == CED_CROSS_HANDLE) {
    const struct ced_handle* handle = (const struct ced_handle*)*word;
    if (handle == NULL || handle->owner != rt) return false;
    *word = handle->value;
  } else {
    // A bool fills only the low byte of its register.
    *word = ced_immediate(((uint8_t)*word != 0) == (crossing == CED_CROSS_BOOL) ? 0 : -1);
  }
  return true;
}

// Into element `index` of a C array.
static inline ced_status cross_out(ced_runtime* rt, char crossing, ced_word value, void* array,
                                   size_t index) {
  int64_t number = ced_immediate_value(value);
  if (crossing == CED_CROSS_NUMBER || crossing == CED_CROSS_NUMBER_ZERO_SECOND) {
    if (crossing != CED_CROSS_NUMBER) number = -1 - number;
    if (number < 0) return CED_STUCK;
    ((uint64_t*)array)[index] = (uint64_t)number;
  } else if (crossing == CED_CROSS_HANDLE) {
    struct ced_handle* handle = ced_handle_new(rt, value);
    if (handle == NULL) return CED_OUT_OF_MEMORY;
    ((struct ced_handle**)array)[index] = handle;
  } else {
    ((bool*)array)[index] = (number == 0) == (crossing == CED_CROSS_BOOL);
  }
  return CED_OK;
}

ced_status ced_deliver(ced_runtime* rt, char crossing, ced_word value, void* result) {
  return cross_out(rt, crossing, value, result, 0);
}

static ced_status call(ced_runtime* rt, const ced_function* function, ced_word* words) {
  ced_word* word = words;
  for (const char* crossing = function->crossings + 1; *crossing != '\0'; crossing++) {
    if (!cross_in(rt, *crossing, word++)) return CED_BAD_ARGUMENT;
  }
  void* result = (void*)*word;
  if (result == NULL) return CED_BAD_ARGUMENT;
  TRY(ced_enter(rt, words, function->entry));
  return cross_out(rt, function->crossings[0], words[0], result, 0);
}

static ced_status find_position(ced_runtime* rt, const ced_function* function, ced_word handle,
                                size_t* position) {
  if (!cross_in(rt, CED_CROSS_HANDLE, &handle)) return CED_BAD_ARGUMENT;
  TRY(ced_force_data(rt, handle, &handle));
  *position = ced_position(handle, function->count);
  return *position < function->count ? CED_OK : CED_STUCK;
}

static ced_word array_element(char crossing, const void* array, size_t index) {
  if (crossing == CED_CROSS_HANDLE) return (ced_word)((struct ced_handle* const*)array)[index];
  if (crossing == CED_CROSS_BOOL || crossing == CED_CROSS_BOOL_TRUE_SECOND) {
    return ((const bool*)array)[index];
  }
  return ((const uint64_t*)array)[index];
}

static ced_status from_array(ced_runtime* rt, const ced_function* function, const void* items,
                             size_t length, void* result) {
  if (result == NULL || (items == NULL && length > 0)) return CED_BAD_ARGUMENT;
  const char crossing = function->crossings[0];
  ced_word list = 0;
  TRY(ced_construct(rt, 2, function->position, NULL, 0, &list));
  while (length-- > 0) {
    ced_word fields[] = {array_element(crossing, items, length), list};
    if (!cross_in(rt, crossing, &fields[0])) return CED_BAD_ARGUMENT;
    TRY(ced_construct(rt, 2, 1 - function->position, fields, 2, &list));
  }
  TRY(ced_enter(rt, &list, function->entry));
  return cross_out(rt, CED_CROSS_HANDLE, list, result, 0);
}

static ced_status store_element(ced_runtime* rt, char crossing, ced_word element, void* items,
                                size_t index) {
  if (crossing == CED_CROSS_HANDLE) {
    TRY(ced_force(rt, element, &element));
  } else {
    int64_t number = 0;
    TRY(ced_force_immediate(rt, element, &number));
    element = ced_immediate(number);
  }
  return cross_out(rt, crossing, element, items, index);
}

// Counts in `length` the elements that it has dealt with, also when it fails.
static ced_status walk(ced_runtime* rt, const ced_function* function, ced_word list, void* items,
                       size_t capacity, size_t* length) {
  for (;; ++*length) {
    TRY(ced_force_data(rt, list, &list));
    if (ced_is_immediate(list)) return CED_OK;
    TRY(ced_push(rt, ced_field(list, 1)));
    const ced_status status = *length < capacity ? store_element(rt, function->crossings[0],
                                                                 ced_field(list, 0), items, *length)
                                                 : CED_OK;
    list = ced_pop(rt);
    TRY(status);
  }
}

static ced_status to_array(ced_runtime* rt, const ced_function* function, ced_word list,
                           void* items, size_t capacity, size_t* result) {
  if (result == NULL || (items == NULL && capacity > 0) || !cross_in(rt, CED_CROSS_HANDLE, &list)) {
    return CED_BAD_ARGUMENT;
  }
  TRY(ced_enter(rt, &list, function->entry));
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
      TRY(find_position(rt, function, words[0], &position));
      return position == function->position ? call(rt, function, words) : CED_BAD_ARGUMENT;
    case CED_OPERATION_POSITION:
      if (words[1] == 0) return CED_BAD_ARGUMENT;
      TRY(find_position(rt, function, words[0], &position));
      *(int*)words[1] = (int)position;
      return CED_OK;
    case CED_OPERATION_FROM_ARRAY:
      return from_array(rt, function, (const void*)words[0], words[1], (void*)words[2]);
    default: return to_array(rt, function, words[0], (void*)words[1], words[2], (size_t*)words[3]);
  }
}
