// Names every operand, which gives the lowered form of ir.h.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void lower(Job& job);

}  // namespace cedc::ir
