// Proves that a function only rebuilds one of its arguments.
#pragma once

#include <optional>

#include "erase/graph.h"

namespace cedc::ir {

// For each function of a lifted, simplified program: the parameter that it returns, as it is or as
// a copy made constructor by constructor.
GlobalMap<std::optional<size_t>> rebuilt_parameters(const Program& program);

}  // namespace cedc::ir
