// Makes the checked successors of numbers evaluate their fields.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void use_types(Job& job);

}  // namespace cedc::ir
