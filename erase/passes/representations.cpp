// A forward analysis of what each variable and result always holds, so that the backend can drop
// its tests. A lazy binding that is sure to be cheap and not to fail is evaluated at once.
//
// It starts from the best guess for everything and weakens it. Parameters take part only where
// every call is in sight.
#include "erase/passes/representations.h"

#include <algorithm>
#include <unordered_map>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// Rep, with one more step. A counter starts small and only ever rises by small steps, so it would
// take 2^57 of them to stop being an immediate.
enum class Holds : uint8_t { Anything, Value, Immediate, Counter };

constexpr int64_t kLargestCounterStart = int64_t{1} << 40;
constexpr int64_t kLargestCounterStep = 16;
// Work that may prove needless must cost no more than the thunk that it saves.
constexpr size_t kLargestEagerBinding = 12;

Holds from_rep(Rep rep) { return static_cast<Holds>(rep); }
Rep to_rep(Holds holds) { return static_cast<Rep>(std::min(holds, Holds::Immediate)); }

class Inference {
 public:
  explicit Inference(Program& program)
      : program_(program), users_(users_of_globals(program)), worklist_(program.globals) {}

  void run() {
    GlobalMap<size_t> fewest = fewest_arguments(program_);
    for (const Global* global : program_.globals) {
      results_[global] = Holds::Counter;
      for (const Var* param : params_of(*global)) {
        params_[global].push_back(fewest[global] < arity(*global) ? from_rep(param->rep)
                                                                  : Holds::Counter);
      }
    }
    while (Global* global = worklist_.take()) {
      const Holds result = std::min(results_[global], function(*global));
      if (std::exchange(results_[global], result) == result) continue;
      for (Global* user : users_[global]) worklist_.add(user);
    }
    recording_ = true;
    for (Global* global : program_.globals) {
      function(*global);
      if (arity(*global) > 0) global->result = to_rep(results_[global]);
    }
  }

 private:
  void set(Var* var, Holds holds) {
    holds = std::max(holds, from_rep(var->rep));
    vars_[var] = holds;
    if (recording_) var->rep = to_rep(holds);
  }

  Holds function(Global& global) {
    labels_.clear();
    for (size_t i = 0; i < arity(global); ++i) set(params_of(global)[i], params_[&global][i]);
    return result(code_of(global));
  }

  // What an atom holds before anything evaluates it.
  Holds held(const Expr* e) {
    if (const auto* imm = as<Imm>(e)) {
      return imm->value >= 0 && imm->value <= kLargestCounterStart ? Holds::Counter
                                                                   : Holds::Immediate;
    }
    if (const Var* var = var_of(e)) return vars_[var];
    return e->kind == Kind::Ref && arity(*global_of(e)) > 0 ? Holds::Value : Holds::Anything;
  }

  bool steps_counter(const Prim& prim) {
    const auto* step = prim.op == Op::Add ? as<Imm>(prim.operands[1]) : nullptr;
    return step != nullptr && step->value >= 0 && step->value <= kLargestCounterStep &&
           held(prim.operands[0]) == Holds::Counter;
  }

  // What the operation gives. Less and Equal give immediates, and so do those that cannot grow.
  Holds operation(const Prim& prim) {
    if (steps_counter(prim)) return Holds::Counter;
    const auto is_immediate = [&](size_t i) { return held(prim.operands[i]) >= Holds::Immediate; };
    const auto* divisor = prim.op == Op::Rem ? as<Imm>(prim.operands[1]) : nullptr;
    const bool shrinks = prim.op == Op::Sub || prim.op == Op::Div || prim.op == Op::Rem ||
                         prim.op == Op::ShiftRight || prim.op == Op::LowBits || prim.op == Op::Flip;
    const bool is_small =
        is_test(prim.op) || (shrinks && is_immediate(0)) ||
        (divisor != nullptr && divisor->value > 0) ||
        ((prim.op == Op::Min || prim.op == Op::Max) && is_immediate(0) && is_immediate(1));
    return is_small ? Holds::Immediate : Holds::Value;
  }

