// All that the runtime knows of x86-64. backend/llvm/x86_64.cpp is its counterpart.
#include "runtime/state.h"

#if defined(__x86_64__)

#define RESTORE_HOST "  pop %r15\n  pop %r14\n  pop %r13\n  pop %r12\n  pop %rbx\n  pop %rbp\n"

// An entry preserves only the frame pointer, by which debuggers find the host's frames.
__asm__(
    ".pushsection .text\n"
    ".p2align 4\n"
    ".globl ced_enter\n"
    ".hidden ced_enter\n"
    ".type ced_enter, @function\n"
    "ced_enter:\n"
    "  .cfi_startproc\n"
    "  push %rbp\n"
    "  .cfi_def_cfa_offset 16\n"
    "  .cfi_offset %rbp, -16\n"
    "  mov %rsp, %rbp\n"
    "  .cfi_def_cfa_register %rbp\n"
    "  push %rbx\n"
    "  push %r12\n"
    "  push %r13\n"
    "  push %r14\n"
    "  push %r15\n"
    "  mov %rsp, 64(%rdi)\n"
    "  mov 56(%rdi), %rsp\n"
    "  call *%rdx\n"
    "  xor %eax, %eax\n"
    "  lea -40(%rbp), %rsp\n" RESTORE_HOST
    "  .cfi_def_cfa %rsp, 8\n"
    "  ret\n"
    "  .cfi_endproc\n"
    ".size ced_enter, . - ced_enter\n"

    ".globl ced_unwind\n"
    ".hidden ced_unwind\n"
    ".type ced_unwind, @function\n"
    "ced_unwind:\n"
    "  mov %rdi, %r12\n"
    "  mov %rsi, %r13\n"
    "  mov %rdx, %r14\n"
    "  and $-16, %rsp\n"
    "  call ced_recover\n"
    "  test %rax, %rax\n"
    "  jz 1f\n"
    // The guess returns CED_ABANDONED, the heap pointer and the top of the value stack.
    "  lea -8(%rax), %rsp\n"
    "  mov %rdx, %rcx\n"
    "  mov %r14, %rdx\n"
    "  xor %eax, %eax\n"
    "  ret\n"
    "1:\n"
    "  mov 64(%r12), %rsp\n"
    "  mov %r12, %rdi\n"
    "  mov %r13d, %esi\n" RESTORE_HOST
    "  jmp ced_leave\n"
    ".size ced_unwind, . - ced_unwind\n"
    ".popsection\n");

ced_word ced_ask_valgrind(const ced_word request[6]) {
  ced_word answer = 0;
  __asm__ volatile(
      "rol $3, %%rdi; rol $13, %%rdi; rol $61, %%rdi; rol $51, %%rdi; xchg %%rbx, %%rbx"
      : "+d"(answer)
      : "a"(request)
      : "cc", "memory");
  return answer;
}

#endif
