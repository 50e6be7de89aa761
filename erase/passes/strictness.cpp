// A backward analysis of which variables an expression is certain to evaluate. Such a
// variable is evaluated where it is bound. A parameter's Rep is its calling convention, so no
// wrapper is needed. Recursion starts from the guess that everything is needed, and weakens it.
#include "erase/passes/strictness.h"

#include <algorithm>
#include <unordered_map>

#include "erase/ir/graph.h"
#include "erase/ir/walk.h"
#include "erase/passes/specialise/traits.h"

namespace cedc::ir {
namespace {

// Forgetting a demand is always safe, and keeps huge definitions linear.
constexpr size_t kMostDemands = 256;

class Demands {
 public:
  // Of an expression that never returns, which may be said to need anything.
  static Demands everything() {
    Demands result;
    result.everything_ = true;
    return result;
  }

  Rep on(const Var* var) const {
    return everything_ || std::ranges::count(vars_, var) > 0 ? Rep::Value : Rep::Lazy;
  }

  void add(const Var* var) {
    if (vars_.size() < kMostDemands && std::ranges::count(vars_, var) == 0) vars_.push_back(var);
  }

  void remove(const Var* var) { std::erase(vars_, var); }

  // Both expressions run.
  void include(const Demands& other) {
    everything_ = everything_ || other.everything_;
    for (const Var* var : other.vars_) add(var);
  }

  // One of them runs.
  void intersect(const Demands& other) {
    if (everything_) {
      *this = other;
      return;
    }
    std::erase_if(vars_, [&](const Var* var) { return other.on(var) == Rep::Lazy; });
  }

  bool is_everything() const { return everything_; }

 private:
  std::vector<const Var*> vars_;
  bool everything_ = false;
};

class Analysis {
 public:
  explicit Analysis(Program& program) : program_(program) {}

  void run() {
    for (Global* global : program_.globals) {
      needs_[global].assign(arity(*global), Rep::Value);
      varies_[global] = Traits(*global).varies;
    }
    GlobalMap<std::vector<Global*>> users = users_of_globals(program_);
    Worklist worklist(program_.globals);
    while (Global* global = worklist.take()) {
      if (!weaken(*global)) continue;
      for (Global* user : users[global]) worklist.add(user);
    }
    recording_ = true;
    for (Global* global : program_.globals) {
      labels_.clear();
      current_ = global;
      demands(code_of(*global));
      for (size_t i = 0; i < arity(*global); ++i) params_of(*global)[i]->rep = needs_[global][i];
    }
  }

 private:
  struct Label {
    Demands handler;
    std::vector<Rep> params;
  };

  bool weaken(Global& global) {
    labels_.clear();
    current_ = &global;
    const Demands found = demands(code_of(global));
    bool changed = false;
    for (size_t i = 0; i < arity(global); ++i) {
      const Var* param = params_of(global)[i];
      const Rep need = std::min(needs_[&global][i], std::max(param->rep, found.on(param)));
      changed = std::exchange(needs_[&global][i], need) != need || changed;
    }
    return changed;
  }

  // Whether `var` is evaluated where it is bound, given the demands of its scope.
  Rep bind(Var* var, Demands& scope) const {
    const Rep rep = scope.is_everything() ? var->rep : std::max(var->rep, scope.on(var));
    scope.remove(var);
    if (recording_) var->rep = rep;
    return rep;
  }

  void operand(Expr* e, Rep rep, Demands& result) {
    if (rep != Rep::Lazy) {
      result.include(demands(e));
    } else if (recording_ && !is_atom(e)) {
      demands(e);
    }
  }

  Demands call(App& app) {
    Demands result = demands(app.function);
    const Global* callee = callee_of(&app);
    for (size_t i = 0; i < app.args.size(); ++i) {
      // What a loop only carries to its end is best evaluated there. Any earlier, it could build
      // all of a stream that the loop would have consumed piece by piece.
      if (callee == current_ && i < arity(*callee) && !varies_[callee][i]) continue;
      operand(app.args[i], callee != nullptr && i < arity(*callee) ? needs_[callee][i] : Rep::Lazy,
              result);
    }
    return result;
  }

  Demands branches(Expr* e) {
    Demands result = Demands::everything();
    for_each_slot(e, [&](Expr* child, bool is_tail) {
      if (is_tail) result.intersect(demands(child));
    });
    for_each_binder(e, [&](const Var* field) { result.remove(field); });
    operand(scrutinee_of(e), Rep::Value, result);
    return result;
  }

  Demands join_point(Join& join) {
    Label label{demands(join.handler), {}};
    for (Var* param : join.params) label.params.push_back(bind(param, label.handler));
    labels_[join.label] = std::move(label);
    return demands(join.body);
  }

  // What `e` evaluates when its own value is needed.
  Demands demands(Expr* e) {
    Demands result;
    switch (e->kind) {
      case Kind::Local: result.add(var_of(e)); break;
      case Kind::App: return call(cast<App>(e));
      case Kind::Let: {
        Let& let = cast<Let>(e);
        result = demands(let.body);
        operand(let.value, bind(let.var, result), result);
        break;
      }
      case Kind::Case:
      case Kind::Probe: return branches(e);
      case Kind::Prim:
        for (Expr* each : cast<Prim>(e).operands) operand(each, Rep::Value, result);
        break;
      case Kind::Join: return join_point(cast<Join>(e));
      case Kind::Jump: {
        const Label& label = labels_.at(cast<Jump>(e).label);
        result = label.handler;
        for (size_t i = 0; i < label.params.size(); ++i)
          operand(cast<Jump>(e).args[i], label.params[i], result);
        break;
      }
      default: break;
    }
    return result;
  }

  Program& program_;
  GlobalMap<std::vector<Rep>> needs_;
  GlobalMap<std::vector<bool>> varies_;
  const Global* current_ = nullptr;
  std::unordered_map<const Var*, Label> labels_;
  bool recording_ = false;
};

}  // namespace

void find_strictness(Job& job) { Analysis(job.program).run(); }

}  // namespace cedc::ir
