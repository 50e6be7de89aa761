// Generic traversals of the IR, so that a pass spells out only the nodes it cares about.
#pragma once

#include "erase/ir/ir.h"

namespace cedc::ir {

// Calls visit(Expr*& child, bool is_tail) on each direct subexpression, in source order. A tail
// child is one whose value is the value of `e`.
template <class Visit>
void for_each_slot(Expr* e, Visit&& visit) {
  auto each = [&](std::span<Expr*> items) {
    for (Expr*& item : items) visit(item, false);
  };
  switch (e->kind) {
    case Kind::Local:
    case Kind::Ref:
    case Kind::Imm: return;
    case Kind::Lam: visit(cast<Lam>(e).body, false); return;
    case Kind::App:
      visit(cast<App>(e).function, false);
      each(cast<App>(e).args);
      return;
    case Kind::Let: {
      Let& let = cast<Let>(e);
      visit(let.value, false);
      if (let.attempt != nullptr) visit(let.attempt, false);
      visit(let.body, true);
      return;
    }
    case Kind::Con: each(cast<Con>(e).fields); return;
    case Kind::Case:
      visit(cast<Case>(e).scrutinee, false);
      for (Arm& arm : cast<Case>(e).arms) visit(arm.body, true);
      return;
    case Kind::Mu:
      visit(cast<Mu>(e).match->scrutinee, false);
      for (Arm& arm : cast<Mu>(e).match->arms) visit(arm.body, false);
      return;
    case Kind::Prim: each(cast<Prim>(e).operands); return;
    case Kind::Probe:
      visit(cast<Probe>(e).scrutinee, false);
      for (ProbeArm& arm : cast<Probe>(e).arms) visit(arm.body, true);
      visit(cast<Probe>(e).fallback, true);
      return;
    case Kind::Join:
      visit(cast<Join>(e).handler, true);
      visit(cast<Join>(e).body, true);
      return;
    case Kind::Jump: each(cast<Jump>(e).args); return;
  }
}

// Calls visit(Expr*& child) on each direct subexpression.
template <class Visit>
void for_each_child(Expr* e, Visit&& visit) {
  for_each_slot(e, [&](Expr*& child, bool) { visit(child); });
}

// Calls visit(Var*) on each variable and label that `e` itself binds.
template <class Visit>
void for_each_binder(const Expr* e, Visit&& visit) {
  auto each = [&](std::span<Var*> vars) {
    for (Var* var : vars) visit(var);
  };
  if (const auto* lam = as<Lam>(e)) {
    each(lam->params);
  } else if (const auto* let = as<Let>(e)) {
    visit(let->var);
  } else if (const auto* match = as<Case>(e)) {
    for (const Arm& arm : match->arms) each(arm.fields);
  } else if (const auto* mu = as<Mu>(e)) {
    visit(mu->self);
    for (const Arm& arm : mu->match->arms) each(arm.fields);
  } else if (const auto* probe = as<Probe>(e)) {
    for (const ProbeArm& arm : probe->arms) each(arm.fields);
  } else if (const auto* join = as<Join>(e)) {
    visit(join->label);
    each(join->params);
  }
}

// Calls visit(Expr*) on `e` and everything below it, parents first.
template <class Visit>
void for_each_node(Expr* e, Visit&& visit) {
  visit(e);
  for_each_child(e, [&](Expr* child) { for_each_node(child, visit); });
}

// Calls visit(Expr*&) on each expression in a tail of `e` that gives the value itself.
template <class Visit>
void for_each_result(Expr*& e, Visit&& visit) {
  const Kind kind = e->kind;
  if (kind == Kind::Let || kind == Kind::Case || kind == Kind::Probe || kind == Kind::Join) {
    for_each_slot(e, [&](Expr*& child, bool is_tail) {
      if (is_tail) for_each_result(child, visit);
    });
  } else if (kind != Kind::Jump) {
    visit(e);
  }
}

// Calls visit(Global*) for each mention of a global in `e`.
template <class Visit>
void for_each_global(Expr* e, Visit&& visit) {
  for_each_node(e, [&](Expr* node) {
    if (auto* ref = as<Ref>(node)) visit(ref->global);
    if (auto* probe = as<Probe>(node)) {
      for (const ProbeArm& arm : probe->arms) visit(arm.function);
    }
  });
}

inline Var* var_of(const Expr* e) { return e->kind == Kind::Local ? cast<Local>(e).var : nullptr; }

inline Global* global_of(const Expr* e) {
  return e->kind == Kind::Ref ? cast<Ref>(e).global : nullptr;
}

// The global that `e` applies, to however many arguments, or null.
inline Global* head_of(const Expr* e) {
  return e->kind == Kind::App ? global_of(cast<App>(e).function) : nullptr;
}

inline bool is_partial(const Expr* e) {
  const Global* head = head_of(e);
  return head != nullptr && cast<App>(e).args.size() < arity(*head);
}

// The global function that `e` calls with at least all its arguments, or null.
inline Global* callee_of(const Expr* e) {
  Global* head = head_of(e);
  return head != nullptr && arity(*head) > 0 && !is_partial(e) ? head : nullptr;
}

// Likewise with exactly its arguments.
inline Global* exact_callee_of(const Expr* e) {
  Global* head = head_of(e);
  return head != nullptr && cast<App>(e).args.size() == arity(*head) ? head : nullptr;
}

// Whether `e` only builds an object: a λ, a constructor or a partial application.
inline bool is_value(const Expr* e) {
  return e->kind == Kind::Lam || e->kind == Kind::Con || is_partial(e);
}

// Whether the binding makes a thunk.
inline bool is_delayed(const Let& let) {
  return let.var->rep == Rep::Lazy && !is_atom(let.value) && !is_value(let.value);
}

// The scrutinee of a Case or a Probe.
inline Expr*& scrutinee_of(Expr* e) {
  return e->kind == Kind::Case ? cast<Case>(e).scrutinee : cast<Probe>(e).scrutinee;
}

inline bool is_match(const Expr* e) { return e->kind == Kind::Case || e->kind == Kind::Probe; }

inline std::span<Var*> params_of(const Global& global) {
  const auto* lam = as<Lam>(global.body);
  return lam != nullptr ? lam->params : std::span<Var*>{};
}

// What a global computes once it has all its arguments.
inline Expr*& code_of(Global& global) {
  auto* lam = as<Lam>(global.body);
  return lam != nullptr ? lam->body : global.body;
}

}  // namespace cedc::ir
