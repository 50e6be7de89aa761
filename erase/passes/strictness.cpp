// A backward analysis of which variables an expression is certain to evaluate, and how far. Such a
// variable is evaluated where it is bound. A parameter's Rep is its calling convention, so no
// wrapper is needed. Recursion starts from the guess that everything is needed, and weakens it.
#include "erase/passes/strictness.h"

#include <algorithm>
#include <unordered_map>

#include "erase/ir/graph.h"
#include "erase/ir/walk.h"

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
    if (everything_) return Rep::Immediate;
    const auto found = std::ranges::find(items_, var, &Item::first);
    return found != items_.end() ? found->second : Rep::Lazy;
  }

  void add(const Var* var, Rep rep) {
    const auto found = std::ranges::find(items_, var, &Item::first);
    if (found != items_.end()) {
      found->second = std::max(found->second, rep);
    } else if (items_.size() < kMostDemands) {
      items_.emplace_back(var, rep);
    }
  }

  void remove(const Var* var) {
    std::erase_if(items_, [&](const Item& item) { return item.first == var; });
  }

  // Both expressions run.
  void include(const Demands& other) {
    everything_ = everything_ || other.everything_;
    for (const auto& [var, rep] : other.items_) add(var, rep);
  }

  // One of them runs.
  void intersect(const Demands& other) {
    if (everything_) {
      *this = other;
      return;
    }
    for (auto& [var, rep] : items_) rep = std::min(rep, other.on(var));
    std::erase_if(items_, [](const Item& item) { return item.second == Rep::Lazy; });
  }

  bool is_everything() const { return everything_; }

 private:
  using Item = std::pair<const Var*, Rep>;

  std::vector<Item> items_;
  bool everything_ = false;
};

class Analysis {
 public:
  explicit Analysis(Program& program) : program_(program) {}

  void run() {
    for (const Global* global : program_.globals)
      needs_[global].assign(arity(*global), Rep::Immediate);
    GlobalMap<std::vector<Global*>> users = users_of_globals(program_);
    Worklist worklist(program_.globals);
    while (Global* global = worklist.take()) {
      if (!weaken(*global)) continue;
      for (Global* user : users[global]) worklist.add(user);
    }
    recording_ = true;
    for (Global* global : program_.globals) {
      labels_.clear();
      demands(code_of(*global), Rep::Value);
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
    const Demands found = demands(code_of(global), Rep::Value);
    bool changed = false;
    for (size_t i = 0; i < arity(global); ++i) {
      const Var* param = params_of(global)[i];
      const Rep need = std::min(needs_[&global][i], std::max(param->rep, found.on(param)));
      changed = std::exchange(needs_[&global][i], need) != need || changed;
    }
    return changed;
  }

  // How far `var` is evaluated where it is bound, given the demands of its scope.
  Rep bind(Var* var, Demands& scope) const {
    const Rep rep = scope.is_everything() ? var->rep : std::max(var->rep, scope.on(var));
    scope.remove(var);
    if (recording_) var->rep = rep;
    return rep;
  }

  void operand(Expr* e, Rep rep, Demands& result) {
    if (rep != Rep::Lazy) {
      result.include(demands(e, rep));
    } else if (recording_ && !is_atom(e)) {
      demands(e, Rep::Value);
    }
  }

  Demands call(App& app) {
    Demands result = demands(app.function, Rep::Value);
    const Global* callee = callee_of(&app);
    for (size_t i = 0; i < app.args.size(); ++i) {
      operand(app.args[i], callee != nullptr && i < arity(*callee) ? needs_[callee][i] : Rep::Lazy,
              result);
    }
    return result;
  }

  Demands branches(Expr* e, Rep use) {
    Demands result = Demands::everything();
    for_each_slot(e, [&](Expr* child, bool is_tail) {
      if (is_tail) result.intersect(demands(child, use));
    });
    for_each_binder(e, [&](const Var* field) { result.remove(field); });
    operand(scrutinee_of(e), Rep::Value, result);
    return result;
  }

  Demands join_point(Join& join, Rep use) {
    Label label{demands(join.handler, use), {}};
    for (Var* param : join.params) label.params.push_back(bind(param, label.handler));
    labels_[join.label] = std::move(label);
    return demands(join.body, use);
  }

  // What `e` evaluates when its own value is needed as far as `use`.
  Demands demands(Expr* e, Rep use) {
    Demands result;
    switch (e->kind) {
      case Kind::Local: result.add(var_of(e), use); break;
      case Kind::App: return call(cast<App>(e));
      case Kind::Let: {
        Let& let = cast<Let>(e);
        result = demands(let.body, use);
        operand(let.value, bind(let.var, result), result);
        break;
      }
      case Kind::Case:
      case Kind::Probe: return branches(e, use);
      case Kind::Prim:
        for (Expr* each : cast<Prim>(e).operands) operand(each, Rep::Immediate, result);
        break;
      case Kind::Join: return join_point(cast<Join>(e), use);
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
  std::unordered_map<const Var*, Label> labels_;
  bool recording_ = false;
};

}  // namespace

void find_strictness(Job& job) { Analysis(job.program).run(); }

}  // namespace cedc::ir
