// Turns each μ into a recursive global.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void lift_recursion(Job& job);

}  // namespace cedc::ir
