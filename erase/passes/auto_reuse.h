// Proves that a function only rebuilds one of its arguments.
#pragma once

#include <optional>

#include "erase/ir/graph.h"
#include "erase/passes/job.h"

namespace cedc::ir {

// Replaces each such function by that argument.
void reuse_rebuilt_data(Job& job);

// For each function of a lifted, simplified program: the parameter that it returns, as it is or as
// a copy made constructor by constructor.
GlobalMap<std::optional<size_t>> rebuilt_parameters(const Program& program);

}  // namespace cedc::ir
