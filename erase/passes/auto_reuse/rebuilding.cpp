// Runs a function on unknowns, by need, and compares the result with one of them. A match on an
// unknown splits the proof into one case for each constructor.
//
// A call is first read as a *lemma*: with the closures and constructors that it is given, and any
// values for the rest, the callee returns one of those. While a lemma is being proved it may be
// used, so by fixed-point induction the function approximates the projection: what it builds, as
// far as it builds anything, is the argument.
#include "erase/passes/auto_reuse/rebuilding.h"

#include <algorithm>
#include <map>
#include <utility>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// For one definition. Each split starts the comparison again, so code is run many times.
constexpr size_t kStepsPerNode = 40;
constexpr size_t kBaseSteps = 2000;
// Every definition of every program is tried for numbers, so that must fail fast.
constexpr size_t kStepsForNumbers = 300;
// So it enters no callee larger than a constructor that is passed as a function.
constexpr size_t kLargestWrapper = 4;
// Arguments that are known deeper than this are growing with the recursion.
constexpr size_t kDeepestPattern = 6;

struct Cell;
using Cells = std::vector<Cell*>;

// A λ, with its free variables as leading parameters.
struct Code {
  std::vector<Var*> params;
  Expr* body = nullptr;
  Global* global = nullptr;  // If it is the whole of one.
};

struct Value {
  enum class Form : uint8_t { Unknown, Data, Closure };
  Form form = Form::Unknown;
  int64_t number = 0;  // Which unknown it is, or the position of a constructor.
  size_t count = 0;  // The constructors of its datatype, or 0 for an immediate, which is `number`.
  const Datatype* datatype = nullptr;
  const Code* function = nullptr;
  Cells parts;
};

struct Scope {
  const Var* var;
  Cell* cell;
  const Scope* outer;
};

struct Cell {
  Expr* code = nullptr;  // Null for a value.
  const Scope* scope = nullptr;
  Value value;
  Cell* argument = nullptr;  // If not null, the cell is the value applied to this.
};

using Results = GlobalMap<std::optional<Projection>>;

class Prover {
 public:
  Prover(Rebuilding kind, Results& results, GlobalMap<bool>& is_finished, size_t steps)
      : kind_(kind), results_(results), is_finished_(is_finished), steps_left_(steps) {}

  std::optional<Projection> project(Global& global) {
    const Outcome value = arity(global) > 0 ? closure(cast<Lam>(global.body), nullptr, &global)
                                            : evaluate(global.body, nullptr);
    if (!value || value->form != Value::Form::Closure) return std::nullopt;
    const Code* function = value->function;
    Cells args = value->parts;
    const size_t held = args.size();
    while (args.size() < function->params.size()) args.push_back(unknown());
    for (size_t i = args.size(); i-- > held;) {
      if (lemma(*function, args, i)) return Projection{args.size() - held, i - held};
    }
    return std::nullopt;
  }

 private:
  // Nothing, where evaluation fails or waits for `wanted_` to be split.
  using Outcome = std::optional<Value>;
  using Key = std::vector<int64_t>;
  struct Split {
    int64_t unknown;
    const Case* match;
  };

  bool spend() {
    if (steps_left_ == 0) return false;
    --steps_left_;
    return true;
  }
  Cell* cell(Value value) { return &cells_.emplace_back(Cell{.value = std::move(value)}); }
  Cell* unknown() { return cell({.number = unknowns_++}); }
  const Scope* bind(std::span<Var* const> vars, const Cells& cells, const Scope* scope) {
    for (size_t i = 0; i < vars.size(); ++i)
      scope = &scopes_.emplace_back(Scope{vars[i], cells[i], scope});
    return scope;
  }

