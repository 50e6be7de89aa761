// Turns each inner λ into a partial application of a global.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void lift_lambdas(Job& job);

}  // namespace cedc::ir
