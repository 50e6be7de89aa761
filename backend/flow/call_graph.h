// Which functions lead to which.
#pragma once

#include "backend/flow/graph.h"

namespace cedc::backend::flow {

using CallGraph = std::vector<std::vector<uint32_t>>;

// From each function to those that it calls or makes closures and thunks of.
CallGraph mentions_in(const Module& module);

struct Search {
  std::vector<uint32_t> loop_heads;  // Every cycle has one.
  std::vector<uint32_t> order;       // Each comes after those that it leads to, loop heads apart.
};

Search search(const CallGraph& graph);

}  // namespace cedc::backend::flow
