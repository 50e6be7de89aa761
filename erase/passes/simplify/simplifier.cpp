// The simplifier's walk, its blocks, and its treatment of bindings.
#include "erase/passes/simplify/simplifier.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/budgets.h"

namespace cedc::ir {
namespace {

// Whether the first thing that `e` does is to take `var` apart or to apply it.
bool begins_with(Expr* e, const Var* var) {
  if (is_match(e)) return var_of(scrutinee_of(e)) == var;
  return e->kind == Kind::App && var_of(cast<App>(e).function) == var;
}

}  // namespace

void Simplifier::run(Global& global) {
  current_ = &global;
  const size_t size = size_of(global.body);
  const size_t allowance =
      kBaseFuel + kFuelPerNode * (size - std::min(size, job_.inlined[&global]));
  const size_t budget = target_ == Target::Wrappers
                            ? kFuelToSeeThrough
                            : allowance - std::min(allowance, job_.inlined[&global]);
  fuel_ = budget;
  changed_ = true;
  for (int walks = 0;; ++walks) {
    facts_.clear();
    continuations_.clear();
    facts_.analyse_occurrences(global.body, machine_);
    if (!std::exchange(changed_, false) || walks == kMaxWalks) break;
    // The definition keeps its own λ, whose arity its callers rely on.
    Expr* code = block(code_of(global), nullptr);
    if (auto* lam = as<Lam>(code); lam != nullptr && arity(global) > 0) {
      global.body =
          abstract(program_, params_of(global), lam->params, lam->body, global.body->span);
    } else {
      code_of(global) = code;
    }
  }
  job_.inlined[&global] += budget - fuel_;
}

Expr* Simplifier::simplify(Expr* e, Next next) {
  for (;;) {
    switch (e->kind) {
      case Kind::Local: {
        Facts& facts = facts_[var_of(e)];
        if (facts.becomes_join) return jump(var_of(e), {}, next);
        if (facts.pending == nullptr && facts.alias == nullptr) return finish(e, next);
        e = facts.pending != nullptr ? std::exchange(facts.pending, nullptr) : facts.alias;
        break;
      }
      case Kind::Ref: {
        const Global* global = global_of(e);
        // In Cedille output, an identity is shown as one and not under some name that it has.
        const bool is_spelled_out = !machine_ && arity(*global) == 1 && returned_parameter(*global);
        if (!may_inline[global] || !(is_atom(global->body) || is_spelled_out))
          return finish(e, next);
        e = is_spelled_out ? copy(global->body) : global->body;
        break;
      }
      case Kind::Imm: return finish(e, next);
      case Kind::Lam:
        if (next == nullptr || next->step != Step::Apply) return finish(lambda(cast<Lam>(e)), next);
        e = beta(cast<Lam>(e), next);
        break;
      case Kind::App: {
        const App& app = cast<App>(e);
        Var* head = var_of(app.function);
        if (head != nullptr && facts_[head].becomes_join) return jump(head, app.args, next);
        next = push(Step::Apply, e, next);
        e = app.function;
        break;
      }
      case Kind::Let: e = binding(cast<Let>(e), next); break;
      case Kind::Con: return finish(construct(cast<Con>(e)), next);
      case Kind::Case:
      case Kind::Probe:
        next = push(Step::Select, e, next);
        e = scrutinee_of(e);
        break;
      case Kind::Mu:
        if (facts_[cast<Mu>(e).self].uses > 0) return finish(recursion(cast<Mu>(e)), next);
        e = cast<Mu>(e).match;
        break;
      case Kind::Prim: return operation(cast<Prim>(e), next);
      case Kind::Join: e = join_point(cast<Join>(e), next); break;
      case Kind::Jump: return jump(cast<Jump>(e).label, cast<Jump>(e).args, next);
    }
  }
}

Expr* Simplifier::finish(Expr* out, Next next) {
  if (next == nullptr) return out;
  if (next->step == Step::Apply) return call(out, next);
  if (next->step == Step::Select) return select(out, next);
  const Let& let = cast<Let>(next->shared ? copy(next->node) : next->node);
  define_strict(let.var, out);
  return simplify(let.body, next->next);
}

Simplifier::Next Simplifier::push(Step step, Expr* node, Next next, bool shared) {
  return &continuations_.emplace_back(Continuation{step, node, next, shared});
}

Expr* Simplifier::close(Mark mark, Expr* tail) {
  for (; assumptions_.size() > mark.assumptions; assumptions_.pop_back()) {
    assumptions_.back().facts->alias = assumptions_.back().alias;
    assumptions_.back().facts->value = assumptions_.back().value;
  }
  for (; block_.size() > mark.bindings; block_.pop_back()) {
    auto* let = as<Let>(block_.back());
    if (let != nullptr && var_of(tail) == let->var) {
      tail = let->value;  // This is what keeps a tail call in tail position.
    } else {
      (let != nullptr ? let->body : cast<Join>(block_.back()).body) = tail;
      tail = block_.back();
    }
  }
  anchored_ = mark.anchored;
  return tail;
}

Expr* Simplifier::block(Expr* e, Next next) {
  const Mark mark = open();
  return close(mark, simplify(e, next));
}

void Simplifier::emit(Expr* binding, bool anchored) {
  block_.push_back(binding);
  if (anchored) anchored_ = block_.size();
}

// The facts of a variable, to be changed for the rest of the current block only.
Facts& Simplifier::assume(const Var* var) {
  Facts& facts = facts_[var];
  assumptions_.push_back({&facts, facts.alias, facts.value});
  return facts;
}

Var* Simplifier::fresh(std::string_view name, Rep rep) {
  Var* var = program_.var(name, rep);
  facts_.add(var).uses = 2;
  return var;
}

// Output made into input again.
Expr* Simplifier::copy(const Expr* out) {
  Expr* result = clone(program_, out);
  facts_.analyse_occurrences(result, machine_);
  return result;
}

// Simplifies an expression that may never be needed. If it comes to a value with only cheap
// bindings around it, those stay in the current block, so that no thunk is needed.
Expr* Simplifier::delayed(Expr* e) {
  const Mark mark = open();
  Expr* out = simplify(e, nullptr);
  const bool cheap = is_atom(out) || is_value(out);
  return cheap && anchored_ <= mark.bindings ? out : close(mark, out);
}

Expr* Simplifier::atom(Expr* e) {
  const std::string_view name = e->kind == Kind::Local ? var_of(e)->name : "t";
  Expr* out = delayed(e);
  if (is_atom(out)) return out;
  Var* var = fresh(name, Rep::Lazy);
  define(var, out);
  return program_.local(var);
}

std::span<Expr*> Simplifier::atoms(std::span<Expr* const> items) {
  const std::span<Expr*> result = program_.array<Expr*>(items.size());
  for (size_t i = 0; i < items.size(); ++i) result[i] = atom(items[i]);
  return result;
}

// Returns what to simplify next.
Expr* Simplifier::binding(Let& let, Next& next) {
  Facts& facts = facts_[let.var];
  if (facts.uses == 0) return let.body;
  if (facts.becomes_join) {
    changed_ = true;
    let.var->rep = Rep::Lazy;
    const auto* lam = as<Lam>(let.value);
    return program_.make<Join>({}, let.var, lam != nullptr ? lam->params : std::span<Var*>{},
                               lam != nullptr ? lam->body : let.value, let.body);
  }
  Expr* value = let.value;
  while (value->kind == Kind::Local && facts_[var_of(value)].pending != nullptr) {
    value = std::exchange(facts_[var_of(value)].pending, nullptr);
  }
  const bool lazy = let.var->rep == Rep::Lazy;
  const bool repeats_no_work = !facts.under_lambda || value->kind == Kind::Lam;
  if (facts.uses == 1 && (lazy ? repeats_no_work : begins_with(let.body, let.var))) {
    facts.pending = value;
  } else if (lazy) {
    define(let.var, delayed(value));
  } else {
    next = push(Step::Bind, &let, next);
    return value;
  }
  return let.body;
}

void Simplifier::define(Var* var, Expr* out) {
  Facts& facts = facts_[var];
  if (is_atom(out)) {
    facts.alias = out;
    return;
  }
  var->rep = Rep::Lazy;
  if (is_value(out)) {
    facts.value = out;
  }
  emit(let(program_, var, out, nullptr), false);
}

void Simplifier::define_strict(Var* var, Expr* out) {
  if (is_evaluated(out)) {
    define(var, out);
    return;
  }
  if (out->kind == Kind::Prim) facts_[var].value = out;
  emit(let(program_, var, out, nullptr), true);
  if (const Var* source = var_of(out)) {
    assume(source).alias = program_.local(var);
    facts_[var].whole = facts_[source].whole;
  }
}

// An atom that holds the evaluated form of `out`.
Expr* Simplifier::forced(Expr* out) {
  if (is_atom(out) && is_evaluated(out)) return out;
  Var* var = fresh(out->kind == Kind::Local ? var_of(out)->name : "t", Rep::Value);
  define_strict(var, out);
  return program_.local(var);
}

// Whether evaluating `out` would do nothing.
bool Simplifier::is_evaluated(const Expr* out) {
  if (const Var* var = var_of(out)) return var->rep != Rep::Lazy || facts_[var].value != nullptr;
  return out->kind == Kind::Imm || is_value(out->kind == Kind::Ref ? global_of(out)->body : out);
}

// The λ, constructor, immediate, partial application or global function that `out` is, or null.
Expr* Simplifier::known(Expr* out) {
  if (const Var* var = var_of(out)) {
    Expr* value = facts_[var].value;
    return value != nullptr && value->kind != Kind::Prim ? value : nullptr;
  }
  if (const Global* global = global_of(out)) {
    return arity(*global) > 0 ? out : constant_value(*global);
  }
  return out->kind == Kind::Imm || is_value(out) ? out : nullptr;
}

// What the input `e` stands for, if it is a variable that will be replaced, and else `e`.
Expr* Simplifier::resolve(Expr* e) {
  while (const Var* var = var_of(e)) {
    const Facts& facts = facts_[var];
    if (facts.pending == nullptr && facts.alias == nullptr) break;
    e = facts.pending != nullptr ? facts.pending : facts.alias;
  }
  return e;
}

// A guess at what `known` will say once the input `e` has been simplified.
Expr* Simplifier::peek(Expr* e) {
  for (int steps = 0; steps < 16; ++steps) {
    if (const auto* let = as<Let>(e)) {
      e = let->body;
    } else if (const Var* var = var_of(e); var != nullptr && facts_[var].pending != nullptr) {
      e = facts_[var].pending;
    } else if (var != nullptr && facts_[var].alias != nullptr) {
      e = facts_[var].alias;
    } else {
      break;
    }
  }
  return known(e);
}

}  // namespace cedc::ir
