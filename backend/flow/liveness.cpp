// Which registers are still needed where. The graph has no cycle, so one backward sweep is exact.
#include <algorithm>
#include <ranges>
#include <set>

#include "backend/flow/graph.h"

namespace cedc::backend::flow {
namespace {

void add_needs(const Block& successor, std::set<Reg>& live) {
  std::vector<Reg> params = successor.params;
  std::ranges::sort(params);
  std::ranges::set_difference(successor.live, params, std::inserter(live, live.end()));
}

void sweep(Function& function, Block& block) {
  std::set<Reg> live;
  std::vector<Instruction> kept;
  for (Instruction& instruction : std::views::reverse(block.code)) {
    instruction.dying.clear();
    if (instruction.result != kNone && live.erase(instruction.result) == 0) {
      if (instruction.op <= Op::Close || instruction.op == Op::Guess) continue;
      instruction.result = kNone;
    }
    auto need = [&](Reg reg) {
      if (live.insert(reg).second) instruction.dying.push_back(reg);
    };
    if (instruction.op >= Op::Return) {
      for_each_successor(instruction, [&](BlockId id) { add_needs(function.blocks[id], live); });
    } else if (instruction.bail != kNone) {
      for (Reg reg : function.blocks[instruction.bail].live) need(reg);
    }
    for (const Operand& operand : instruction.operands) {
      if (operand.is_register()) need(operand.value);
    }
    kept.push_back(std::move(instruction));
  }
  std::ranges::reverse(kept);
  block.code = std::move(kept);
  block.live.assign(live.begin(), live.end());
}

}  // namespace

void find_liveness(Function& function) {
  for (BlockId id : std::views::reverse(function.order)) sweep(function, function.blocks[id]);
}

}  // namespace cedc::backend::flow
