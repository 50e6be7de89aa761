// Arranges for most thunks never to be made, by computing their values early.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void speculate(Job& job);

}  // namespace cedc::ir
