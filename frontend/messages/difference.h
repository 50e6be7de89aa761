// Finds what to point at when two values are not convertible. It gives up quietly without fuel.
#pragma once

#include "frontend/kernel/evaluator.h"

namespace cedc::core {

struct Difference {
  Value* left;
  Value* right;
  bool is_type;
};

// The leftmost of the smallest parts that differ, with as little unfolded as will do.
Difference first_difference(Evaluator& evaluator, Value* left, Value* right, bool is_type);

// The opaque definition that keeps a value from unfolding, or null.
const Global* opaque_head(Evaluator& evaluator, Value* value);

}  // namespace cedc::core
