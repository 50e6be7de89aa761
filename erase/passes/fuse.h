// Copies functions for the tuples that they take apart, and joins consumers to their producers.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void fuse(Job& job);

}  // namespace cedc::ir
