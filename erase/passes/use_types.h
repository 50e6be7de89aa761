// Spends what types promise: numerals become machine numbers, and datatype fields become strict.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void use_types(Job& job);

}  // namespace cedc::ir
