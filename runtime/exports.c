// The boundary of a library: checks what C passes, converts it, and runs the compiled code.
#include "runtime/exports.h"

#include <string.h>

#include "runtime/crossings.h"
#include "runtime/state.h"

ced_status ced_deliver(ced_runtime* rt, char crossing, ced_word value, void* result) {
  if (crossing == CED_CROSS_HANDLE) {  // Apart, so that the commonest case tests for no other.
    if ((value & CED_TAG_MASK) == CED_TAG_THUNK) CED_TRY(ced_force(rt, value, &value));
    return ced_cross_out_handle(rt, value, result);
  }
  CED_TRY(ced_force_number(rt, value, &value));
  return ced_cross_out(rt, crossing, value, result);
}

// Each argument waits on the value stack while the next is converted.
static ced_status cross_all_in(ced_runtime* rt, const char* crossings, ced_word* words) {
  if (*crossings == '\0') return words[0] != 0 ? CED_OK : CED_BAD_ARGUMENT;
  CED_TRY(ced_cross_in(rt, *crossings, words));
  CED_TRY(ced_push(rt, words[0]));
  const ced_status status = cross_all_in(rt, crossings + 1, words + 1);
  words[0] = ced_pop(rt);
  return status;
}

static ced_status call(ced_runtime* rt, const ced_function* function, ced_word* words) {
  void* result = (void*)words[strlen(function->crossings) - 1];
  CED_TRY(cross_all_in(rt, function->crossings + 1, words));
  CED_TRY(ced_enter(rt, words, function->entry));
  return ced_deliver(rt, function->crossings[0], words[0], result);
}

static ced_status find_position(ced_runtime* rt, const ced_function* function, ced_word handle,
                                size_t* position) {
  CED_TRY(ced_cross_in(rt, CED_CROSS_HANDLE, &handle));
  CED_TRY(ced_force_data(rt, handle, &handle));
  *position = ced_position(handle, function->count);
  return *position < function->count ? CED_OK : CED_STUCK;
}

static ced_word array_element(char crossing, const void* array, size_t index) {
  if (crossing == CED_CROSS_HANDLE) return (ced_word)((struct ced_handle* const*)array)[index];
  if (ced_crosses_as_number(crossing)) return ((const uint64_t*)array)[index];
  return ((const uint8_t*)array)[index];
}

static size_t element_bytes(char crossing) {
  static_assert(sizeof(bool) == 1, "booleans are read and written as bytes");
  return ced_crosses_as_bool(crossing) || ced_crosses_as_byte(crossing) ? 1 : sizeof(ced_word);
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
    const ced_status status = ced_cross_in(rt, crossing, &fields[0]);
    fields[1] = ced_pop(rt);
    CED_TRY(status);
    CED_TRY(ced_construct(rt, 2, 1 - function->position, fields, 2, &list));
  }
  CED_TRY(ced_enter(rt, &list, function->entry));
  return ced_deliver(rt, CED_CROSS_HANDLE, list, result);
}

// Counts in `length` the elements that it has dealt with, also when it fails.
static ced_status walk(ced_runtime* rt, const ced_function* function, ced_word list, void* items,
                       size_t capacity, size_t* length) {
  const char crossing = function->crossings[0];
  const size_t size = element_bytes(crossing);
  for (;; ++*length) {
    if ((list & CED_TAG_MASK) != CED_TAG_CONSTRUCTOR) CED_TRY(ced_force_data(rt, list, &list));
    if (ced_is_immediate(list)) return CED_OK;
    if (ced_header_size(*ced_object(list)) != 2 || ced_has_kind(list, CED_KIND_LARGE))
      return CED_STUCK;
    const ced_word element = ced_object(list)[1];
    list = ced_object(list)[2];
    if (*length >= capacity) continue;
    void* item = (char*)items + *length * size;
    if (ced_is_immediate(element)) {  // Nothing runs, and nothing is collected.
      CED_TRY(ced_cross_out(rt, crossing, element, item));
      continue;
    }
    CED_TRY(ced_push(rt, list));
    const ced_status status = ced_deliver(rt, crossing, element, item);
    list = ced_pop(rt);
    CED_TRY(status);
  }
}

static ced_status to_array(ced_runtime* rt, const ced_function* function, ced_word list,
                           void* items, size_t capacity, size_t* result) {
  if (result == NULL || (items == NULL && capacity > 0)) return CED_BAD_ARGUMENT;
  CED_TRY(ced_cross_in(rt, CED_CROSS_HANDLE, &list));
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

static ced_status from_function(ced_runtime* rt, const ced_function* function, ced_word code,
                                void* context, void (*release)(void*), void* result) {
  if (code == 0 || result == NULL) return CED_BAD_ARGUMENT;
  ced_callback* callback = NULL;
  CED_TRY(ced_callback_new(rt, function, code, context, &callback));
  ced_word value = callback->closure;
  CED_TRY(ced_push(rt, value));  // So that it lives until it is known whether this succeeds.
  ced_status status = ced_enter(rt, &value, function->entry);
  if (status == CED_OK) status = ced_deliver(rt, CED_CROSS_HANDLE, value, result);
  ced_pop(rt);
  if (status == CED_OK) callback->release = release;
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
    case CED_OPERATION_FROM_FUNCTION:
      return from_function(rt, function, words[0], (void*)words[1], (void (*)(void*))words[2],
                           (void*)words[3]);
    default: return to_array(rt, function, words[0], (void*)words[1], words[2], (size_t*)words[3]);
  }
}
