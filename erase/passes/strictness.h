// Evaluates at once what is certain to be needed.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void find_strictness(Job& job);

}  // namespace cedc::ir
