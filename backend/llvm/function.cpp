// Emits the blocks in order. Each edge carries its own Frame, and a block starts by merging those
// that reach it, which is what puts the code into SSA form.
#include "backend/llvm/function.h"

#include <algorithm>
#include <optional>

#include "backend/llvm/arithmetic.h"
#include "backend/llvm/match.h"
#include "erase/ir/terms.h"

namespace cedc::backend {
namespace {

using flow::BlockId;
using flow::Instruction;
using flow::kNone;
using flow::Op;
using flow::Operand;
using flow::Reg;

// The frames of a function with up to this many variables fit in the stack's margin.
constexpr size_t kSmallFunction = 1024;
// A wider match pays one more test, and not a second copy of its jump table.
constexpr size_t kWidestTestedTwice = 3;

Known known_of(ir::Rep rep) {
  return rep == ir::Rep::Lazy ? Known::Lazy
                              : (rep == ir::Rep::Value ? Known::Evaluated : Known::Immediate);
}

class FunctionEmitter {
 public:
  FunctionEmitter(Builder& builder, Routines& routines, const Symbols& symbols,
                  const flow::Module& module, uint32_t index)
      : b_(builder),
        routines_(routines),
        symbols_(symbols),
        module_(module),
        index_(index),
        function_(module.functions[index]),
        frame_(builder, routines, {}),
        edges_(function_.blocks.size()) {}

  void emit() {
    enter();
    for (BlockId id : function_.order) {
      std::vector<Frame::Edge> edges = std::move(edges_[id]);
      if (edges.empty()) continue;
      b_.at({});
      frame_ = Frame::merge(edges);
      for (const Instruction& instruction : function_.blocks[id].code) step(instruction);
    }
  }

 private:
  // A call of a function to itself in tail position is a loop, unless it passes another closure.
  bool is_loop(const Instruction& it) const {
    return it.op == Op::TailCall && it.index == index_ && !it.operands[0].is_register();
  }

  void enter() {
    auto [machine, params] = b_.define(symbols_.function(index_));
    b_.describe(function_);
    for (int64_t i = 0; params.size() <= function_.params.size(); ++i) {
      params.push_back(b_.load(machine.stack, i * kWord));
    }
    size_t size = function_.register_count;
    bool loops = false;
    for (const flow::Block& block : function_.blocks) {
      loops = loops || (!block.code.empty() && is_loop(block.code.back()));
      for (const Instruction& it : block.code) size = std::max(size, it.operands.size());
    }
    if (loops) {
      Label from = b_.here();
      b_.jump(loop_ = b_.label());
      b_.go_to(loop_);
      auto carry = [&](Value& value) {
        loop_phis_.push_back(b_.phi());
        b_.add_incoming(loop_phis_.back(), value, from);
        value = loop_phis_.back();
      };
      carry(machine.heap);
      carry(machine.stack);
      for (size_t i = 1; i <= function_.params.size(); ++i) carry(params[i]);
    }
    frame_ = Frame(b_, routines_, machine);
    if (size > kSmallFunction) frame_.check_stack(3 * size * kWord);
    frame_.set(0, params[0], Known::Lazy);
    for (Reg i = 1; i <= function_.params.size(); ++i) {
      frame_.set(i, params[i], known_of(function_.params[i - 1]));
    }
    leave_for(0, std::move(frame_));
  }

  void leave_for(BlockId block, Frame frame) {
    frame.keep_only(function_.blocks[block].live);
    edges_[block].push_back({b_.here(), std::move(frame)});
  }

  void leave_from(Label label, BlockId block) {
    Label next = b_.here();
    b_.go_to(label);
    leave_for(block, frame_);
    b_.go_to(next);
  }

  Value get(Operand operand) {
    if (operand.kind == Operand::Kind::Absent) return nullptr;
    return operand.is_register() ? frame_.get(operand.value) : symbols_.constant(operand);
  }

  Values get(const std::vector<Operand>& operands) {
    Values values;
    for (const Operand operand : operands) values.push_back(get(operand));
    return values;
  }

  Known known(Operand operand) const {
    if (operand.is_register()) return frame_.known(operand.value);
    if (operand.kind == Operand::Kind::Immediate) return Known::Immediate;
    const flow::Static::Kind kind = module_.statics[operand.value].kind;
    if (kind == flow::Static::Kind::Constant) return Known::Lazy;
    return kind == flow::Static::Kind::Closure ? Known::Evaluated : Known::Data;
  }

  void drop_dying(const Instruction& it) {
    for (Reg reg : it.dying) frame_.drop(reg);
  }

  void define(const Instruction& it, Value value, Known known) {
    drop_dying(it);
    if (it.result != kNone) frame_.set(it.result, value, known);
  }

  Value allocate(const Instruction& it, Value header, int tag) {
    frame_.reserve(it.operands.size() + 1);
    return frame_.allocate(header, get(it.operands), tag);
  }

