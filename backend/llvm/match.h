// The tests that find which constructor a value is.
#pragma once

#include "backend/llvm/frame.h"

namespace cedc::backend {

// One way to reach an arm. A successor has two: as an immediate and boxed.
struct Outcome {
  size_t position;
  Label label;
  bool is_immediate;
};

// `sizes` has the number of fields of each constructor. Whatever has none of these shapes goes to
// `otherwise`: a thunk, a closure, a large number, or in a guess a value of some other type.
std::vector<Outcome> match(Builder& b, Value value, Known known, const std::vector<size_t>& sizes,
                           Label otherwise);

// Whether a large number could have one of the shapes.
bool has_successor(const std::vector<size_t>& sizes);

}  // namespace cedc::backend
