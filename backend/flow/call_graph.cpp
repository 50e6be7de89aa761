// The search is depth first and without recursion, since a chain of calls can be long.
#include "backend/flow/call_graph.h"

namespace cedc::backend::flow {

CallGraph mentions_in(const Module& module) {
  CallGraph graph(module.functions.size());
  for (size_t from = 0; from < graph.size(); ++from) {
    for (const Block& block : module.functions[from].blocks) {
      for (const Instruction& it : block.code) {
        if (it.op == Op::Call || it.op == Op::TailCall) graph[from].push_back(it.index);
        if (it.op == Op::Close) graph[from].push_back(module.infos[it.index].function);
        for (const Operand operand : it.operands) {
          if (operand.kind != Operand::Kind::Static) continue;
          const Static& object = module.statics[operand.value];
          if (object.kind != Static::Kind::Closure) continue;
          graph[from].push_back(module.infos[object.index].function);
        }
      }
    }
  }
  return graph;
}

Search search(const CallGraph& graph) {
  enum class Visit : uint8_t { Never, Open, Closed };
  std::vector<Visit> visits(graph.size());
  Search found;
  std::vector<std::pair<uint32_t, size_t>> path;
  for (uint32_t root = 0; root < graph.size(); ++root) {
    if (visits[root] == Visit::Never) path.emplace_back(root, 0);
    while (!path.empty()) {
      const auto [node, edge] = path.back();
      ++path.back().second;
      visits[node] = edge < graph[node].size() ? Visit::Open : Visit::Closed;
      if (visits[node] == Visit::Closed) {
        found.order.push_back(node);
        path.pop_back();
      } else if (const uint32_t next = graph[node][edge]; visits[next] == Visit::Open) {
        found.loop_heads.push_back(next);
      } else if (visits[next] == Visit::Never) {
        path.emplace_back(next, 0);
      }
    }
  }
  return found;
}

}  // namespace cedc::backend::flow
