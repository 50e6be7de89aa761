// How the functions of a generated library reach compiled code. Each packs its C arguments into
// words and calls ced_call with a description of itself.
#pragma once

#include "runtime/layout.h"

#ifdef __cplusplus
extern "C" {
#endif

// A root that C code holds.
struct ced_handle {
  ced_word value;
  ced_runtime* owner;  // NULL once released.
  struct ced_handle* next_free;
  struct ced_handle* next_young;  // NULL unless it is among those that a minor collection scans.
};

// How one value crosses between C and Cedille.
enum ced_crossing {
  CED_CROSS_HANDLE = 'h',
  CED_CROSS_NUMBER = 'n',
  CED_CROSS_NUMBER_ZERO_SECOND = 'N',
  CED_CROSS_BYTE = 'y',  // Only in an array.
  CED_CROSS_BYTE_ZERO_SECOND = 'Y',
  CED_CROSS_LARGE = 'l',  // As a ced_number.
  CED_CROSS_LARGE_ZERO_SECOND = 'L',
  CED_CROSS_BOOL = 'b',
  CED_CROSS_BOOL_TRUE_SECOND = 'B',
};

// The C parameters after the runtime are given for each.
enum ced_operation {
  // (argument..., result*): the entry's result on the arguments.
  CED_OPERATION_CALL,
  // (data, result*): likewise, if the data is constructor `position` of `count`.
  CED_OPERATION_FIELD,
  // (data, int*): which of `count` constructors it is. There is no entry.
  CED_OPERATION_POSITION,
  // (items, length, result*): the entry's result on the list whose end is constructor `position`.
  CED_OPERATION_FROM_ARRAY,
  // (list, items, capacity, length*): the elements of the entry's result, which is such a list.
  CED_OPERATION_TO_ARRAY,
  // (callback, context, release, result*): the entry's result on a closure that runs the callback.
  // The crossings are those of the callback, which has `count` arguments.
  CED_OPERATION_FROM_FUNCTION,
};

// Every version of the runtime has ced_call, and finds the version in the same place.
typedef struct ced_function {
  uint64_t abi_version;
  const ced_module* module;
  ced_entry entry;
  const char* crossings;  // The result's and then each argument's, or for a list its element's.
  uint64_t operation;
  uint64_t count;
  uint64_t position;
  // For CED_OPERATION_FROM_FUNCTION, as runtime/callbacks.h describes them.
  const ced_info* closure;
  ced_entry invoke;
} ced_function;

ced_status ced_call(ced_runtime* rt, const ced_function* function, ced_word* words);

// The last step of a call, for a function that has taken the others itself.
ced_status ced_deliver(ced_runtime* rt, char crossing, ced_word value, void* result);

#ifdef __cplusplus
}
#endif
