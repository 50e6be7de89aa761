// Full normal forms, for `cedc eval`. The typing rules never need one.
#pragma once

#include "frontend/kernel/evaluator.h"

namespace cedc::core {

// The βη-normal form of a closed term, built in the evaluator's arena.
const Term* normal_form(Evaluator& evaluator, Value* value);

}  // namespace cedc::core