  Value construct(const Instruction& it) {
    return allocate(it, b_.word(ced_constructor_header(it.count, it.index, it.operands.size())),
                    CED_TAG_CONSTRUCTOR);
  }

  void successor(const Instruction& it) {
    Value field = get(it.operands[0]);
    const bool is_up = it.index == 1;
    std::vector<Label> misfits;
    if (known(it.operands[0]) != Known::Immediate) {
      misfits.push_back(b_.unless(b_.any_set(field, CED_TAG_IMMEDIATE), true, Odds::Even));
    }
    // As unsigned words, the immediates that count up come first, and then those that count down.
    Value fits = is_up ? b_.compare(Compare::Below, field, immediate(b_, ir::kMaxImmediate))
                       : b_.compare(Compare::Below, immediate(b_, -1 - ir::kMaxImmediate), field);
    Label boxed = b_.unless(fits, true);
    std::vector<Frame::Edge> edges = {{b_.here(), frame_}};
    edges[0].frame.set(it.result, b_.offset(field, is_up ? 2 : -2), Known::Immediate);
    for (Label misfit : misfits) {
      b_.go_to(misfit);
      b_.jump(boxed);
    }
    b_.go_to(boxed);
    frame_.set(it.result, construct(it), Known::Data);
    edges.push_back({b_.here(), std::move(frame_)});
    frame_ = Frame::merge(edges);
    drop_dying(it);
  }

  // Sees through a thunk that has been run, and gives up on any other.
  void try_evaluate(Reg reg, BlockId bail) {
    Value value = frame_.get(reg);
    Label thunk = b_.unless(b_.any_set(value, CED_TAG_MASK), true);
    std::vector<Frame::Edge> edges = {{b_.here(), frame_}};
    b_.go_to(thunk);
    Value state = b_.binary(Binary::And, b_.load(value, 0), CED_TAG_MASK);
    leave_from(b_.unless(b_.compare(Compare::Equal, state, CED_THUNK_DONE), true, Odds::Even),
               bail);
    frame_.set(reg, b_.load(value, kWord), Known::Evaluated);
    edges.push_back({b_.here(), std::move(frame_)});
    frame_ = Frame::merge(edges);
  }

  void evaluate(Reg reg, Known wanted, BlockId bail = kNone) {
    if (frame_.known(reg) == Known::Lazy) {
      bail != kNone ? try_evaluate(reg, bail)
                    : frame_.refine(reg, {CED_TAG_MASK, routines_.force(), loop_ != nullptr});
    }
    frame_.learn(reg, wanted);
  }

