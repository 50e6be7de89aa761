// The LLVM code of one function.
#pragma once

#include "backend/llvm/emitter.h"

namespace cedc::backend {

// The function's liveness and its numbers must have been found.
void emit_function(const Context& context, uint32_t index, bool has_fast_version);

}  // namespace cedc::backend
