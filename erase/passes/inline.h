// Inlines the functions that have a single call.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void inline_single_calls(Job& job);

}  // namespace cedc::ir
