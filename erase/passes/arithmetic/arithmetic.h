// Simplifies, and replaces each recursion that provably computes arithmetic by that arithmetic.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void find_arithmetic(Job& job);

// Whether the function takes a number apart.
bool counts(const Global& function);

}  // namespace cedc::ir