  Cell* delay(Expr* e, const Scope* scope) {
    if (e->kind != Kind::Local) return &cells_.emplace_back(Cell{e, scope});
    return look_up(var_of(e), scope);
  }
  static Cell* look_up(const Var* var, const Scope* scope) {
    while (scope->var != var) scope = scope->outer;
    return scope->cell;
  }
  Cells delay(std::span<Expr* const> exprs, const Scope* scope) {
    steps_left_ -= std::min(steps_left_, exprs.size() / 4);
    Cells cells;
    for (Expr* e : exprs) cells.push_back(delay(e, scope));
    return cells;
  }

  // Proving.

  // The known part of an argument, over new unknowns. It never evaluates a call.
  Cell* generalise(Cell* argument, Key& key, size_t depth) {
    Expr* code = argument->code;
    const bool is_ready =
        code == nullptr || is_value(code) || code->kind == Kind::Imm ||
        (code->kind == Kind::Ref &&
         (arity(*global_of(code)) > 0 || constant_value(*global_of(code)) != nullptr));
    Outcome value = is_ready && depth < kDeepestPattern && spend() ? force(argument) : std::nullopt;
    if (!value || value->form == Value::Form::Unknown) {
      key.push_back(-1);
      return unknown();
    }
    key.insert(key.end(), {reinterpret_cast<intptr_t>(value->function), value->number,
                           static_cast<int64_t>(value->count), std::ssize(value->parts)});
    for (Cell*& part : value->parts) part = generalise(part, key, depth + 1);
    return cell(*value);
  }

  bool lemma(const Code& function, Cells args, size_t position) {
    if (!spend()) return false;
    Key key{reinterpret_cast<intptr_t>(&function), static_cast<int64_t>(position)};
    args[position] = unknown();
    const int64_t first_unknown = unknowns_;
    for (Cell*& arg : args) arg = generalise(arg, key, 0);
    if (function.global != nullptr && is_finished_[function.global] &&
        key.size() == 2 + args.size()) {
      return results_[function.global] && results_[function.global]->position == position;
    }
    // A conversion has one argument. Dropping a loop that hands on a second is for `--auto-reuse`.
    if (kind_ == Rebuilding::Numbers && unknowns_ > first_unknown + 1) return false;
    if (std::ranges::count(lemmas_, key) > 0) return true;
    if (std::ranges::count(refuted_, key) > 0) return false;
    const size_t assumed = lemmas_.size();
    lemmas_.push_back(key);
    Cell call{function.body, bind(function.params, args, nullptr)};
    const std::optional<Split> outer = std::exchange(wanted_, std::nullopt);
    const bool holds = equal(&call, args[position]->value.number);
    wanted_ = outer;
    if (holds) return true;
    lemmas_.resize(assumed);  // What was proved meanwhile may have used it.
    refuted_.push_back(key);
    return false;
  }

  bool equal(Cell* left, int64_t goal) {
    wanted_.reset();
    const Outcome value = force(left);
    if (!value) return wanted_ && in_every_case(*wanted_, left, goal);
    if (value->form == Value::Form::Unknown) return value->number == goal;
    if (value->form == Value::Form::Closure) {
      if (kind_ == Rebuilding::Numbers) return false;
      Cell* argument = unknown();
      Cell applied{.value = *value, .argument = argument};
      return equal(&applied, result_of(goal, argument->value.number));
    }
    const auto matched = cases_.find(goal);
    return matched != cases_.end() && rebuilds(*value, Value(matched->second));
  }

  bool in_every_case(Split split, Cell* left, int64_t goal) {
    const Case& match = *split.match;
    if (kind_ == Rebuilding::Numbers && !zero_position(match.datatype)) return false;
    bool holds = !match.arms.empty();
    for (size_t i = 0; holds && i < match.arms.size(); ++i) {
      Value matched{Value::Form::Data, static_cast<int64_t>(i), match.arms.size(), match.datatype};
      while (matched.parts.size() < match.arms[i].fields.size()) matched.parts.push_back(unknown());
      cases_[split.unknown] = std::move(matched);
      holds = equal(left, goal);
    }
    cases_.erase(split.unknown);
    return holds;
  }

