// The first turns of a small loop, written into the fast version of a function that calls it.
#pragma once

#include "backend/llvm/fast.h"

namespace cedc::backend {

// Goes on with a frame that has the result in register 0, if any turn returns. Where a turn cannot
// be finished, `resume` gets the machine and the arguments that it began with, to make the call.
std::optional<Frame> emit_inlined_loop(const Context& context, uint32_t index, const Entered& call,
                                       FunctionRef<void(const Entered&)> resume);

}  // namespace cedc::backend
