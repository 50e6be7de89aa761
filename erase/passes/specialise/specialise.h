// Copies functions for the functions that they are known to receive.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void specialise_functions(Job& job);

}  // namespace cedc::ir
