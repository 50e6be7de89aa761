// Emits the blocks in order. Each path carries its own Frame, and an instruction starts by merging
// those that reach it, which is what puts the code into SSA form.
#include "backend/llvm/emitter.h"

#include <algorithm>

namespace cedc::backend {

using flow::kNone;
using flow::Op;

Known known_of(ir::Rep rep) {
  return rep == ir::Rep::Lazy ? Known::Lazy
                              : (rep == ir::Rep::Value ? Known::Evaluated : Known::Immediate);
}

Frame frame_on_entry(const Context& context, const flow::Function& function,
                     const Entered& entered) {
  Frame frame(context.builder, context.routines, entered.machine);
  if (entered.params[0] != nullptr) frame.set(0, entered.params[0], Known::Lazy);
  for (flow::Reg i = 1; i <= function.params.size(); ++i) {
    frame.set(i, entered.params[i], known_of(function.params[i - 1]));
  }
  return frame;
}

LoopHead::LoopHead(Builder& builder, Entered& entered)
    : builder_(&builder), label_(builder.label()) {
  Label from = builder.here();
  builder.go_to(label_);
  while (phis_.size() < entered.params.size() + 1) phis_.push_back(builder.phi());
  builder.go_to(from);
  jump(entered.machine, entered.params);
  builder.go_to(label_);
  entered.machine = {phis_[0], phis_[1]};
  std::copy(phis_.begin() + 2, phis_.end(), entered.params.begin() + 1);
}

void LoopHead::jump(Machine machine, const Values& arguments) {
  Values carried = {machine.heap, machine.stack};
  carried.insert(carried.end(), arguments.begin() + 1, arguments.end());
  for (size_t i = 0; i < carried.size(); ++i) {
    builder_->add_incoming(phis_[i], carried[i], builder_->here());
  }
  builder_->jump(label_);
}

Emitter::Emitter(const Context& context, uint32_t index)
    : b_(context.builder),
      routines_(context.routines),
      context_(context),
      index_(index),
      function_(context.module.functions[index]),
      frame_(b_, routines_, {}) {}

void Emitter::arrive(BlockId block, size_t place, Frame::Edge edge) {
  if (place == 0) edge.frame.keep_only(function_.blocks[block].live);
  arrivals_[{block, place}].push_back(std::move(edge));
}

void Emitter::emit() {
  for (const BlockId id : function_.order) {
    block_ = id;
    const std::vector<Instruction>& code = function_.blocks[id].code;
    end_path();
    for (place_ = 0; place_ < code.size(); ++place_) {
      if (auto arrived = arrivals_.extract({id, place_})) {
        if (std::exchange(is_reached_, true))
          arrived.mapped().push_back({b_.here(), std::move(frame_)});
        b_.at({});
        frame_ = Frame::merge(arrived.mapped());
      }
      if (!is_reached_) continue;
      b_.at(code[place_].span);
      step(code[place_]);
    }
  }
}

void Emitter::leave_for(BlockId block, Frame frame) {
  arrive(block, 0, {b_.here(), std::move(frame)});
}

void Emitter::leave_from(Label label, BlockId block) {
  Label next = b_.here();
  b_.go_to(label);
  leave_for(block, frame_);
  b_.go_to(next);
}

Value Emitter::get(Operand operand) {
  if (operand.kind == Operand::Kind::Absent) return nullptr;
  return operand.is_register() ? frame_.get(operand.value) : context_.symbols.constant(operand);
}

Values Emitter::get(const std::vector<Operand>& operands) {
  Values values;
  for (const Operand operand : operands) values.push_back(get(operand));
  return values;
}

Known Emitter::known(Operand operand) const {
  if (operand.is_register()) return frame_.known(operand.value);
  if (operand.kind == Operand::Kind::Immediate) return Known::Immediate;
  const flow::Static::Kind kind = context_.module.statics[operand.value].kind;
  if (kind == flow::Static::Kind::Constant) return Known::Lazy;
  return kind == flow::Static::Kind::Closure ? Known::Evaluated : Known::Data;
}

bool Emitter::is_live(BlockId block, Reg reg) const {
  return std::ranges::binary_search(function_.blocks[block].live, reg);
}

void Emitter::drop_dying(const Instruction& it) {
  for (Reg reg : it.dying) frame_.drop(reg);
}

void Emitter::define(const Instruction& it, Value value, Known known) {
  drop_dying(it);
  if (it.result != kNone) frame_.set(it.result, value, known);
}

Value Emitter::allocate(const Instruction& it, Value header, int tag) {
  reserve(it.operands.size() + 1);
  return frame_.allocate(header, get(it.operands), tag);
}

Value Emitter::construct(const Instruction& it) {
  return allocate(it, b_.word(ced_constructor_header(it.count, it.index, it.operands.size())),
                  CED_TAG_CONSTRUCTOR);
}

Value Emitter::count_on(const Instruction& it, Label otherwise, Odds odds) {
  Value field = get(it.operands[0]);
  const bool is_up = it.index == 1;
  if (known(it.operands[0]) != Known::Immediate)
    b_.require(b_.any_set(field, CED_TAG_IMMEDIATE), true, otherwise, odds);
  // As unsigned words, the immediates that count up come first, and then those that count down.
  b_.require(is_up ? b_.compare(Compare::Below, field, immediate(b_, ir::kMaxImmediate))
                   : b_.compare(Compare::Below, immediate(b_, -1 - ir::kMaxImmediate), field),
             true, otherwise);
  return b_.offset(field, is_up ? 2 : -2);
}

void Emitter::successor(const Instruction& it) {
  Label boxed = b_.label();
  Value word = count_on(it, boxed, Odds::Even);
  std::vector<Frame::Edge> edges = {{b_.here(), frame_}};
  edges[0].frame.set(it.result, word, Known::Immediate);
  b_.go_to(boxed);
  frame_.set(it.result, construct(it), Known::Data);
  edges.push_back({b_.here(), std::move(frame_)});
  frame_ = Frame::merge(edges);
  drop_dying(it);
}

Value Emitter::filled_field(const Instruction& it) {
  Value bytes = b_.binary(Binary::ShiftRight, get(it.operands[1]), 1);
  return b_.binary(Binary::Add, get(it.operands[0]), bytes);
}

void Emitter::call(const Instruction& it, const Values& arguments, Frame::Shortcut shortcut) {
  Value code = it.op == Op::Call || it.op == Op::TailCall
                   ? context_.symbols.function(it.index)
                   : routines_.code_for(arguments[0], arguments.size() - 1);
  if (it.op >= Op::Return) return frame_.tail_call(code, arguments);
  for (Reg reg : it.dying) {
    if (it.bail == kNone || !is_live(it.bail, reg)) frame_.drop(reg);
  }
  Value result =
      frame_.call(code, arguments, shortcut, it.bail != kNone ? b_.word(it.site) : nullptr);
  if (it.bail != kNone)
    leave_from(b_.unless(b_.compare(Compare::Equal, result, b_.word(CED_ABANDONED)), false),
               it.bail);
  define(it, result, known_of(it.rep));
}

void Emitter::guess(const Instruction& it) {
  Value thunk = get(it.operands[0]);
  drop_dying(it);
  Label rested = frame_.count_down(b_.word(it.site), offsetof(ced_counters, rest));
  std::vector<Frame::Edge> edges = {{b_.here(), frame_}};
  edges[0].frame.set(it.result, thunk, Known::Lazy);
  b_.go_to(rested);
  frame_.set(it.result, frame_.call(routines_.guess(), {thunk, b_.word(it.site)}), Known::Lazy);
  edges.push_back({b_.here(), std::move(frame_)});
  frame_ = Frame::merge(edges);
}

void Emitter::return_value(Operand operand) {
  Value value = get(operand);
  if (known(operand) == Known::Lazy) {
    Label thunk = b_.unless(b_.any_set(value, CED_TAG_MASK), true);
    Label next = b_.here();
    b_.go_to(thunk);
    frame_.tail_call(routines_.force(), {value});
    b_.go_to(next);
  }
  b_.return_value(value, frame_.machine());
}

void Emitter::jump(const Instruction& it) {
  const std::vector<Reg>& params = function_.blocks[it.index].params;
  for (size_t i = 0; i < params.size(); ++i) {
    frame_.set(params[i], get(it.operands[i]), known(it.operands[i]));
  }
  leave_for(it.index, std::move(frame_));
}

void Emitter::load_fields(Frame& frame, Value object, int tag, BlockId block) {
  for (int64_t place = kWord - tag; Reg field : function_.blocks[block].params) {
    if (is_live(block, field)) frame.set(field, b_.load(object, place), Known::Lazy);
    place += kWord;
  }
}

void Emitter::try_arms(Reg reg, const Arms& arms) {
  Label otherwise = b_.label();
  Value value = frame_.get(reg);
  for (const Outcome& outcome : match(b_, value, frame_.known(reg), arms, otherwise)) {
    b_.go_to(outcome.label);
    const BlockId block = arms.block(outcome.position);
    Frame frame = frame_;
    frame.learn(reg, outcome.is_immediate ? Known::Immediate : Known::Data);
    if (!outcome.is_immediate) {
      load_fields(frame, value, CED_TAG_CONSTRUCTOR, block);
    } else if (arms.fields(outcome.position) > 0) {
      frame.set(function_.blocks[block].params[0], b_.offset(value, outcome.position == 1 ? -2 : 2),
                Known::Immediate);
    } else if (!outcome.is_shared) {
      frame.set(reg, immediate(b_, ir::nullary_immediate(arms.size(), outcome.position)),
                Known::Immediate);
    }
    leave_for(block, std::move(frame));
  }
  b_.go_to(otherwise);
}

void Emitter::try_closures(const Instruction& probe) {
  const auto reg = static_cast<Reg>(probe.operands[0].value);
  Value value = frame_.get(reg);
  Label otherwise = b_.unless(b_.any_set(b_.offset(value, -CED_TAG_CLOSURE), CED_TAG_MASK), false);
  Value header = b_.load(value, -CED_TAG_CLOSURE);
  for (const flow::Target& target : probe.targets) {
    const bool is_last = &target == &probe.targets.back();
    Label next = b_.unless(b_.compare(Compare::Equal, header, context_.symbols.info(target.info)),
                           true, is_last ? Odds::Likely : Odds::Even);
    Frame frame = frame_;
    frame.learn(reg, Known::Evaluated);
    load_fields(frame, value, CED_TAG_CLOSURE, target.block);
    leave_for(target.block, std::move(frame));
    b_.go_to(next);
  }
  b_.jump(otherwise);
  b_.go_to(otherwise);
}

void Emitter::step(const Instruction& it) {
  switch (it.op) {
    case Op::Move: return define(it, get(it.operands[0]), known(it.operands[0]));
    case Op::Capture: {
      const int tag = function_.is_thunk ? CED_TAG_THUNK : CED_TAG_CLOSURE;
      return define(it, b_.load(get(it.operands[0]), (it.index + 1) * kWord - tag),
                    known_of(it.rep));
    }
    case Op::Construct: return define(it, construct(it), Known::Data);
    case Op::Successor: return successor(it);
    case Op::Close: {
      const int tag = it.rep == ir::Rep::Lazy ? CED_TAG_THUNK : CED_TAG_CLOSURE;
      return define(it, allocate(it, context_.symbols.info(it.index), tag), known_of(it.rep));
    }
    case Op::Permit:
      leave_from(frame_.count_down(b_.word(it.site), offsetof(ced_counters, permits)), it.bail);
      return drop_dying(it);
    case Op::Guess: return guess(it);
    case Op::Return: return return_value(it.operands[0]);
    case Op::Jump: return jump(it);
    default: return call(it, get(it.operands));
  }
}

}  // namespace cedc::backend
