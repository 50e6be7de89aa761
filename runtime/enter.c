// The switch between the host's stack and the runtime's.
//
// C functions that compiled code calls report a failure by returning, and compiled code then
// unwinds. So no C frame is ever abandoned, and the sanitizers need not be told of the switch.
#include "runtime/state.h"

#if !defined(__x86_64__)
#error "The runtime's stack switch is written for x86-64."
#endif

static_assert(offsetof(ced_runtime, registers.native_stack) == 56, "used below");
static_assert(offsetof(ced_runtime, registers.host_stack) == 64, "used below");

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

// Marks the thunks that were running as not yet entered, so that a later call can start them again.
static void reset_thunks(const ced_word* bottom, const ced_word* top) {
  for (const ced_word* slot = bottom; slot < top; slot++) {
    if (*slot == CED_FRAME_MARK || (*slot & CED_TAG_MASK) != CED_TAG_THUNK) continue;
    ced_word* thunk = ced_object(*slot);
    if ((thunk[0] & CED_TAG_MASK) == CED_THUNK_RUNNING) thunk[0] -= CED_THUNK_RUNNING;
  }
}

typedef struct landing {
  void* native_stack;  // NULL for the host.
  ced_word* stack;
} landing;

__attribute__((used)) landing ced_recover(ced_runtime* rt, ced_status status, ced_word* heap,
                                          ced_word* stack) {
  rt->registers.heap = heap;
  const ced_guess* guess = ced_abandon_guess(rt, status, stack);
  if (guess != NULL || !rt->single_use)
    reset_thunks(guess != NULL ? guess->mark : rt->registers.stack, stack);
  return guess != NULL ? (landing){guess->native_stack, guess->mark + 1} : (landing){0};
}

// Runs on the host's stack, and returns in place of ced_enter.
__attribute__((used)) ced_status ced_leave(ced_runtime* rt, ced_status status) {
  if (status == CED_STACK_OVERFLOW && !rt->single_use) {
    size_t in_use = (size_t)((char*)rt->registers.stack - rt->stack.start);
    ced_region_discard(rt->stack, (in_use / CED_MIB + 1) * CED_MIB, CED_MIB);
  }
  return status;
}
