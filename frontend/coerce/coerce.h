// The search behind `coerce`. It only proposes: the rules check all that it writes.
#pragma once

#include <vector>

#include "frontend/inference/proposal.h"
#include "support/function_ref.h"

namespace cedc::coerce {

// Why there is no conversion. Of several, the one that is listed last here is reported.
struct Obstacle {
  enum class Kind : uint8_t {
    kNone,
    kIndex,      // No index of `to` is known for a value of `from`.
    kUnrelated,  // `from` is not made like `to`.
    kShapes,     // The constructors of the datatypes differ.
    kLemma,      // `claim`, which is closed but for the parameters of the module, would do.
    kGaveUp,
  };

  Kind kind = Kind::kNone;
  core::Value* from = nullptr;
  core::Value* to = nullptr;
  const core::Global* constructor = nullptr;  // The case that was being worked on, if any.
  const core::Variable* unpassed = nullptr;   // A variable in scope that would do as a premise.
  core::Value* claim = nullptr;               // What could not be proved, if anything.
};

struct Site {
  Workbench& bench;
  Module& module;
  Proposal& proposal;
  // Checks a closed definition, for later uses to share.
  FunctionRef<const core::Global*(const ast::Definition&)> define;
};

struct Outcome {
  Proposal::Code code;  // Null if there is an obstacle.
  Obstacle obstacle;
};

// A term of type `goal` whose erasure is convertible with `subject`.
Outcome convert(const Site& site, core::Variable* subject, core::Telescope premises,
                core::Value* goal);
// Whether that would work with no premise, by converting data. It defines nothing.
bool would_convert(const Site& site, core::Variable* subject, core::Value* goal);
// Syntax for a type in which each term is well typed, or null.
Proposal::Code retyped(const Site& site, core::Value* type);

}  // namespace cedc::coerce
