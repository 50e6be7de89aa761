// Gives cheap thunks an attempt, so that most are never made.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void speculate(Job& job);

}  // namespace cedc::ir
