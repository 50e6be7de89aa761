// A register is expected to hold a number if arithmetic or a match of numbers uses it, here or
// wherever it is passed on to.
#include <algorithm>

#include "backend/flow/graph.h"

namespace cedc::backend::flow {
namespace {

struct Variable {
  uint32_t function;
  Reg reg;
};

class Expectations {
 public:
  explicit Expectations(Module& module) : module_(module) {
    for (Function& function : module.functions) {
      function.numbers.assign(function.register_count, false);
      sources_.emplace_back(function.register_count);
    }
  }

  void run() {
    for (uint32_t index = 0; index < module_.functions.size(); ++index) {
      for (const Block& block : module_.functions[index].blocks) {
        for (const Instruction& it : block.code) note(index, it);
      }
    }
    while (!found_.empty()) {
      const auto [function, reg] = found_.back();
      found_.pop_back();
      if (module_.functions[function].numbers[reg]) continue;
      module_.functions[function].numbers[reg] = true;
      found_.insert(found_.end(), sources_[function][reg].begin(), sources_[function][reg].end());
    }
  }

 private:
  void note(uint32_t index, const Instruction& it) {
    const bool computes = it.op == Op::Prim && it.prim <= ir::Op::Flip;
    for (Reg place = 0; place < it.operands.size(); ++place) {
      if (!it.operands[place].is_register()) continue;
      const Variable operand = {index, static_cast<Reg>(it.operands[place].value)};
      if (computes || it.counts) found_.push_back(operand);
      if (it.op == Op::Move && it.result != kNone) sources_[index][it.result].push_back(operand);
      if (it.op == Op::Call || it.op == Op::TailCall) sources_[it.index][place].push_back(operand);
      if (it.op == Op::Jump)
        sources_[index][module_.functions[index].blocks[it.index].params[place]].push_back(operand);
    }
  }

  Module& module_;
  std::vector<std::vector<std::vector<Variable>>> sources_;  // What is passed to each variable.
  std::vector<Variable> found_;
};

}  // namespace

void expect_numbers(Module& module) { Expectations(module).run(); }

}  // namespace cedc::backend::flow
