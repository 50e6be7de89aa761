// Drops the parameters that are unused, or that receive the same constant from every call.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void drop_parameters(Job& job);

}  // namespace cedc::ir
