// Removes the datatypes that only wrap another value.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void unwrap(Job& job);

}  // namespace cedc::ir
