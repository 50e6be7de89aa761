// The compiled half of a C function that stands for a Cedille one. runtime/callbacks.h has the
// rest.
#pragma once

#include "backend/backend.h"
#include "backend/llvm/routines.h"

namespace cedc::backend {

// The members `closure` and `invoke` of the ced_function that makes such values.
Values define_callback(Builder& b, Routines& routines, const CFunction& function);

}  // namespace cedc::backend
