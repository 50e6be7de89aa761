// Runs LLVM: makes a module for the target, optimises it and writes it out.
#pragma once

#include <functional>

#include "backend/backend.h"

namespace llvm {
class Module;
}

namespace cedc::backend {

// `fill` puts the code into an empty module.
Output compile_module(const Options& options, const std::function<void(llvm::Module&)>& fill);

}  // namespace cedc::backend
