// What `cedc cost --explain` says of a definition's loops.
#pragma once

#include "erase/cost/cost.h"

namespace cedc::ir {

// The recursions that `code` reaches which count a number down one by one, and the thunks that are
// built inside its loops, in the order of the source. The job must have run all the passes.
std::vector<CostNote> slow_loops(Job& job, const Global& code);

}  // namespace cedc::ir