  // Whether evaluating `e` calls nothing, runs no thunk and cannot fail.
  bool is_safe(Expr* e) {
    if (is_atom(e)) return held(e) != Holds::Anything;
    if (is_value(e)) return true;
    if (const auto* prim = as<Prim>(e)) {
      return prim->op <= Op::Equal && operation(*prim) >= Holds::Immediate &&
             std::ranges::all_of(prim->operands,
                                 [&](Expr* each) { return held(each) >= Holds::Immediate; });
    }
    if (const auto* let = as<Let>(e)) {
      return (let->var->rep == Rep::Lazy || is_safe(let->value)) && is_safe(let->body);
    }
    const auto* match = as<Case>(e);
    return match != nullptr && match->datatype == nullptr && match->scrutinee->kind == Kind::Prim &&
           is_test(cast<Prim>(match->scrutinee).op) && is_safe(match->scrutinee) &&
           std::ranges::all_of(match->arms, [&](const Arm& arm) { return is_safe(arm.body); });
  }

  bool meet(std::vector<Holds>& params, std::span<Expr*> args) {
    bool changed = false;
    for (size_t i = 0; i < params.size(); ++i) {
      changed = changed || held(args[i]) < params[i];
      params[i] = std::min(params[i], held(args[i]));
    }
    return changed;
  }

  Holds call(App& app) {
    Global* callee = callee_of(&app);
    if (callee == nullptr) return Holds::Value;
    if (meet(params_[callee], app.args)) worklist_.add(callee);
    return app.args.size() == arity(*callee) ? results_[callee] : Holds::Value;
  }

  Holds binding(Let& let) {
    const Holds value = result(let.value);
    const bool is_eager = let.var->rep != Rep::Lazy ||
                          ((is_value(let.value) ||
                            size_of(let.value, kLargestEagerBinding) <= kLargestEagerBinding) &&
                           is_safe(let.value));
    set(let.var, is_eager ? value : Holds::Anything);
    return result(let.body);
  }

  Holds join_point(Join& join) {
    labels_[join.label].assign(join.params.size(), Holds::Counter);
    const Holds body = result(join.body);
    for (size_t i = 0; i < join.params.size(); ++i) set(join.params[i], labels_[join.label][i]);
    return std::min(body, result(join.handler));
  }

  // What `e` evaluates to.
  Holds result(Expr* e) {
    switch (e->kind) {
      case Kind::App: return call(cast<App>(e));
      case Kind::Let: return binding(cast<Let>(e));
      case Kind::Prim: return operation(cast<Prim>(e));
      case Kind::Join: return join_point(cast<Join>(e));
      case Kind::Jump:
        meet(labels_.at(cast<Jump>(e).label), cast<Jump>(e).args);
        return Holds::Counter;
      case Kind::Case:
      case Kind::Probe: {
        // The predecessor of an immediate is one.
        const bool is_small = e->kind == Kind::Case && held(scrutinee_of(e)) >= Holds::Immediate;
        for_each_binder(
            e, [&](Var* field) { vars_[field] = is_small ? Holds::Immediate : Holds::Anything; });
        Holds least = Holds::Counter;
        for_each_slot(e, [&](Expr* child, bool is_tail) {
          const Holds holds = result(child);
          if (is_tail) least = std::min(least, holds);
        });
        return least;
      }
      default: return std::max(held(e), Holds::Value);
    }
  }

  Program& program_;
  GlobalMap<std::vector<Global*>> users_;
  Worklist worklist_;
  GlobalMap<std::vector<Holds>> params_;
  GlobalMap<Holds> results_;
  VarMap<Holds> vars_;
  std::unordered_map<const Var*, std::vector<Holds>> labels_;
  bool recording_ = false;
};

}  // namespace

void infer_representations(Job& job) { Inference(job.program).run(); }

}  // namespace cedc::ir
