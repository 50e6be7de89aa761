// Simplifies, and replaces each recursion that provably computes arithmetic by that arithmetic.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void find_arithmetic(Job& job);

}  // namespace cedc::ir