  void primitive(const Instruction& it) {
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

  void fill(const Instruction& it) {
    frame_.reserve(sizeof(ced_filled) / kWord);
    const Values values = get(it.operands);
    frame_.fill(b_.binary(Binary::Add, values[0], b_.binary(Binary::ShiftRight, values[1], 1)),
                values[2]);
    drop_dying(it);
  }

  // Half the calls in a walk of a tree find a leaf. If the callee starts by matching a parameter,
  // and returns at once for a constructor with no fields, the caller tests for that.
  Frame::Shortcut shortcut(const Instruction& call, const Values& arguments) {
    if (call.op != Op::Call || call.result == kNone) return {};
    const flow::Function& callee = module_.functions[call.index];
    const auto given = [&](Operand operand) {
      if (!operand.is_register()) return operand;
      return std::cmp_less(operand.value, call.operands.size()) ? call.operands[operand.value]
                                                                : Operand{};
    };
    const Instruction& match = callee.blocks[0].code[0];
    if (match.op != Op::Match || !given(match.operands[0]).is_register()) return {};
    for (size_t position = 0; position < match.targets.size(); ++position) {
      const flow::Block& arm = callee.blocks[match.targets[position].block];
      if (!arm.params.empty() || arm.code[0].op != Op::Return) continue;
      const Operand result = given(arm.code[0].operands[0]);
      if (result.kind == Operand::Kind::Absent || known(result) < known_of(call.rep)) continue;
      Value leaf = immediate(b_, ir::nullary_immediate(match.targets.size(), position));
      return {b_.compare(Compare::Equal, arguments[match.operands[0].value], leaf), get(result)};
    }
    return {};
  }

  void call(const Instruction& it) {
    const Values arguments = get(it.operands);
    if (is_loop(it)) {
      Values carried = {frame_.machine().heap, frame_.machine().stack};
      carried.insert(carried.end(), arguments.begin() + 1, arguments.end());
      for (size_t i = 0; i < carried.size(); ++i) {
        b_.add_incoming(loop_phis_[i], carried[i], b_.here());
      }
      return b_.jump(loop_);
    }
    Value code = it.op == Op::Call || it.op == Op::TailCall
                     ? symbols_.function(it.index)
                     : routines_.code_for(arguments[0], arguments.size() - 1);
    if (it.op >= Op::Return) return frame_.tail_call(code, arguments);
    const Frame::Shortcut known_case = shortcut(it, arguments);
    if (it.bail == kNone) {
      drop_dying(it);
      return define(it, frame_.call(code, arguments, known_case), known_of(it.rep));
    }
    for (Reg reg : it.dying) {
      if (!is_live(it.bail, reg)) frame_.drop(reg);
    }
    Value result = frame_.call(code, arguments, known_case, b_.word(it.site));
    leave_from(b_.unless(b_.compare(Compare::Equal, result, b_.word(CED_ABANDONED)), false),
               it.bail);
    define(it, result, known_of(it.rep));
  }

  void guess(const Instruction& it) {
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

  void return_value(Operand operand) {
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

  void jump(const Instruction& it) {
    const std::vector<Reg>& params = function_.blocks[it.index].params;
    for (size_t i = 0; i < params.size(); ++i) {
      frame_.set(params[i], get(it.operands[i]), known(it.operands[i]));
    }
    leave_for(it.index, std::move(frame_));
  }

  bool is_live(BlockId block, Reg reg) const {
    return std::ranges::binary_search(function_.blocks[block].live, reg);
  }

  void load_fields(Frame& frame, Value object, int tag, BlockId block) {
    for (int64_t place = kWord - tag; Reg field : function_.blocks[block].params) {
      if (is_live(block, field)) frame.set(field, b_.load(object, place), Known::Lazy);
      place += kWord;
    }
  }

  // Leaves for the arms, and goes on where the value has none of their shapes.
  void try_arms(Reg reg, const Arms& arms) {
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
        frame.set(function_.blocks[block].params[0],
                  b_.offset(value, outcome.position == 1 ? -2 : 2), Known::Immediate);
      } else if (!outcome.is_shared) {
        frame.set(reg, immediate(b_, ir::nullary_immediate(arms.size(), outcome.position)),
                  Known::Immediate);
      }
      leave_for(block, std::move(frame));
    }
    b_.go_to(otherwise);
  }

  // A narrow match tests first, and evaluates only what passes no test. That path has its own copy
  // of the tests, since LLVM lays out a loop back to them as if it were hot.
  void match_on(const Instruction& it) {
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

  void probe(const Instruction& it) {
    const auto reg = static_cast<Reg>(it.operands[0].value);
    const bool evaluates = frame_.known(reg) == Known::Lazy;
    const Frame::Retry retry = evaluates ? frame_.open_retry(reg) : Frame::Retry{};
    Value value = frame_.get(reg);
    Value object = b_.offset(value, -CED_TAG_CLOSURE);
    Label other = b_.unless(b_.any_set(object, CED_TAG_MASK), false);
    Label closure = b_.here();
    b_.go_to(other);
    if (evaluates) {
      other = b_.unless(b_.any_set(value, CED_TAG_MASK), false);
      frame_.close_retry(retry, reg, routines_.force());
    }
    frame_.learn(reg, Known::Evaluated);
    b_.go_to(closure);
    Value header = b_.load(value, -CED_TAG_CLOSURE);
    for (const flow::Target& target : it.targets) {
      const bool is_last = &target == &it.targets.back();
      Label next = b_.unless(b_.compare(Compare::Equal, header, symbols_.info(target.info)), true,
                             is_last ? Odds::Likely : Odds::Even);
      Frame frame = frame_;
      load_fields(frame, value, CED_TAG_CLOSURE, target.block);
      leave_for(target.block, std::move(frame));
      b_.go_to(next);
    }
    b_.jump(other);
    leave_from(other, it.index);
  }

  void step(const Instruction& it) {
    b_.at(it.span);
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
        return define(it, allocate(it, symbols_.info(it.index), tag), known_of(it.rep));
      }
      case Op::Evaluate:
        evaluate(it.operands[0].value, known_of(it.rep), it.bail);
        return drop_dying(it);
      case Op::Prim: return primitive(it);
      case Op::Permit:
        leave_from(frame_.count_down(b_.word(it.site), offsetof(ced_counters, permits)), it.bail);
        return drop_dying(it);
      case Op::Guess: return guess(it);
      case Op::Poll: return frame_.poll();
      case Op::Fill: return fill(it);
      case Op::Call:
      case Op::Apply:
      case Op::TailCall:
      case Op::TailApply: return call(it);
      case Op::Return: return return_value(it.operands[0]);
      case Op::Jump: return jump(it);
      case Op::Match: return match_on(it);
      case Op::Probe: return probe(it);
    }
  }

  Builder& b_;
  Routines& routines_;
  const Symbols& symbols_;
  const flow::Module& module_;
  uint32_t index_;
  const flow::Function& function_;
  Frame frame_;
  std::vector<std::vector<Frame::Edge>> edges_;  // Those that have reached each block so far.
  Label loop_ = nullptr;
  Values loop_phis_;
};

}  // namespace

void emit_function(Builder& builder, Routines& routines, const Symbols& symbols,
                   const flow::Module& module, uint32_t index) {
  FunctionEmitter(builder, routines, symbols, module, index).emit();
}

}  // namespace cedc::backend
