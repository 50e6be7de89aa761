// Evaluation for `cedc eval` and the prompt. The checker answers what is quick or is not data, and
// a compiled program answers the rest.
#pragma once

#include "driver/workspace.h"

namespace cedc::driver {

struct EvaluationFlags : CheckFlags {
  bool checker_only = false;

  Option checker_only_option() {
    return {"--checker-only", "", "Evaluate in the checker, and never by compiling", &checker_only};
  }
};

// The text of a term's value, without the line end. Throws Reported and Cancelled.
std::string evaluate(Workspace& workspace, const Module& scope, const core::Global& term,
                     const EvaluationFlags& flags);

}  // namespace cedc::driver
