// Two ways to compare terms, of which the first to finish decides. Conversion keeps names folded,
// which can save any amount of work, but it frees nothing. The machine unfolds everything, and
// frees what is dead. It joins in once a comparison has proved long.
#pragma once

#include "frontend/kernel/evaluator.h"
#include "support/function_ref.h"

namespace cedc::core {

// Whether two terms are convertible. `by_names` must answer just that. Calls do not nest.
bool race(Evaluator& evaluator, Value* left, Value* right, FunctionRef<bool()> by_names);

}  // namespace cedc::core
