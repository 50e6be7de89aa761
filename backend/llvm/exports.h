// The functions that a library offers to C.
#pragma once

#include "backend/backend.h"
#include "backend/llvm/routines.h"
#include "backend/llvm/symbols.h"

namespace cedc::backend {

// One for each function that has a root, in order.
std::vector<flow::Entry> entries_of(const std::vector<CFunction>& functions);

// `description` is the ced_module.
void define_exports(Builder& b, Routines& routines, const Symbols& symbols,
                    const flow::Module& module, const std::vector<CFunction>& functions,
                    Value description);

}  // namespace cedc::backend
