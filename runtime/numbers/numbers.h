// Arithmetic beyond what compiled code does in a register.
//
// A *settled* number is an immediate or a large number, and counts up or down. It is large only if
// it has to be.
#pragma once

#include "runtime/layout.h"

#ifdef __cplusplus
extern "C" {
#endif

// As ir::Op, and then two that only the runtime has.
typedef enum ced_arithmetic {
  CED_ADD,
  CED_SUB,
  CED_MUL,
  CED_DIV,
  CED_REM,
  CED_MIN,
  CED_MAX,
  CED_LESS,
  CED_EQUAL,
  CED_POW,
  CED_SHIFT_LEFT,
  CED_SHIFT_RIGHT,
  CED_LOW_BITS,
  CED_AND,
  CED_OR,
  CED_XOR,
  CED_FLIP,
  CED_COUNTS_UP,
  CED_COUNTS_DOWN,
  CED_SETTLE,  // A numeral in any form, as a settled number.
  CED_UNFOLD,  // A large number, as the successor of the one before it.
} ced_arithmetic;

// compute.c.

// A frame of the value stack, in which an operation waits while compiled code evaluates its
// operands.
typedef struct ced_computation {
  struct ced_operand {
    ced_word rest;        // What is under the successors that have been counted.
    ced_word successors;  // An immediate.
  } operands[2];
  ced_word operation;  // An immediate.
  ced_word mark;
} ced_computation;

// Not a status: the word at this many bytes more into the frame is to be replaced by what it
// evaluates to, seen through η, and the computation is to go on.
enum { CED_NEEDS_WORD = 256 };

// Leaves the result in the frame's first word, and room for CED_HEAP_SLACK in the heap. Collects.
int ced_compute(ced_runtime* rt, ced_word* heap, ced_computation* frame);

// large.c. These take settled numbers, whichever way they count. Those that give one collect.

static inline bool ced_counts_down(ced_word number) {
  return ced_is_immediate(number) ? (int64_t)number < 0
                                  : ced_header_position(*ced_object(number)) == 0;
}
static inline bool ced_is_settled_up(ced_word value) {
  return (ced_is_immediate(value) || ced_has_kind(value, CED_KIND_LARGE)) &&
         !ced_counts_down(value);
}
int ced_number_compare(ced_word a, ced_word b);  // Negative, zero or positive.
size_t ced_number_bits(ced_word number);
bool ced_number_to_uint64(ced_word number, uint64_t* result);  // False if it does not fit.

// For the operations that give a number.
ced_status ced_number_compute(ced_runtime* rt, ced_arithmetic operation, ced_word a, ced_word b,
                              bool counts_down, ced_word* result);
ced_status ced_number_of_uint64(ced_runtime* rt, uint64_t number, bool counts_down,
                                ced_word* result);
ced_status ced_number_of_digits(ced_runtime* rt, const char* digits, size_t length,
                                bool counts_down, ced_word* result);
ced_status ced_number_of_bytes(ced_runtime* rt, const uint8_t* bytes, size_t length,
                               ced_word* result);

// The caller frees the text. NULL when there is no memory.
char* ced_number_digits(ced_runtime* rt, ced_word number);
void ced_number_bytes(ced_word number, uint8_t* bytes, size_t length);

void ced_large_free(ced_runtime* rt);

#ifdef __cplusplus
}
#endif