  bool rebuilds(Value built, const Value& matched) {
    const bool converts = kind_ == Rebuilding::Loosely && built.datatype != nullptr &&
                          built.datatype != matched.datatype;
    if (!converts && !(view(built, matched.count) && built.number == matched.number)) return false;
    if (built.parts.size() != matched.parts.size()) return false;
    for (size_t i = 0; i < built.parts.size(); ++i) {
      const auto gives = [&](Cell* part) { return equal(part, matched.parts[i]->value.number); };
      if (converts ? std::ranges::none_of(built.parts, gives) : !gives(built.parts[i]))
        return false;
    }
    return true;
  }

  // Evaluating.

  // Makes data into a constructor of a datatype that has `count`. False if it is none.
  bool view(Value& value, size_t count) {
    if (value.form != Value::Form::Data) return false;
    if (value.count != 0) return value.count == count;
    const int64_t number = value.number;
    value.count = count;
    if (count != 2) return number >= 0 && std::cmp_less(number, count);
    value.number = number > 0 || number == -1 ? 1 : 0;
    if (number > 0 || number < -1)
      value.parts = {cell({Value::Form::Data, number + (number > 0 ? -1 : 1)})};
    return true;
  }

  // The unknown that one gives when it is applied to another.
  int64_t result_of(int64_t function, int64_t argument) {
    const auto [entry, is_new] = applications_.try_emplace({function, argument}, unknowns_);
    unknowns_ += is_new ? 1 : 0;
    return entry->second;
  }

  Outcome force(Cell* cell) {
    if (cell->argument != nullptr) return apply(cell->value, {&cell->argument, 1});
    return cell->code != nullptr ? evaluate(cell->code, cell->scope) : cell->value;
  }

  Outcome apply(Outcome function, std::span<Cell* const> args) {
    for (Cell* arg : args) {
      if (!spend() || !function || function->form == Value::Form::Data) return std::nullopt;
      if (function->form == Value::Form::Unknown) {
        const Outcome given = force(arg);
        if (!given || given->form != Value::Form::Unknown) return std::nullopt;
        function->number = result_of(function->number, given->number);
        continue;
      }
      function->parts.push_back(arg);
      if (function->parts.size() == function->function->params.size())
        function = call(*function->function, Cells(function->parts));
    }
    return function;
  }

  Outcome call(const Code& function, const Cells& args) {
    for (size_t i = args.size(); i-- > 0 && steps_left_ > 0;) {
      if (lemma(function, args, i)) return force(args[i]);
    }
    // Without anything known, the callee's own proof would have found what there is to find.
    Key key;
    for (Cell* arg : args) generalise(arg, key, 0);
    const bool is_slow =
        kind_ == Rebuilding::Numbers && size_of(function.body, kLargestWrapper) > kLargestWrapper;
    if (key.size() == args.size() && function.global != nullptr &&
        (is_slow || mentions(function.body, function.global)))
      return std::nullopt;
    return evaluate(function.body, bind(function.params, args, nullptr));
  }

  Value closure(Lam& lam, const Scope* scope, Global* global) {
    Code& code = codes_[&lam];
    if (code.body == nullptr) {
      code = {global != nullptr ? std::vector<Var*>{} : free_vars(&lam), lam.body, global};
      code.params.insert(code.params.end(), lam.params.begin(), lam.params.end());
    }
    Value value{.form = Value::Form::Closure, .function = &code};
    for (const Var* var : std::span(code.params).first(code.params.size() - lam.params.size())) {
      value.parts.push_back(look_up(var, scope));
    }
    return value;
  }

  Outcome select(const Case& match, const Scope* scope) {
    Outcome value = evaluate(match.scrutinee, scope);
    if (value && value->form == Value::Form::Unknown) {
      const auto matched = cases_.find(value->number);
      if (matched == cases_.end()) wanted_ = {value->number, &match};
      value = matched != cases_.end() ? Outcome(matched->second) : std::nullopt;
    }
    if (!value || !view(*value, match.arms.size())) return std::nullopt;
    const Arm& arm = match.arms[value->number];
    if (arm.fields.size() != value->parts.size()) return std::nullopt;
    return evaluate(arm.body, bind(arm.fields, value->parts, scope));
  }

