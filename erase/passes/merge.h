// Makes globals with the same code into one.
#pragma once

#include <string>

#include "erase/passes/job.h"

namespace cedc::ir {

void merge_globals(Job& job);

// Equal for globals that have the same code. `numbers` is its working space.
std::string fingerprint(const Global& global, VarMap<uint32_t>& numbers);

}  // namespace cedc::ir
