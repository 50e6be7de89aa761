// Spends the budget for native code where time is likely to go: first on recursive functions and
// what they reach, nearest first, then on closures, which any loop may call, and last on the rest.
// What is left buys fast versions, in the same order.
#include <algorithm>
#include <deque>
#include <numeric>

#include "backend/flow/call_graph.h"

namespace cedc::backend::flow {
namespace {

// Each way out of a fast version costs LLVM as much as there are variables.
constexpr size_t kLargestFast = 1500;

// By the blocks that each takes in LLVM, whose scheduler is quadratic in a block's length.
size_t cost_of(const Instruction& it) {
  const bool branches = it.op == Op::Construct || it.op == Op::Close || it.op == Op::Evaluate ||
                        it.op == Op::Match || it.op == Op::Probe || it.op == Op::Apply ||
                        it.op == Op::Prim;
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

// A wide match is cheap to write once, but gains nothing from being written twice.
size_t wide_arms_of(const Function& function) {
  size_t arms = 0;
  for (const Block& block : function.blocks) {
    for (const Instruction& it : block.code) arms += it.targets.size() > 2 ? it.targets.size() : 0;
  }
  return arms;
}

}  // namespace

Choice choose_native(const Module& module, size_t budget) {
  const CallGraph graph = mentions_in(module);
  Choice choice{std::vector<bool>(graph.size()), std::vector<bool>(graph.size())};
  std::vector<bool>& is_native = choice.is_native;
  size_t largest = 0;
  std::vector<bool> is_seen(graph.size());
  std::vector<uint32_t> ranked;
  // LLVM's time grows faster than a function's size, so no one function may have it all.
  const size_t most = budget / 2;
  auto spend = [&](const std::vector<uint32_t>& first) {
    for (std::deque<uint32_t> queue(first.begin(), first.end()); !queue.empty();
         queue.pop_front()) {
      const uint32_t index = queue.front();
      if (is_seen[index]) continue;
      is_seen[index] = true;
      ranked.push_back(index);
      const size_t cost = cost_of(module.functions[index]);
      choice.enough += cost;
      largest = std::max(largest, cost);
      is_native[index] = cost <= most && cost <= budget;
      if (is_native[index]) budget -= cost;
      queue.insert(queue.end(), graph[index].begin(), graph[index].end());
    }
  };
  spend(search(graph).loop_heads);
  for (uint32_t index = 0; index < graph.size(); ++index) {
    if (is_seen[index] && !is_native[index]) choice.left_hot.push_back(index);
  }
  std::vector<uint32_t> others;
  for (const Info& info : module.infos) {
    if (info.arity > 0) others.push_back(info.function);
  }
  spend(others);
  const size_t hot = ranked.size();
  others.resize(graph.size());
  std::iota(others.begin(), others.end(), 0);
  spend(others);
  for (const uint32_t index : std::span(ranked).first(hot)) {
    const Function& function = module.functions[index];
    const size_t cost = cost_of(function) + wide_arms_of(function);
    choice.is_fast[index] =
        is_native[index] && !function.is_thunk && cost <= std::min(budget, kLargestFast);
    if (choice.is_fast[index]) budget -= cost;
  }
  for (const uint32_t entry : module.entries) is_native[entry] = true;  // C passes no closure.
  choice.enough = std::max(choice.enough, 2 * largest);
  return choice;
}

}  // namespace cedc::backend::flow
