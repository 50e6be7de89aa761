// Counts uses. The body of a let goes before its value, so that dead code counts for nothing.
#include "erase/passes/simplify/occurrences.h"

#include "erase/ir/walk.h"

namespace cedc::ir {

class FactTable::Analysis {
 public:
  Analysis(FactTable& table, bool find_joins) : table_(table), find_joins_(find_joins) {}

  void inner(Expr*& e) { term(e, ++table_.contexts_); }

 private:
  void declare(const Expr* e) {
    for_each_binder(e, [&](const Var* var) { table_.add(var).lambda_depth = depth_; });
  }

  void use(const Var* var, size_t args, uint32_t tail) {
    Facts& facts = table_[var];
    ++facts.uses;
    facts.under_lambda = facts.under_lambda || depth_ > facts.lambda_depth;
    if (facts.tail != tail || facts.call_arity != args) facts.tail = 0;
  }

  void application(App& app, uint32_t tail) {
    auto* lam = as<Lam>(app.function);
    if (const Var* var = var_of(app.function)) {
      use(var, app.args.size(), tail);
    } else if (lam != nullptr && lam->params.size() <= app.args.size()) {
      declare(lam);
      inner(lam->body);
    } else {
      inner(app.function);
    }
    for (Expr*& arg : app.args) inner(arg);
  }

  void binding(Expr*& e, uint32_t tail) {
    Let& let = cast<Let>(e);
    declare(e);
    Facts& facts = table_[let.var];
    auto* lam = as<Lam>(let.value);
    facts.tail = tail;
    facts.call_arity = lam != nullptr ? static_cast<uint32_t>(lam->params.size()) : 0;
    term(let.body, tail);
    if (facts.uses == 0) {
      e = let.body;
    } else if (find_joins_ && facts.tail == tail && !is_atom(let.value)) {
      facts.becomes_join = true;
      if (lam != nullptr) declare(lam);
      term(lam != nullptr ? lam->body : let.value, tail);
    } else {
      inner(let.value);
    }
  }

  void join_point(Expr*& e, uint32_t tail) {
    Join& join = cast<Join>(e);
    declare(e);
    term(join.body, tail);
    if (table_[join.label].uses == 0) {
      e = join.body;
    } else {
      term(join.handler, tail);
    }
  }

  void recursion(Mu& mu) {
    inner(mu.match->scrutinee);
    ++depth_;
    declare(&mu);
    for (Arm& arm : mu.match->arms) inner(arm.body);
    --depth_;
  }

  void term(Expr*& e, uint32_t tail) {
    switch (e->kind) {
      case Kind::Local: use(var_of(e), 0, tail); return;
      case Kind::App: application(cast<App>(e), tail); return;
      case Kind::Let: binding(e, tail); return;
      case Kind::Join: join_point(e, tail); return;
      case Kind::Mu: recursion(cast<Mu>(e)); return;
      case Kind::Jump: ++table_[cast<Jump>(e).label].uses; break;
      default: break;
    }
    const uint32_t outer = std::exchange(depth_, depth_ + (e->kind == Kind::Lam ? 1 : 0));
    declare(e);
    for_each_slot(e,
                  [&](Expr*& child, bool is_tail) { is_tail ? term(child, tail) : inner(child); });
    depth_ = outer;
  }

  FactTable& table_;
  bool find_joins_;
  uint32_t depth_ = 0;
};

void FactTable::analyse_occurrences(Expr*& e, bool find_joins) {
  Analysis(*this, find_joins).inner(e);
}

}  // namespace cedc::ir
