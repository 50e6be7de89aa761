// The form that a function takes when a program is too large to send all of it through LLVM. Such a
// function is called as any other is, and lays out its objects alike.
//
// The code is 32-bit units:
//
//   function    = register-count parameter-count block...
//   block       = (register...) (register...) instruction...     its parameters, and what it drops
//   instruction = operation result index bail (operand...) (register...) (block-offset...)
//
// where (x...) is a count and that many x. An instruction's registers are those that it drops. An
// operand is twice a register's number, or one more than twice an index into the pool of constants.
#pragma once

#include "runtime/layout.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CED_ABSENT UINT32_MAX  // No result, or no block to bail out to.

// With the operands of each.
enum ced_bytecode {
  CED_DO_MOVE,       // value
  CED_DO_CAPTURE,    // object: its word `index` after the header
  CED_DO_ALLOCATE,   // header field...: tagged with `index`
  CED_DO_SUCCESSOR,  // header field: at position `index`
  CED_DO_EVALUATE,   // force register
  CED_DO_COMPUTE,    // compute value...: the ced_arithmetic `index`
  CED_DO_CALL,       // code closure argument...
  CED_DO_TAIL_CALL,  // likewise
  CED_DO_RETURN,     // force value
  CED_DO_JUMP,       // value...
  CED_DO_MATCH,      // reform register
  CED_DO_PROBE,      // force register info...: the first block is for any other value
};

// The info of every closure or thunk whose code is the interpreter.
typedef struct ced_bytecode_info {
  ced_info info;
  const uint32_t* code;
  const ced_word* pool;
} ced_bytecode_info;

enum ced_request { CED_REQUEST_RETURN, CED_REQUEST_TAIL_CALL, CED_REQUEST_CALL };

// One run of a function. C cannot call compiled code, so the interpreter returns with a request
// instead. After a call it is resumed, with the result in words[0].
typedef struct ced_activation {
  ced_word words[CED_REGISTER_ARGUMENTS + 1];  // The closure and the arguments.
  ced_word* heap;
  ced_word* stack;
  const ced_bytecode_info* function;  // NULL to start.
  ced_word request;
  ced_word callee;
  ced_word* registers;  // On the value stack.
  const uint32_t* next;
  ced_word awaited;  // The register for the result of the call.
} ced_activation;

ced_status ced_interpret(ced_runtime* rt, ced_activation* activation);

#ifdef __cplusplus
}
#endif
