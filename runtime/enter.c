// The switch between the host's stack and the runtime's, apart from the instructions that make it,
// which are in a file for each processor.
//
// C functions that compiled code calls report a failure by returning, and compiled code then
// unwinds. So no C frame is ever abandoned, and the sanitizers need not be told of the switch.
#include "runtime/state.h"

#if !defined(__x86_64__) && !defined(__aarch64__)
#error "The runtime's stack switch is written for x86-64 and AArch64."
#endif

static_assert(offsetof(ced_runtime, registers.native_stack) == 56, "used in assembly code");
static_assert(offsetof(ced_runtime, registers.host_stack) == 64, "used in assembly code");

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
    // Native frames are in use too if this call came from a callback.
    size_t waiting =
        (size_t)(rt->stack.start + rt->stack.bytes - (char*)rt->registers.native_stack);
    ced_region_discard(rt->stack, (in_use / CED_MIB + 1) * CED_MIB,
                       (waiting / CED_MIB + 1) * CED_MIB);
  }
  return status;
}
