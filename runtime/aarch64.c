// All that the runtime knows of AArch64. backend/llvm/aarch64.cpp is its counterpart.
#include "runtime/state.h"

#if defined(__aarch64__)

#define FUNCTION(name) \
  ".p2align 4\n.globl " name "\n.hidden " name "\n.type " name ", %function\n" name ":\n"

// The registers that C preserves, in a frame of 160 bytes.
// clang-format off
#define HOST_REGISTERS(move)      \
  move " x29, x30, [sp]\n"        \
  move " x19, x20, [sp, #16]\n"   \
  move " x21, x22, [sp, #32]\n"   \
  move " x23, x24, [sp, #48]\n"   \
  move " x25, x26, [sp, #64]\n"   \
  move " x27, x28, [sp, #80]\n"   \
  move " d8, d9, [sp, #96]\n"     \
  move " d10, d11, [sp, #112]\n"  \
  move " d12, d13, [sp, #128]\n"  \
  move " d14, d15, [sp, #144]\n"

__asm__(
    ".pushsection .text\n"

    // An entry takes its two words in x20 and x21, and preserves only the frame pointer.
    FUNCTION("ced_enter")
    "  .cfi_startproc\n"
    "  sub sp, sp, #160\n"
    "  .cfi_def_cfa_offset 160\n"
    HOST_REGISTERS("stp")
    "  mov x29, sp\n"
    "  .cfi_def_cfa_register x29\n"
    "  .cfi_offset x29, -160\n"
    "  .cfi_offset x30, -152\n"
    "  str x29, [x0, #64]\n"
    "  ldr x9, [x0, #56]\n"
    "  mov sp, x9\n"
    "  mov x20, x0\n"
    "  mov x21, x1\n"
    "  blr x2\n"
    "  mov sp, x29\n"
    "  .cfi_def_cfa_register sp\n"
    HOST_REGISTERS("ldp")
    "  add sp, sp, #160\n"
    "  .cfi_def_cfa_offset 0\n"
    "  .cfi_restore x29\n"
    "  .cfi_restore x30\n"
    "  mov w0, #0\n"
    "  ret\n"
    "  .cfi_endproc\n"
    ".size ced_enter, . - ced_enter\n"

    // A call leaves its return address in a register, which the callee may save anywhere. So a guess
    // calls the code in x0 through this, which puts it and x29 just below the caller's frame.
    FUNCTION("ced_call_guess")
    "  .cfi_startproc\n"
    "  stp x29, x30, [sp, #-16]!\n"
    "  .cfi_def_cfa_offset 16\n"
    "  .cfi_offset x29, -16\n"
    "  .cfi_offset x30, -8\n"
    "  blr x0\n"
    "  ldp x29, x30, [sp], #16\n"
    "  .cfi_def_cfa_offset 0\n"
    "  .cfi_restore x29\n"
    "  .cfi_restore x30\n"
    "  ret\n"
    "  .cfi_endproc\n"
    ".size ced_call_guess, . - ced_call_guess\n"

    FUNCTION("ced_unwind")
    "  mov x19, x0\n"
    "  mov x20, x1\n"
    "  mov x21, x2\n"
    "  bl ced_recover\n"
    "  cbz x0, 1f\n"
    // The guess returns CED_ABANDONED, the heap pointer and the top of the value stack.
    "  ldp x29, x30, [x0, #-16]\n"
    "  mov sp, x0\n"
    "  mov x2, x1\n"
    "  mov x1, x21\n"
    "  mov x0, #0\n"
    "  ret\n"
    "1:\n"
    "  ldr x9, [x19, #64]\n"
    "  mov sp, x9\n"
    "  mov x0, x19\n"
    "  mov w1, w20\n"
    HOST_REGISTERS("ldp")
    "  add sp, sp, #160\n"
    "  b ced_leave\n"
    ".size ced_unwind, . - ced_unwind\n"
    ".popsection\n");
// clang-format on

ced_word ced_ask_valgrind(const ced_word request[6]) {
  register ced_word answer __asm__("x3") = 0;
  register const ced_word* words __asm__("x4") = request;
  __asm__ volatile(
      "ror x12, x12, #3; ror x12, x12, #13; ror x12, x12, #51; ror x12, x12, #61; orr x10, x10, x10"
      : "+r"(answer)
      : "r"(words)
      : "cc", "memory");
  return answer;
}

#endif
