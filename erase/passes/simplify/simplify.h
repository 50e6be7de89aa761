// Inlining and reduction, over the whole program.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

// Also gives functions their full arity.
void simplify(Job& job);

// Finds the definitions that are an identity or another definition, and removes their uses. Any
// program can afford it, and it treats a definition alike in every program.
void strip_conversions(Job& job);

// Only as far as the result is still Cedille.
void simplify_source(Job& job);

}  // namespace cedc::ir
