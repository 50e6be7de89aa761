// Full normal forms, for `cedc eval`. The typing rules never need one.
#pragma once

#include "frontend/kernel/evaluator.h"

namespace cedc::core {

// The βη-normal form of a closed term, built in the evaluator's arena.
const Term* normal_form(Evaluator& evaluator, Value* value);

// Whether a closed term has one, through opaque definitions too, that takes at most about `steps`.
bool normalizes_within(Evaluator& evaluator, const Term* term, uint64_t steps);

}  // namespace cedc::core
