// Replaces each function that provably rebuilds one of its arguments by that argument.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

// Only where it rebuilds numbers, or nothing. No other copy goes without `--auto-reuse`.
void reuse_rebuilt_numbers(Job& job);

void reuse_rebuilt_data(Job& job);

}  // namespace cedc::ir
