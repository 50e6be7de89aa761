// A short walk of a list costs less than the call that starts it, so its code goes to the caller.
#include "backend/flow/tight_loops.h"

#include <algorithm>
#include <ranges>

namespace cedc::backend::flow {
namespace {

// In instructions. A caller may also grow by as many as it has.
constexpr size_t kLargestInlined = 32;

template <class Visit>
void for_each_usual_successor(const Block& block, Visit visit) {
  const Instruction& last = block.code.back();
  if (last.op == Op::Jump) visit(last.index);
  for (const Target& target : last.targets) visit(target.block);
}

std::vector<BlockId> usual_blocks(const Function& function) {
  std::vector<bool> is_usual(function.blocks.size());
  is_usual[0] = true;
  std::vector<BlockId> found;
  for (const BlockId id : function.order) {
    if (!is_usual[id]) continue;
    found.push_back(id);
    for_each_usual_successor(function.blocks[id], [&](BlockId to) { is_usual[to] = true; });
  }
  return found;
}

bool calls(const Instruction& it) {
  return it.op == Op::Call || it.op == Op::Apply || it.op == Op::Guess;
}

// Or 0 if it is no loop to inline.
size_t inlined_size(const Function& function, uint32_t index) {
  size_t size = 0;
  bool loops = false;
  for (const BlockId id : usual_blocks(function)) {
    for (const Instruction& it : function.blocks[id].code) {
      size += 1 + (it.operands.size() / 8);
      if (is_loop(it, index)) {
        loops = true;
      } else if (calls(it) || it.op == Op::TailCall || it.op == Op::TailApply ||
                 it.op == Op::Permit || it.op == Op::Fill || it.op == Op::Capture) {
        return 0;
      }
    }
  }
  return loops && size <= kLargestInlined ? size : 0;
}

void inline_in(Function& function, const std::vector<size_t>& sizes) {
  size_t allowance = kLargestInlined;
  for (const Block& block : function.blocks) allowance += block.code.size();
  for (const BlockId id : usual_blocks(function)) {
    std::vector<Instruction> code;
    for (Instruction& it : function.blocks[id].code) {
      it.is_inlined = it.op == Op::Call && it.operands[0].kind == Operand::Kind::Absent &&
                      sizes[it.index] > 0 && sizes[it.index] <= allowance;
      if (it.is_inlined) {
        allowance -= sizes[it.index];
        for (Operand& operand : std::span(it.operands).subspan(1)) {
          code.push_back({.operands = {operand}, .result = function.register_count++});
          operand = Operand::reg(code.back().result);
        }
      }
      code.push_back(std::move(it));
    }
    function.blocks[id].code = std::move(code);
  }
  find_liveness(function);
}

}  // namespace

std::vector<bool> tight_blocks(const Function& function, uint32_t index) {
  std::vector<bool> loops(function.blocks.size());
  const std::vector<BlockId> usual = usual_blocks(function);
  for (const BlockId id : std::views::reverse(usual)) {
    const Block& block = function.blocks[id];
    loops[id] = is_loop(block.code.back(), index);
    for_each_usual_successor(block, [&](BlockId to) { loops[id] = loops[id] || loops[to]; });
    if (loops[id] && std::ranges::any_of(block.code, calls)) return std::vector<bool>(loops.size());
  }
  return loops;
}

void choose_inlined_loops(Module& module, const Choice& choice) {
  std::vector<size_t> sizes(module.functions.size());
  for (uint32_t index = 0; index < sizes.size(); ++index) {
    if (choice.is_native[index]) sizes[index] = inlined_size(module.functions[index], index);
  }
  for (uint32_t index = 0; index < sizes.size(); ++index) {
    if (choice.is_fast[index]) inline_in(module.functions[index], sizes);
  }
}

}  // namespace cedc::backend::flow
