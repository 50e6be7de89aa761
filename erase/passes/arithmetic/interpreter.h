// Runs a function that only does arithmetic and calls itself, by need, over any domain of numbers.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/formula.h"

namespace cedc::ir {

template <class Domain>
class Interpreter {
 public:
  using Number = typename Domain::Number;

  Interpreter(Global& function, Domain& domain, size_t steps)
      : function_(function), domain_(domain), steps_left_(steps) {}
  virtual ~Interpreter() = default;
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;

  Number run(const std::vector<Number>& args) {
    std::vector<Cell*> cells;
    cells.reserve(args.size());
    for (size_t i = 0; i < args.size(); ++i) {
      cells.push_back(&cells_.emplace_back(Cell{.value = Value{args[i], 1U << i}}));
    }
    return enter(cells).number;
  }

  // Sets of the arguments of `run`, with a bit for each: those that it evaluated, and those that
  // only the lazy field of a successor needs. That field is computed here all the same.
  unsigned evaluated = 0;
  unsigned postponed = 0;
  // Those that it divided by a constant, which gives nothing unless they are numerals.
  unsigned divided = 0;

 protected:
  struct Value {
    Number number;
    unsigned origin = 0;  // The argument that it is, or is a part of.
  };
  struct Cell;
  using Frame = std::vector<std::pair<const Var*, Cell*>>;
  struct Cell {
    Expr* code = nullptr;
    Frame* frame = nullptr;
    std::optional<Value> value;
  };

  virtual Value recurse(const std::vector<Cell*>& args) { return enter(args); }

  Value enter(const std::vector<Cell*>& args) {
    Frame& frame = frames_.emplace_back();
    for (size_t i = 0; i < args.size(); ++i) bind(params_of(function_)[i], args[i], frame);
    return evaluate(code_of(function_), frame);
  }

  Value force(Cell* cell) {
    if (!cell->value) cell->value = evaluate(cell->code, *cell->frame);
    Value value = cell->value.value_or(Value{Number(0)});
    (is_early_ ? postponed : evaluated) |= value.origin;
    return value;
  }

 private:
  static Cell* lookup(const Var* var, const Frame& frame) {
    for (size_t i = frame.size(); i-- > 0;) {
      if (frame[i].first == var) return frame[i].second;
    }
    throw Undecided{};
  }

  Cell* delay(Expr* e, Frame& frame) {
    return e->kind == Kind::Local ? lookup(var_of(e), frame)
                                  : &cells_.emplace_back(Cell{e, &frame});
  }

  void bind(const Var* var, Cell* cell, Frame& frame) {
    if (var->rep != Rep::Lazy) force(cell);
    frame.emplace_back(var, cell);
  }

  Value select(Case& match, Frame& frame) {
    const Value scrutinee = evaluate(match.scrutinee, frame);
    for (size_t i = 0; i < match.arms.size(); ++i) {
      const Arm& arm = match.arms[i];
      if (arm.fields.empty()) {
        if (!domain_.equal(scrutinee.number, Number(nullary_immediate(match.arms.size(), i))))
          continue;
      } else {
        // An argument that is matched as an option might hold a loop, and is not evaluated whole.
        const bool is_number = match.datatype == nullptr || zero_position(match.datatype);
        if (!match.typed || (scrutinee.origin != 0 && !is_number)) break;
        if (!domain_.less(Number(0), flip_if(i == 0, scrutinee.number))) continue;
        const Value field{scrutinee.number + Number(i == 0 ? 1 : -1), scrutinee.origin};
        frame.emplace_back(arm.fields[0], &cells_.emplace_back(Cell{.value = field}));
      }
      return evaluate(arm.body, frame);
    }
    throw Undecided{};
  }

  Value successor(Con& con, Frame& frame) {
    const bool outer = std::exchange(is_early_, true);
    const Number field = evaluate(con.fields[0], frame).number;
    is_early_ = outer;
    const bool counts_down = con.constructor->position == 0;
    if (domain_.less(flip_if(counts_down, field), Number(0))) throw Undecided{};
    return {field + Number(counts_down ? -1 : 1)};
  }

  Value evaluate(Expr* e, Frame& frame) {
    if (steps_left_-- == 0) throw Undecided{};
    switch (e->kind) {
      case Kind::Local: return force(lookup(var_of(e), frame));
      case Kind::Imm: return {Number(cast<Imm>(e).value)};
      case Kind::Let:
        bind(cast<Let>(e).var, delay(cast<Let>(e).value, frame), frame);
        return evaluate(cast<Let>(e).body, frame);
      case Kind::Case: return select(cast<Case>(e), frame);
      case Kind::Con: return successor(cast<Con>(e), frame);
      case Kind::Prim: {
        const std::span<Expr*> operands = cast<Prim>(e).operands;
        const Value first = evaluate(operands[0], frame);
        const Number& a = first.number;
        const Op op = cast<Prim>(e).op;
        const auto* divisor = op == Op::Div || op == Op::Rem ? as<Imm>(operands[1]) : nullptr;
        if (divisor != nullptr && divisor->value > 1 && !is_early_) divided |= first.origin;
        const Number b = operands.size() > 1 ? evaluate(operands[1], frame).number : Number(0);
        return {domain_.operate(op, a, b)};
      }
      case Kind::Join:
        frame.emplace_back(cast<Join>(e).label, delay(e, frame));
        return evaluate(cast<Join>(e).body, frame);
      case Kind::Jump: {
        const Join& join = cast<Join>(lookup(cast<Jump>(e).label, frame)->code);
        for (size_t i = 0; i < join.params.size(); ++i) {
          bind(join.params[i], delay(cast<Jump>(e).args[i], frame), frame);
        }
        return evaluate(join.handler, frame);
      }
      case Kind::App: {
        if (exact_callee_of(e) != &function_) break;
        std::vector<Cell*> args;
        for (Expr* arg : cast<App>(e).args) args.push_back(delay(arg, frame));
        return recurse(args);
      }
      default: break;
    }
    throw Undecided{};
  }

  Global& function_;
  Domain& domain_;
  size_t steps_left_;
  bool is_early_ = false;
  std::deque<Cell> cells_;
  std::deque<Frame> frames_;
};

}  // namespace cedc::ir
