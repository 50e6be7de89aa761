// Inlining and reduction, over the whole program.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

// Also gives functions their full arity.
void simplify(Job& job);

// Only as far as the result is still Cedille.
void simplify_source(Job& job);

}  // namespace cedc::ir
