// Lets an executable collect the data of a constant that it can no longer reach.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void localise_constants(Job& job);

}  // namespace cedc::ir
