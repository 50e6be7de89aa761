// Makes globals with the same code into one.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void merge_globals(Job& job);

}  // namespace cedc::ir
