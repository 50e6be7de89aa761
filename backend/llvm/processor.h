// What the code generator must know of a processor. Each has one file here, and one in runtime/.
#pragma once

#include "backend/targets.h"

namespace cedc::backend {

struct Processor {
  const char* triple;
  void (*register_with_llvm)();
  const char* stack_pointer;
  // In bytes, in compiled code. A function that calls C restores what C expects.
  unsigned stack_alignment;
  // Compiled functions have this many parameters in LLVM's preserve_none. The heap pointer is the
  // one at `heap_param` and the top of the value stack follows it, so that both arrive in the
  // registers that they are returned in, and never move.
  unsigned params;
  unsigned heap_param;
  // Null where a call leaves its return address just below the caller's frame, as ced_unwind needs.
  // Otherwise a guess goes through this function, with its callee in the parameter before the
  // heap's.
  const char* guess_caller;
  // Whether ced_enter passes its two words as preserve_none does, and not as C does.
  bool enters_by_preserve_none;
  // Whether LLVM's code generator can be trusted at its level 0.
  bool may_select_hastily;
};

extern const Processor kAmd64Processor;
extern const Processor kArm64Processor;

inline const Processor& processor_of(const TargetSystem& target) {
  return target.name == kArm64.name ? kArm64Processor : kAmd64Processor;
}

}  // namespace cedc::backend
