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

struct Dispatch {
  std::vector<Outcome> outcomes;
  Label failure = nullptr;  // Only from try_match.
};

// `sizes` has the number of fields of each constructor. It evaluates the register, and trusts that
// the result has one of these shapes.
Dispatch match(Builder& b, Routines& routines, Frame& frame, flow::Reg reg,
               const std::vector<size_t>& sizes);

// For an attempt, which may run code that is ill-typed because it was never meant to run: this
// evaluates nothing and trusts nothing.
Dispatch try_match(Builder& b, Value value, const std::vector<size_t>& sizes);

}  // namespace cedc::backend
