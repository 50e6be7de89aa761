// Says what work is left in a function that is not free.
#pragma once

#include <vector>

#include "erase/cost/cost.h"
#include "erase/ir/graph.h"

namespace cedc::ir {

// At least one note, on lowered code. `definition` is the place for what has none of its own.
std::vector<CostNote> what_remains(const Global& code, Span definition,
                                   GlobalMap<bool>& breaks_cycle);

}  // namespace cedc::ir
