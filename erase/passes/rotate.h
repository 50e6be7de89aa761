// Moves a loop's test for its end from the start of a turn to the call that starts it.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void rotate_loops(Job& job);

}  // namespace cedc::ir
