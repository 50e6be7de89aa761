// Spends the budget for native code where time is likely to go: first on recursive functions and
// what they reach, nearest first, then on closures, which any loop may call, and last on the rest.
#include <algorithm>
#include <deque>
#include <numeric>

#include "backend/flow/bytecode.h"

namespace cedc::backend::flow {
namespace {

using Graph = std::vector<std::vector<uint32_t>>;

// By the blocks that each takes in LLVM, whose scheduler is quadratic in a block's length.
size_t cost_of(const Instruction& it) {
  const bool branches = it.op == Op::Construct || it.op == Op::Close || it.op == Op::Evaluate ||
                        it.op == Op::Match || it.op == Op::Probe || it.op == Op::Apply;
  const size_t width = it.operands.size() / 8;
  return (it.op == Op::Successor ? 5 : (branches ? 2 : 1)) + width + (width * width / 8);
}

size_t cost_of(const Function& function) {
  size_t cost = 2;  // What LLVM spends on any function.
  for (const Block& block : function.blocks) {
    for (const Instruction& it : block.code) cost += cost_of(it);
  }
  return cost;
}

// From each function to those that it calls or makes closures and thunks of.
Graph mentions_in(const Module& module) {
  Graph graph(module.functions.size());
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

// The functions at which a depth-first search closes a cycle. Every cycle has one.
std::vector<uint32_t> loop_heads(const Graph& graph) {
  enum class Visit : uint8_t { Never, Open, Closed };
  std::vector<Visit> visits(graph.size());
  std::vector<uint32_t> heads;
  std::vector<std::pair<uint32_t, size_t>> path;
  for (uint32_t root = 0; root < graph.size(); ++root) {
    if (visits[root] == Visit::Never) path.emplace_back(root, 0);
    while (!path.empty()) {
      const auto [node, edge] = path.back();
      ++path.back().second;
      visits[node] = edge < graph[node].size() ? Visit::Open : Visit::Closed;
      if (visits[node] == Visit::Closed) {
        path.pop_back();
      } else if (const uint32_t next = graph[node][edge]; visits[next] == Visit::Open) {
        heads.push_back(next);
      } else if (visits[next] == Visit::Never) {
        path.emplace_back(next, 0);
      }
    }
  }
  return heads;
}

}  // namespace

std::vector<bool> choose_native(const Module& module, size_t budget) {
  const Graph graph = mentions_in(module);
  std::vector<bool> is_native(graph.size());
  std::vector<bool> is_seen(graph.size());
  // LLVM's time grows faster than a function's size, so no one function may have it all.
  const size_t most = budget / 2;
  auto spend = [&](const std::vector<uint32_t>& first) {
    for (std::deque<uint32_t> queue(first.begin(), first.end()); !queue.empty();
         queue.pop_front()) {
      const uint32_t index = queue.front();
      if (is_seen[index]) continue;
      is_seen[index] = true;
      const size_t cost = cost_of(module.functions[index]);
      is_native[index] = cost <= most && cost <= budget;
      if (is_native[index]) budget -= cost;
      queue.insert(queue.end(), graph[index].begin(), graph[index].end());
    }
  };
  spend(loop_heads(graph));
  std::vector<uint32_t> others;
  for (const Info& info : module.infos) {
    if (info.arity > 0) others.push_back(info.function);
  }
  spend(others);
  others.resize(graph.size());
  std::iota(others.begin(), others.end(), 0);
  spend(others);
  for (const uint32_t entry : module.entries) is_native[entry] = true;  // C passes no closure.
  return is_native;
}

}  // namespace cedc::backend::flow
