// The runtime hears of a guess's progress when it allocates or takes a permit. A function that may
// run long polls before a call on each path that has done neither.
#include <algorithm>

#include "backend/flow/call_graph.h"

namespace cedc::backend::flow {
namespace {

// Calls without recursion can still be exponentially many, so a function that leads to this many
// polls.
constexpr size_t kMostUnpolledCalls = 256;

bool is_call(const Instruction& it) { return it.op == Op::Call || it.op == Op::TailCall; }
bool is_apply(const Instruction& it) { return it.op == Op::Apply || it.op == Op::TailApply; }

template <class Visit>
void for_each_instruction(const Function& function, Visit visit) {
  for (const Block& block : function.blocks) std::ranges::for_each(block.code, visit);
}

// For each info, whether compiled code can come to hold a closure or a thunk of it.
std::vector<bool> held_infos(const Module& module, bool hands_out_roots) {
  std::vector<bool> is_held(module.infos.size(), true);
  const auto set = [&](Operand operand, bool value) {
    if (operand.kind != Operand::Kind::Static) return;
    const Static& object = module.statics[operand.value];
    if (object.kind != Static::Kind::Constructor) is_held[object.index] = value;
  };
  for (const Operand root : module.roots) set(root, hands_out_roots);
  for (const Static& object : module.statics) {
    for (const Operand field : object.fields) set(field, true);
  }
  for (const Function& function : module.functions) {
    for_each_instruction(function, [&](const Instruction& it) {
      if (it.op == Op::Close) is_held[it.index] = true;
      for (const Operand operand : it.operands) set(operand, true);
    });
  }
  return is_held;
}

// A guess can run any thunk or closure that it can get hold of, and what those call.
std::vector<bool> reached_by_guesses(const Module& module, const CallGraph& graph,
                                     const std::vector<bool>& is_held) {
  std::vector<uint32_t> pending;
  for (const Function& function : module.functions) {
    for_each_instruction(function, [&](const Instruction& it) {
      if (is_call(it) && it.bail != kNone) pending.push_back(it.index);
    });
  }
  for (size_t info = 0; info < is_held.size(); ++info) {
    if (is_held[info]) pending.push_back(module.infos[info].function);
  }
  std::vector<bool> is_reached(graph.size());
  while (!pending.empty()) {
    const uint32_t next = pending.back();
    pending.pop_back();
    if (is_reached[next]) continue;
    is_reached[next] = true;
    pending.insert(pending.end(), graph[next].begin(), graph[next].end());
  }
  return is_reached;
}

template <class Test>
void poll_before(Function& function, Test needs_poll) {
  std::vector<bool> enters_unheard(function.blocks.size());
  enters_unheard[0] = true;
  for (const BlockId id : function.order) {
    std::vector<Instruction>& code = function.blocks[id].code;
    bool is_unheard = enters_unheard[id];
    for (size_t i = 0; i < code.size(); ++i) {
      if (is_unheard && needs_poll(code[i]))
        code.insert(code.begin() + static_cast<ptrdiff_t>(i), {Op::Poll});
      const Op op = code[i].op;
      for_each_successor(
          code[i], [&](BlockId to) { enters_unheard[to] = enters_unheard[to] || is_unheard; });
      is_unheard = is_unheard && op != Op::Poll && op != Op::Permit && op != Op::Construct &&
                   op != Op::Close;
    }
  }
}

}  // namespace

void add_polls(Module& module, const std::vector<bool>& is_native, bool hands_out_roots) {
  const CallGraph graph = mentions_in(module);
  const std::vector<bool> is_reached =
      reached_by_guesses(module, graph, held_infos(module, hands_out_roots));
  // The calls that each function leads to without a poll. One that is still to come closes a cycle.
  std::vector<size_t> calls(graph.size(), kMostUnpolledCalls);
  for (const uint32_t index : search(graph).order) {
    Function& function = module.functions[index];
    const auto is_long = [&](const Instruction& it) {
      return is_apply(it) || (is_call(it) && calls[it.index] >= kMostUnpolledCalls);
    };
    size_t total = 1;
    for_each_instruction(function, [&](const Instruction& it) {
      total += is_call(it) && !is_long(it) ? calls[it.index] : 0;
    });
    const bool polls_always = total >= kMostUnpolledCalls;
    if (is_native[index] && is_reached[index]) {
      poll_before(function, [&](const Instruction& it) {
        return is_long(it) || (polls_always && is_call(it));
      });
    }
    calls[index] = polls_always ? 1 : total;
  }
}

}  // namespace cedc::backend::flow
