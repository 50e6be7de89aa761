// The rules for types and kinds.
#include "verify/rules.h"

namespace cedc::verify {

// T ⇒ J    J ≡ K  ⊢  T ⇐ K      in a guide, the types of term variables in J and K are ignored
Rules::Typed Rules::type(const Expr& expr, Term expected) {
  budget_.step();
  const Typed found = kinded(expr);
  if (expected == nullptr) return found;
  if (in_guide_ ? conversion_.same_outline(found.type, expected)
                : conversion_.equal(found.type, expected)) {
    return {found.term, expected};
  }
  throw Refusal{expr.offset, "this type does not have the kind that is expected"};
}

Rules::Typed Rules::kinded(const Expr& expr) {
  switch (expr.form) {
    case Form::kName: return reference(expr);
    case Form::kApply: return type_application(expr);
    case Form::kLet: return let(expr, nullptr);
    // t and u are scoped  ⊢  {t ≃ u} ⇒ ★
    case Form::kEquation: {
      const Term left = scoped(*expr.a);
      return {terms_.make(Tag::kEquation, left, scoped(*expr.b)), terms_.star()};
    }
    // x : A ⊢ T ⇒ K  ⊢  λ x : A. T ⇒ Π x : A. K
    case Form::kLambda: {
      const Symbol& variable = declare(expr.name, *expr.a);
      const Typed body = type(*expr.b, nullptr);
      forget();
      return {terms_.bind(Tag::kTypeLambda, variable, body.term),
              terms_.bind(Tag::kPi, variable, body.type)};
    }
    default: return {quantifier(expr), terms_.star()};
  }
}

// What may follow the colon of a binder: a kind, or a type of kind ★.
Term Rules::classifier(const Expr& expr) {
  return expr.sort == Sort::kKind ? kind(expr) : type(expr, terms_.star()).term;
}

// ★, a Π into a kind, or a named kind with all of its arguments.
Term Rules::kind(const Expr& expr) {
  budget_.step();
  if (expr.form == Form::kStar) return terms_.star();
  if (expr.form == Form::kPi) return quantifier(expr);
  return type(expr, terms_.star()).term;  // A named kind is classified by `Π parameters. ★`.
}

// A ⇐ ★    x : A ⊢ T ⇐ ★  ⊢  Π x : A. T,  ∀ x : A. T,  ι x : A. T ⇒ ★
// X : K ⊢ T ⇐ ★           ⊢  ∀ X : K. T ⇒ ★      and the Π of kinds binds a term or a type
Term Rules::quantifier(const Expr& expr) {
  const Tag tag = expr.form == Form::kIota     ? Tag::kIota
                  : expr.mode == Mode::kErased ? Tag::kAll
                                               : Tag::kPi;
  if (expr.a->sort == Sort::kKind && expr.sort == Sort::kType && tag != Tag::kAll) {
    throw Refusal{expr.offset, "in a type, only `∀` binds a type"};
  }
  const Symbol& variable = declare(expr.name, *expr.a);
  const Term body = classifier(*expr.b);
  forget();
  return terms_.bind(tag, variable, body);
}

// T ⇒ Π x : A. K    u ⇐ A  ⊢  T u ⇒ K[u]      and likewise with ·U
Rules::Typed Rules::type_application(const Expr& expr) {
  const Typed family = type(*expr.a, nullptr);
  const Term binder = conversion_.head_normal(family.type);
  if (binder->tag != Tag::kPi || mode_of(binder) != expr.mode) {
    throw Refusal{expr.offset, "the type takes no such argument"};
  }
  const Term argument = expr.mode == Mode::kType ? type(*expr.b, binder->left).term
                        : in_guide_              ? scoped(*expr.b)
                                                 : term(*expr.b, binder->left).term;
  return {terms_.apply(family.term, argument, expr.mode == Mode::kType),
          terms_.instantiate(binder, argument)};
}

}  // namespace cedc::verify
