// Moves allocation into the branches that need it.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void sink_bindings(Job& job);
void sink_bindings_in(Program& program, Global& global);

}  // namespace cedc::ir
