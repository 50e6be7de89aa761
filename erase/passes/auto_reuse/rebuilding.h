// Proves that a function only rebuilds one of its arguments.
#pragma once

#include <optional>

#include "erase/ir/tables.h"

namespace cedc::ir {

enum class Rebuilding : uint8_t {
  Numbers,  // It takes nothing apart but numbers.
  Data,     // The copy has the shapes of the original, so it is the same value.
  // The copy may also be of another datatype, with its constructors and fields in another order.
  Loosely,
};

struct Projection {
  size_t arity;  // That of the function, or of the partial application that a constant is.
  size_t position;
};

// For a program without μ whose globals are in the order of order_globals. The answer for a
// global depends only on those that it mentions.
GlobalMap<std::optional<Projection>> find_rebuilders(const Program& program, Rebuilding kind);

}  // namespace cedc::ir
