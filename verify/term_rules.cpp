// The rules for terms, other than proofs of equations and matches.
#include "verify/rules.h"

namespace cedc::verify {

Rules::Typed Rules::term(const Expr& expr, Term expected) {
  budget_.step();
  switch (expr.form) {
    case Form::kLambda: return lambda(expr, expected);
    case Form::kLet: return let(expr, expected);
    case Form::kOpen:
    case Form::kClose: return open(expr, expected);
    case Form::kPair: return pair(expr, expected);
    case Form::kBeta: return beta(expr, expected);
    case Form::kSymmetry: return symmetry(expr, expected);
    case Form::kRho: return rho(expr, expected);
    case Form::kPhi: return phi(expr, expected);
    case Form::kDelta: return delta(expr, expected);
    default: return conclude(expr, synthesise(expr), expected);
  }
}

// The forms that have no use for an expected type.
Rules::Typed Rules::synthesise(const Expr& expr) {
  switch (expr.form) {
    case Form::kName: return reference(expr);
    case Form::kApply: return application(expr);
    case Form::kFirst:
    case Form::kSecond: return projection(expr);
    case Form::kChi: return annotation(expr);
    default: return match(expr);
  }
}

// t ⇒ S    S ≡ T  ⊢  t ⇐ T
Rules::Typed Rules::conclude(const Expr& expr, Typed found, Term expected) {
  if (expected == nullptr) return found;
  if (conversion_.equal(found.type, expected)) return {found.term, expected};
  throw Refusal{expr.offset, "this term does not have the type that is expected"};
}

// The head normal form of a type, which must have this tag.
Term Rules::shaped(const Expr& expr, Term type, Tag tag, const char* reason) {
  type = conversion_.head_normal(type);
  if (type->tag != tag) throw Refusal{expr.offset, reason};
  return type;
}

// x : A ⊢ t : T             ⊢  λ x : A. t : Π x : A. T
// x : A ⊢ t : T    x ∉ |t|  ⊢  Λ x : A. t : ∀ x : A. T
Rules::Typed Rules::lambda(const Expr& expr, Term expected) {
  const Tag tag = expr.mode == Mode::kErased ? Tag::kAll : Tag::kPi;
  if (expected == nullptr && expr.a == nullptr) {
    throw Refusal{expr.offset, "the variable needs a classifier, since no type is expected"};
  }
  const Term goal = expected == nullptr
                        ? nullptr
                        : shaped(expr, expected, tag, "the expected type has no such binder");
  const Symbol& variable =
      expr.a != nullptr ? declare(expr.name, *expr.a) : declare(expr.name, terms_.local(goal));
  if (variable.sort == Sort::kType && tag == Tag::kPi) {
    throw Refusal{expr.offset, "only `Λ` binds a type"};
  }
  if (goal != nullptr && ((goal->number != 0) != (variable.sort == Sort::kType) ||
                          !conversion_.equal(variable.classifier, goal->left))) {
    throw Refusal{expr.offset, "the variable does not have the classifier that is expected"};
  }
  const Typed body =
      term(*expr.b, goal != nullptr ? terms_.instantiate(goal, variable.term) : nullptr);
  forget();
  if (tag == Tag::kAll) require_vanished(variable, body.term, expr.offset);
  return {tag == Tag::kAll ? body.term : terms_.bind(Tag::kLambda, variable, body.term),
          goal != nullptr ? expected : terms_.bind(tag, variable, body.type)};
}

// t ⇒ Π x : A. T    u ⇐ A  ⊢  t u ⇒ T[u]      and likewise ∀ with -u and ·U
Rules::Typed Rules::application(const Expr& expr) {
  const Typed function = term(*expr.a, nullptr);
  const Term binder = conversion_.head_normal(function.type);
  if ((binder->tag != Tag::kPi && binder->tag != Tag::kAll) || mode_of(binder) != expr.mode) {
    throw Refusal{expr.offset, "the function takes no such argument"};
  }
  const Term argument =
      (expr.mode == Mode::kType ? type(*expr.b, binder->left) : term(*expr.b, binder->left)).term;
  return {expr.mode == Mode::kPlain ? terms_.apply(function.term, argument) : function.term,
          terms_.instantiate(binder, argument)};
}

// u ⇐ A    x = u : A ⊢ t : T  ⊢  [x : A = u] - t : T[u]      with braces, also x ∉ |t|
// The body may be a type.
Rules::Typed Rules::let(const Expr& expr, Term expected) {
  const Typed value = defined_value(expr.a, *expr.b);
  Symbol& variable = declare(expr.name, terms_.local(expr.b->sort, value.type));
  variable.definition = value.term;
  const Typed body = expr.sort == Sort::kType ? type(*expr.c, expected) : term(*expr.c, expected);
  forget();
  if (expr.mode == Mode::kErased) require_vanished(variable, body.term, expr.offset);
  return {under_let(variable, body.term), under_let(variable, body.type)};
}

// What follows the name in a definition. `stated` may be null.
Rules::Typed Rules::defined_value(const Expr* stated, const Expr& value) {
  const Term expected = stated != nullptr ? classifier(*stated) : nullptr;
  if (value.sort == Sort::kType) return type(value, expected);
  return in_guide_ ? Typed{scoped(value), nullptr} : term(value, expected);
}

// t : T where d unfolds  ⊢  open d - t : T      and `close` where it does not
Rules::Typed Rules::open(const Expr& expr, Term expected) {
  Symbol& symbol = find(expr.name, expr.offset);
  if (symbol.definition == nullptr) throw Refusal{expr.offset, "that name has no definition"};
  const bool before = conversion_.set_opaque(symbol, expr.form == Form::kClose);
  const Typed body = term(*expr.a, expected);
  conversion_.set_opaque(symbol, before);
  return body;
}

// t ⇐ A    u ⇐ B[t]    |t| ≡ |u|  ⊢  [t, u] ⇐ ι x : A. B      with `@ x. B` it synthesises
Rules::Typed Rules::pair(const Expr& expr, Term expected) {
  if (expected == nullptr && expr.c == nullptr) {
    throw Refusal{expr.offset, "the pair needs a guide, since no type is expected"};
  }
  Term iota = expected == nullptr
                  ? nullptr
                  : shaped(expr, expected, Tag::kIota, "the expected type is no intersection");
  const Typed first = term(*expr.a, iota != nullptr ? iota->left : nullptr);
  if (expr.c != nullptr) {
    const Symbol& variable = declare(expr.name, terms_.local(Sort::kTerm, first.type));
    iota = terms_.bind(Tag::kIota, variable, classifier(*expr.c));
    forget();
  }
  const Typed second = term(*expr.b, terms_.instantiate(iota, first.term));
  if (!conversion_.equal(first.term, second.term)) {
    throw Refusal{expr.offset, "the parts of the pair are not convertible"};
  }
  return conclude(expr, {first.term, iota}, expected);
}

// t ⇒ ι x : A. B  ⊢  t.1 ⇒ A    t.2 ⇒ B[t]
Rules::Typed Rules::projection(const Expr& expr) {
  const Typed whole = term(*expr.a, nullptr);
  const Term iota = shaped(expr, whole.type, Tag::kIota, "only an intersection has parts");
  return {whole.term,
          expr.form == Form::kFirst ? iota->left : terms_.instantiate(iota, whole.term)};
}

// t ⇐ T  ⊢  χ T - t ⇒ T
Rules::Typed Rules::annotation(const Expr& expr) { return defined_value(expr.a, *expr.b); }

}  // namespace cedc::verify
