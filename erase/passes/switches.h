// The pass `switches`.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void make_switches(Job& job);

}  // namespace cedc::ir
