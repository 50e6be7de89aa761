// Whatever is unusual is done by a call aside, or in an attempt by bailing out.
#include "backend/llvm/general.h"

#include "backend/llvm/arithmetic.h"
#include "erase/ir/terms.h"

namespace cedc::backend {
namespace {

using flow::kNone;
using flow::Op;

// A wider match pays one more test, and not a second copy of its jump table.
constexpr size_t kWidestTestedTwice = 3;

}  // namespace

// Sees through a thunk that has been run, and gives up on any other.
void GeneralEmitter::try_evaluate(Reg reg, BlockId bail) {
  Value value = frame_.get(reg);
  Label thunk = b_.unless(b_.any_set(value, CED_TAG_MASK), true);
  std::vector<Frame::Edge> edges = {{b_.here(), frame_}};
  b_.go_to(thunk);
  leave_from(b_.unless(routines_.is_done(value), true, Odds::Even), bail);
  frame_.set(reg, b_.load(value, kWord), Known::Evaluated);
  edges.push_back({b_.here(), std::move(frame_)});
  frame_ = Frame::merge(edges);
}

void GeneralEmitter::evaluate(Reg reg, Known wanted, BlockId bail) {
  if (frame_.known(reg) == Known::Lazy) {
    bail != kNone ? try_evaluate(reg, bail)
                  : frame_.refine(reg, {CED_TAG_MASK, routines_.force(), loop_ != nullptr});
  }
  frame_.learn(reg, wanted);
}

void GeneralEmitter::primitive(const Instruction& it) {
  const Values operands = get(it.operands);
  Values untested;
  for (size_t i = 0; i < operands.size(); ++i) {
    if (known(it.operands[i]) != Known::Immediate) untested.push_back(operands[i]);
  }
  if (it.bail == kNone) {
    drop_dying(it);
    frame_.open_aside();
  }
  Label slow = b_.label();
  Value result = compute(b_, it.prim, operands, untested, slow);
  const bool is_test = ir::is_test(it.prim);
  if (it.bail != kNone) {
    leave_from(slow, it.bail);
    for (const Operand operand : it.operands) {
      if (operand.is_register()) frame_.learn(operand.value, Known::Immediate);
    }
  } else {
    const Values arguments = {operands.front(), operands.back(),
                              immediate(b_, static_cast<int64_t>(it.prim))};
    result = frame_.close_aside(slow, result, routines_.compute(), arguments, [&](Value word) {
      return is_test ? b_.compare(Compare::Equal, word, immediate(b_, 0)) : word;
    });
  }
  define(it, is_test ? truth(b_, result) : result,
         it.bail != kNone ? Known::Immediate : known_of(it.rep));
}

// A narrow match tests first, and evaluates only what passes no test. That path has its own copy
// of the tests, since LLVM lays out a loop back to them as if it were hot.
void GeneralEmitter::match_on(const Instruction& it) {
  const auto reg = static_cast<Reg>(it.operands[0].value);
  const Arms arms(function_, it);
  const Known known = frame_.known(reg);
  if (it.bail == kNone && known < (arms.has_successor() ? Known::Immediate : Known::Data)) {
    const int bits = CED_TAG_IMMEDIATE | (arms.has_successor() ? 0 : CED_TAG_CONSTRUCTOR);
    const Frame::Forcing forcing = {bits, routines_.force_data(), loop_ != nullptr};
    if (arms.size() <= kWidestTestedTwice) {
      frame_.open_aside(reg);
      try_arms(reg, arms);
      frame_.replace(reg, forcing);
    } else {
      frame_.refine(reg, forcing);
    }
    frame_.learn(reg, Known::Data);
  }
  try_arms(reg, arms);
  it.bail != kNone ? leave_for(it.bail, frame_) : frame_.tail_call(routines_.fail(CED_STUCK), {});
}

void GeneralEmitter::step(const Instruction& it) {
  if (flow::is_loop(it, index_)) return loop_->jump(frame_.machine(), get(it.operands));
  switch (it.op) {
    case Op::Evaluate:
      evaluate(it.operands[0].value, known_of(it.rep), it.bail);
      return drop_dying(it);
    case Op::Prim: return primitive(it);
    case Op::Poll: return frame_.poll();
    case Op::Fill:
      frame_.reserve(sizeof(ced_filled) / kWord);
      frame_.fill(filled_field(it), get(it.operands[2]));
      return drop_dying(it);
    case Op::Match: return match_on(it);
    case Op::Probe:
      evaluate(it.operands[0].value, Known::Evaluated);
      try_closures(it);
      return leave_for(it.index, frame_);
    default: return Emitter::step(it);
  }
}

}  // namespace cedc::backend
