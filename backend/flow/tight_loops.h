// A loop is *tight* if its usual paths, those that do not bail out, call nothing. The fast version
// of a function (backend/llvm/emitter.h) makes the most of those.
#pragma once

#include "backend/flow/graph.h"

namespace cedc::backend::flow {

// For each block of function `index`: whether it is part of a tight loop.
std::vector<bool> tight_blocks(const Function& function, uint32_t index);

// Sets Instruction::is_inlined, in the functions that get a fast version, on calls of those that
// are a small tight loop and no more. Such a call has registers of its own for its operands.
void choose_inlined_loops(Module& module, const Choice& choice);

}  // namespace cedc::backend::flow
