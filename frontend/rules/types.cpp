// The rules for types and kinds.
#include "frontend/extensions/extensions.h"
#include "frontend/kernel/conversion.h"
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;
using ast::ArgMode;
using ast::Sort;

Checker::Typed Checker::type(const ast::Expr& expr, Value* expected) {
  faults_.at(expr.span);
  evaluator_.descend();
  Typed found{nullptr, evaluator_.star()};
  switch (expr.tag) {
    case ast::Tag::kTypeVar:
      found = reference(expr.as<ast::Var>().name, expr.span, Sort::kType, true);
      break;
    case ast::Tag::kPi:
    case ast::Tag::kIota: found.term = quantifier(expr.as<ast::Binder>()); break;
    case ast::Tag::kTypeApp: {
      const auto& app = expr.as<ast::App>();
      found = apply_type(type(*app.head, nullptr), app.head->span, app.args);
      break;
    }
    // The sides need no types: an equation is about untyped terms.
    case ast::Tag::kEquation: {
      const Term* left = side(*expr.as<ast::Equation>().left);
      found.term = build_.equation(left, side(*expr.as<ast::Equation>().right));
      break;
    }
    case ast::Tag::kTypeLambda: return type_lambda(expr.as<ast::Binder>(), expected);
    case ast::Tag::kTypeLet: return type_let(expr.as<ast::Let>(), expected);
    default: return hole(expr.span, expected, Sort::kType);
  }
  if (expected != nullptr) require_kind(expr.span, found.type, expected);
  return found;
}

void Checker::require_kind(Span span, Value* found, Value* expected) {
  if (found == expected) return;
  if (in_guide_ ? !same_arity(evaluator_, found, expected)
                : !convertible(evaluator_, found, expected)) {
    faults_.mismatch(span, Sort::kType, expected, found);
  }
}

const Term* Checker::kind(const ast::Expr& expr) {
  evaluator_.descend();
  if (expr.tag == ast::Tag::kStar) return Builder::star();
  if (expr.tag == ast::Tag::kKindPi) return quantifier(expr.as<ast::Binder>());
  const auto& use = expr.as<ast::KindVar>();
  const Typed applied =
      apply_type(reference(use.name.id, use.name.span, Sort::kKind, true), use.name.span, use.args);
  Value* rest = evaluator_.weak(applied.type);
  if (rest->form == Form::kPi) faults_.missing_argument(expr.span, *rest->as<Closure>());
  // A name with open parameters is a λ, which no kind can be written with.
  const Term* head = applied.term;
  while (head->tag == Tag::kApp) head = head->as<App>().function;
  if (head->tag == Tag::kTypeLambda && notes_.enabled())
    return notes_.inferred(value(applied.term)).term;
  return applied.term;
}

// What may follow the colon of a binder: a kind, or a type of kind ★.
const Term* Checker::classifier(const ast::Expr& expr) {
  return expr.sort() == Sort::kKind ? kind(expr) : type(expr, evaluator_.star()).term;
}

const Term* Checker::term_in_type(const ast::Expr& expr, Value* expected) {
  return in_guide_ ? side(expr) : erased([&] { return term(expr, expected).term; });
}

// A side of an equation, or another term that is only ever compared.
const Term* Checker::side(const ast::Expr& expr) {
  const bool outer = std::exchange(in_equation_, true);
  const Term* term = erased([&] { return scoped(expr); });
  in_equation_ = outer;
  return notes_.add(Remark::kUntyped, term);
}

// x : A ⊢ T ⇐ ★  ⊢  Π x : A. T ⇒ ★      and the same for ∀, for ι and for the Π of kinds
const Term* Checker::quantifier(const ast::Binder& binder) {
  const bool is_type = binder.classifier->sort() == Sort::kKind;
  const bool of_kind = binder.tag == ast::Tag::kKindPi;
  if (is_type && !of_kind && !binder.erased) faults_.unerased_type(binder);
  const Term* domain = classifier(*binder.classifier);
  declare(binder.name, value(domain), is_type, false);
  const Term* body = classifier(*binder.body);
  context_.pop();
  const Tag tag = binder.tag == ast::Tag::kIota ? Tag::kIota : Tag::kPi;
  return build_.node<Binder>({tag, binder.erased && !of_kind, is_type}, binder.name.id, domain,
                             body);
}

