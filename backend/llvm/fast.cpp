// No unusual path comes back here, so what a test has shown holds to the end, and a loop tests its
// numbers once.
#include "backend/llvm/fast.h"

#include "backend/llvm/arithmetic.h"
#include "erase/ir/terms.h"

namespace cedc::backend {

using flow::Op;

void FastEmitter::enter(Frame frame) {
  frame_ = std::move(frame);
  if (flow::has_loop(function_, index_)) {
    Entered entered = {frame_.machine(), {nullptr}};
    for (Reg param = 1; param <= function_.params.size(); ++param) {
      if (function_.numbers[param]) require_immediate(Operand::reg(param));
      entered.params.push_back(frame_.get(param));
    }
    before_loop();
    loop_.emplace(b_, entered);
    begin_turn(entered);
    frame_.move_to(entered.machine);
    for (Reg param = 1; param <= function_.params.size(); ++param) {
      frame_.set(
          param, entered.params[param],
          function_.numbers[param] ? Known::Immediate : known_of(function_.params[param - 1]));
    }
  }
  arrive(0, 0, {b_.here(), std::move(frame_)});
}

void FastEmitter::leave_for(BlockId block, Frame frame) {
  block == function_.blocks[block_].code[place_].bail ? bail_out(block, std::move(frame))
                                                      : Emitter::leave_for(block, std::move(frame));
}

void FastEmitter::reserve(size_t words) {
  frame_.reserve_or(words, [&] { return exit(); });
}

void FastEmitter::require_immediate(Operand operand) {
  if (known(operand) == Known::Immediate) return;
  require(b_.any_set(get(operand), CED_TAG_IMMEDIATE));
  if (operand.is_register()) frame_.learn(operand.value, Known::Immediate);
}

void FastEmitter::require_evaluated(Operand operand) {
  if (known(operand) != Known::Lazy) return;
  if (operand.is_register() && function_.numbers[operand.value]) return require_immediate(operand);
  require(b_.any_set(get(operand), CED_TAG_MASK));
}

void FastEmitter::primitive(const Instruction& it) {
  for (const Operand operand : it.operands) require_immediate(operand);
  Label otherwise = exit();
  Value result = compute(b_, it.prim, get(it.operands), {}, otherwise);
  define(it, ir::is_test(it.prim) ? truth(b_, result) : result, Known::Immediate);
}

void FastEmitter::match_on(const Instruction& it) {
  Label otherwise = exit();
  if (it.counts) require_immediate(it.operands[0]);
  try_arms(it.operands[0].value, Arms(function_, it));
  b_.jump(otherwise);
}

void FastEmitter::loop(const Instruction& it) {
  for (Reg param = 1; param < it.operands.size(); ++param) {
    if (function_.numbers[param]) require_immediate(it.operands[param]);
  }
  loop_->jump(frame_.machine(), get(it.operands));
}

void FastEmitter::step(const Instruction& it) {
  if (flow::is_loop(it, index_)) return loop(it);
  switch (it.op) {
    case Op::Successor:
      if (!it.counts) return Emitter::step(it);
      return define(it, count_on(it, exit(), Odds::Likely), Known::Immediate);
    case Op::Evaluate:
      require_evaluated(it.operands[0]);
      frame_.learn(it.operands[0].value, known_of(it.rep));
      return drop_dying(it);
    case Op::Prim: return primitive(it);
    case Op::Match: return match_on(it);
    case Op::Probe: {
      Label otherwise = exit();
      try_closures(it);
      return b_.jump(otherwise);
    }
    default: return Emitter::step(it);
  }
}

}  // namespace cedc::backend
