// The LLVM code of one function.
#pragma once

#include "backend/llvm/routines.h"
#include "backend/llvm/symbols.h"

namespace cedc::backend {

// The function's liveness must have been found.
void emit_function(Builder& builder, Routines& routines, const Symbols& symbols,
                   const flow::Module& module, uint32_t index);

}  // namespace cedc::backend
