// The editor and the prompt go on working in files that have errors, while erasure and evaluation
// need every definition that they reach to be whole.
#pragma once

#include "frontend/kernel/core.h"

namespace cedc::driver {

// A definition with an error that the term is or mentions, directly or not. Null if there is none.
const core::Global* faulty_dependency(const core::Global& term);

}  // namespace cedc::driver
