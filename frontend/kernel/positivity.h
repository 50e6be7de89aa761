// Whether a type grows with one of its variables, which is what makes a recursion on it well
// founded.
#pragma once

#include "frontend/kernel/evaluator.h"

namespace cedc::core {

// Whether every occurrence of `variable` in a type or a kind is to the left of an even number of
// arrows. An occurrence whose polarity cannot be told counts against it.
bool is_positive(Evaluator& evaluator, Value* type, const Variable* variable);

}  // namespace cedc::core
