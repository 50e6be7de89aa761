// Records which variables and results are always evaluated, or always immediate.
#pragma once

#include "erase/passes/job.h"

namespace cedc::ir {

void infer_representations(Job& job);

}  // namespace cedc::ir