// x : A ⊢ T : K  ⊢  λ x : A. T : Π x : A. K
Checker::Typed Checker::type_lambda(const ast::Binder& lambda, Value* expected) {
  const bool is_type = lambda.classifier->sort() == Sort::kKind;
  const Term* domain = classifier(*lambda.classifier);
  Value* stated = value(domain);
  Value* shape = expected != nullptr && !in_guide_ ? evaluator_.whnf(expected) : nullptr;
  const Closure* pi = shape != nullptr && shape->form == Form::kPi ? shape->as<Closure>() : nullptr;
  if (pi != nullptr && (pi->on_type != is_type || !convertible(evaluator_, stated, pi->domain))) {
    faults_.wrong_annotation(lambda.classifier->span, pi->domain, pi->on_type, stated, is_type);
  }
  Variable* variable = declare(lambda.name, stated, is_type, false);
  const Typed body =
      type(*lambda.body, pi != nullptr ? evaluator_.instantiate(pi, variable) : nullptr);
  context_.pop();
  const Term* term =
      build_.node<Binder>({Tag::kTypeLambda, false, is_type}, lambda.name.id, domain, body.term);
  if (pi != nullptr) return {term, expected};
  Value* found = abstract(evaluator_, Tag::kPi, {&variable, 1}, body.type, true);
  if (expected != nullptr) require_kind(lambda.span, found, expected);
  return {term, found};
}

Checker::Typed Checker::type_let(const ast::Let& let, Value* expected) {
  const bool is_type = let.definition.value->sort() == Sort::kType;
  const Bound bound = erased([&] { return bind_let(let, is_type || !in_guide_); });
  const Typed body = type(*let.body, expected);
  context_.locals().back().variable->transient = true;
  context_.pop();
  const Term* term = build_.node<Let>({.tag = Tag::kLet, .on_type = is_type},
                                      let.definition.name.id, bound.value, body.term);
  return {notes_.add(Remark::kLetClassifier, term, {Notes::type(bound.classifier)}), body.type};
}

// T ⇒ Π x : A. K    u ⇐ A  ⊢  T u ⇒ K[u]      and the same for `·U`
Checker::Typed Checker::apply_type(Typed head, Span head_span, std::span<const ast::Arg> args) {
  for (const ast::Arg& arg : args) {
    Value* shape = evaluator_.whnf(head.type);
    if (shape->form != Form::kPi) faults_.extra_argument(arg, head_span, head.type, Sort::kType);
    const auto* pi = shape->as<Closure>();
    const ArgMode mode = pi->on_type ? ArgMode::kType : ArgMode::kRelevant;
    if (arg.mode != mode) faults_.wrong_argument(arg, mode, pi->domain);
    const Term* given =
        pi->on_type ? type(*arg.value, pi->domain).term : term_in_type(*arg.value, pi->domain);
    if (!pi->on_type && !in_guide_) given = notes_.ascribed_here(given, pi->domain);
    head = {build_.app(head.term, given, pi->on_type), evaluator_.instantiate(pi, value(given))};
    head_span = head_span.to(arg.span);
  }
  return head;
}

// The guide of a ρ, under its variable. Its terms are only scoped, since the two sides of an
// equation need not have types. Its types must still fit together, or it could fail to normalise.
const Term* Checker::guide(const ast::Guide& guide) {
  declare(guide.name, nullptr, false, false);
  in_guide_ = true;
  const Term* family = type(*guide.type, evaluator_.star()).term;
  in_guide_ = false;
  context_.pop();
  return family;
}

}  // namespace cedc
