// Runs work on a very large stack, so that the compiler may recurse on trees, and tells recursive
// functions when to stop with a diagnostic instead of overflowing.
#pragma once

#include <cstddef>
#include <cstdint>

#include "support/function_ref.h"

namespace cedc {

// Only the pages that are touched cost memory.
inline constexpr size_t kBigStackBytes = size_t{1} << 30;
// What is left when `stack_is_low` turns true: enough to report the fault and unwind.
inline constexpr size_t kStackReserve = size_t{256} << 10;

// Calls `work` on the calling thread with a fresh stack of up to `bytes`: at most a quarter of the
// address-space limit, and less if the system refuses. An exception from `work` is rethrown to the
// caller. Called from the big stack, it just calls `work`.
void run_on_big_stack(FunctionRef<void()> work, size_t bytes = kBigStackBytes);

namespace detail {
// The lowest address of the running stack, or the highest address of all until that is known.
extern constinit thread_local uintptr_t stack_floor;
}  // namespace detail

// The bytes below the caller's frame. It works on ordinary stacks too.
size_t stack_left();

// Cheap enough to ask at every level of a recursion.
inline bool stack_is_low() {
  const auto here = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  return here - kStackReserve < detail::stack_floor && stack_left() < kStackReserve;
}

}  // namespace cedc
