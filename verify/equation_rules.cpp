// The rules that prove and use equations, whose sides need no types.
#include "verify/rules.h"

namespace cedc::verify {

// The erasure of a pure term, whose names must be in scope.
Term Rules::scoped(const Expr& expr) {
  budget_.step();
  switch (expr.form) {
    case Form::kName: return reference(expr).term;
    case Form::kApply: {
      const Term function = scoped(*expr.a);
      return terms_.apply(function, scoped(*expr.b));
    }
    case Form::kLambda: {
      const Symbol& variable = declare(expr.name, terms_.local());
      const Term body = scoped(*expr.b);
      forget();
      return terms_.bind(Tag::kLambda, variable, body);
    }
    case Form::kLet: {
      const Term value = scoped(*expr.b);
      Symbol& variable = declare(expr.name, terms_.local());
      variable.definition = value;
      const Term body = scoped(*expr.c);
      forget();
      return under_let(variable, body);
    }
    default: return scoped_match(expr);
  }
}

Term Rules::equation(const Expr& expr, Term type) {
  return shaped(expr, type, Tag::kEquation, "the type here is no equation");
}

// |t| ≡ |u|    v is scoped  ⊢  β{|v|} ⇐ {t ≃ u}      β<t> ⇒ {t ≃ t}
Rules::Typed Rules::beta(const Expr& expr, Term expected) {
  const Term erasure = expr.b != nullptr ? scoped(*expr.b) : terms_.identity();
  if (expr.a != nullptr) {
    const Term side = scoped(*expr.a);
    return conclude(expr, {erasure, terms_.make(Tag::kEquation, side, side)}, expected);
  }
  if (expected == nullptr) throw Refusal{expr.offset, "`β` needs `<t>`, since no type is expected"};
  const Term goal = equation(expr, expected);
  if (!conversion_.equal(goal->left, goal->right)) {
    throw Refusal{expr.offset, "the sides of the equation are not convertible"};
  }
  return {erasure, expected};
}

// q : {t ≃ u}  ⊢  ς q : {u ≃ t}
Rules::Typed Rules::symmetry(const Expr& expr, Term expected) {
  const auto turned = [&](Term type) {
    const Term sides = equation(expr, type);
    return terms_.make(Tag::kEquation, sides->right, sides->left);
  };
  if (expected != nullptr) return {term(*expr.a, turned(expected)).term, expected};
  const Typed proof = term(*expr.a, nullptr);
  return {proof.term, turned(proof.type)};
}

// q ⇒ {a ≃ b}    t ⇐ T[b]  ⊢  ρ q @ x. T - t ⇐ T[a]
// q ⇒ {a ≃ b}    t ⇒ T[b]  ⊢  ρ q @ x. T - t ⇒ T[a]
Rules::Typed Rules::rho(const Expr& expr, Term expected) {
  const Term sides = equation(*expr.a, term(*expr.a, nullptr).type);
  const Symbol& variable = declare(expr.name, terms_.local());
  in_guide_ = true;
  const Term guide = terms_.bind(Tag::kLambda, variable, classifier(*expr.b));
  in_guide_ = false;
  forget();
  const Term before = terms_.instantiate(guide, sides->left);
  const Term after = terms_.instantiate(guide, sides->right);
  const Typed body =
      expected != nullptr ? term(*expr.c, after) : conclude(*expr.c, term(*expr.c, nullptr), after);
  return conclude(expr, {body.term, before}, expected);
}

// t : T    u is scoped    q ⇐ {t ≃ u}  ⊢  φ q - t {|u|} : T
Rules::Typed Rules::phi(const Expr& expr, Term expected) {
  const Typed typed = term(*expr.b, expected);
  const Term erasure = scoped(*expr.c);
  term(*expr.a, terms_.make(Tag::kEquation, typed.term, erasure));
  return {erasure, typed.type};
}

// q ⇒ {t ≃ u}    t and u are separable  ⊢  δ T - q ⇒ T      without T: the goal, or ∀ X : ★. X
Rules::Typed Rules::delta(const Expr& expr, Term expected) {
  const Term sides = equation(*expr.b, term(*expr.b, nullptr).type);
  if (!conversion_.separable(sides->left, sides->right)) {
    throw Refusal{expr.offset, "the sides of the equation are not separable"};
  }
  Term type = expr.a != nullptr ? classifier(*expr.a) : expected;
  if (type == nullptr) type = terms_.make(Tag::kAll, terms_.star(), terms_.make(Tag::kBound), 1);
  return conclude(expr, {terms_.identity(), type}, expected);
}

}  // namespace cedc::verify