  Outcome evaluate(Expr* e, const Scope* scope) {
    if (!spend()) return std::nullopt;
    switch (e->kind) {
      case Kind::Local: return force(look_up(var_of(e), scope));
      case Kind::Ref:
        if (arity(*global_of(e)) == 0) return evaluate(global_of(e)->body, nullptr);
        return closure(cast<Lam>(global_of(e)->body), nullptr, global_of(e));
      case Kind::Lam: return closure(cast<Lam>(e), scope, nullptr);
      case Kind::Imm: {
        const Imm& imm = cast<Imm>(e);
        return Value{Value::Form::Data, imm.value, 0,
                     imm.constructor != nullptr ? imm.constructor->datatype : nullptr};
      }
      case Kind::Con: {
        const Constructor& constructor = *cast<Con>(e).constructor;
        return Value{Value::Form::Data,
                     constructor.position,
                     constructor.datatype->constructors.size(),
                     constructor.datatype,
                     nullptr,
                     delay(cast<Con>(e).fields, scope)};
      }
      case Kind::Prim: return successors(cast<Prim>(e), scope);
      case Kind::App:
        return apply(evaluate(cast<App>(e).function, scope), delay(cast<App>(e).args, scope));
      case Kind::Case: return select(cast<Case>(e), scope);
      case Kind::Let: {
        const Let& let = cast<Let>(e);
        return evaluate(let.body, bind({&let.var, 1}, {delay(let.value, scope)}, scope));
      }
      case Kind::Join:
        return evaluate(cast<Join>(e).body,
                        bind({&cast<Join>(e).label, 1}, {delay(e, scope)}, scope));
      case Kind::Jump: {
        const Cell* target = look_up(cast<Jump>(e).label, scope);
        const Join& join = cast<Join>(target->code);
        return evaluate(join.handler,
                        bind(join.params, delay(cast<Jump>(e).args, scope), target->scope));
      }
      default: return std::nullopt;
    }
  }

  Outcome successors(const Prim& prim, const Scope* scope) {
    const auto* count = prim.op == Op::Add ? as<Imm>(prim.operands[1]) : nullptr;
    if (count == nullptr || count->value < 0 || std::cmp_greater(count->value, kDeepestPattern))
      return std::nullopt;
    Cell* number = delay(prim.operands[0], scope);
    for (int64_t i = 0; i < count->value; ++i)
      number = cell({Value::Form::Data, 1, 2, nullptr, nullptr, {number}});
    return force(number);
  }

  Rebuilding kind_;
  Results& results_;
  GlobalMap<bool>& is_finished_;
  size_t steps_left_;
  int64_t unknowns_ = 0;
  std::deque<Cell> cells_;
  std::deque<Scope> scopes_;
  std::vector<Key> lemmas_;  // Proved, or being proved.
  std::vector<Key> refuted_;
  std::map<const Lam*, Code> codes_;
  std::map<int64_t, Value> cases_;  // What each unknown has been split into on this path.
  std::map<std::pair<int64_t, int64_t>, int64_t> applications_;
  std::optional<Split> wanted_;
};

}  // namespace

Results find_rebuilders(const Program& program, Rebuilding kind) {
  Results results;
  GlobalMap<bool> is_finished;
  for (Global* global : program.globals) {
    const size_t steps = kind == Rebuilding::Numbers
                             ? kStepsForNumbers
                             : kBaseSteps + (kStepsPerNode * size_of(global->body));
    results[global] = Prover(kind, results, is_finished, steps).project(*global);
    is_finished[global] = true;
  }
  return results;
}

}  // namespace cedc::ir
