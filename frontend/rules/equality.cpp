// The rules that prove and use equations.
#include "frontend/inference/motives.h"
#include "frontend/inference/rewriting.h"
#include "frontend/kernel/conversion.h"
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;

namespace {

// Marks the matches that evaluating a term may begin with, where nothing says that it has a value.
const Term* sticking(const Builder& build, const Term* term) {
  if (term->tag == Tag::kLet) {
    const auto& let = term->as<Let>();
    return build.node<Let>(let, let.name, sticking(build, let.value), sticking(build, let.body));
  }
  if (term->tag != Tag::kMatch) return term;
  const auto& match = term->as<Match>();
  return build.node<Match>(match, match.recursion, match.scrutinee, match.cases, true);
}

}  // namespace

Sides* Checker::equation_of(Value* type, Span span, std::string_view who, bool is_goal) {
  Value* shape = evaluator_.whnf(type);
  if (shape->form != Form::kEquation) faults_.wrong_form(span, who, "an equation", type, is_goal);
  return shape->as<Sides>();
}

// |t| ≡ |u|  ⊢  β{|v|} ⇐ {t ≃ u}
Checker::Typed Checker::beta(const ast::Beta& beta, Value* expected) {
  Value* type = expected;
  if (expected != nullptr) {
    const Sides* sides = equation_of(expected, beta.span, "`β`", true);
    if (!convertible(evaluator_, sides->left, sides->right)) {
      faults_.not_equal(beta.span, "the sides of this equation", sides->left, sides->right);
    }
  }
  const Term* stated = beta.subject != nullptr ? side(*beta.subject) : nullptr;
  if (stated != nullptr) {
    Value* subject = value(stated);
    type = conclude(beta.span, {nullptr, evaluator_.equation(subject, subject)}, expected).type;
  }
  if (type == nullptr) faults_.annotation_needed(beta);
  const Term* erasure = beta.erasure != nullptr ? sticking(build_, scoped(*beta.erasure))
                                                : build_.identity(kWildcard, beta.span);
  return {notes_.add(Remark::kBeta, erasure, {Notes::term(stated)}), type};
}

// q : {t ≃ u}  ⊢  ς q : {u ≃ t}
Checker::Typed Checker::symmetry(const ast::Sym& sym, Value* expected) {
  const auto turned = [&](Value* type, Span span) {
    const Sides* sides = equation_of(type, span, "`ς`", expected != nullptr);
    return evaluator_.equation(sides->right, sides->left);
  };
  const Typed proof = term(*sym.proof, expected != nullptr ? turned(expected, sym.span) : nullptr);
  return {notes_.add(Remark::kSymmetry, proof.term),
          expected != nullptr ? expected : turned(proof.type, sym.proof->span)};
}

// q : S    S ≡ T  ⊢  ε q : T      where one of S and T is the other with its sides reduced
Checker::Typed Checker::epsilon(const ast::Epsilon& epsilon, Value* expected) {
  const auto reduced = [&](Value* type, Span span) {
    const Sides* sides = equation_of(type, span, "`ε`", expected != nullptr);
    const auto reduce = [&](Value* value, ast::Side other) {
      if (epsilon.side == other) return value;
      Value* result = head_normal(evaluator_, value, epsilon.minus);
      if (!convertible(evaluator_, value, result)) {
        faults_.not_equal(span, "a side of this equation and its reduct", value, result);
      }
      return result;
    };
    Value* left = reduce(sides->left, ast::Side::kRight);
    return evaluator_.equation(left, reduce(sides->right, ast::Side::kLeft));
  };
  if (expected != nullptr) {
    return {term(*epsilon.proof, reduced(expected, epsilon.span)).term, expected};
  }
  const Typed proof = term(*epsilon.proof, nullptr);
  return {proof.term, reduced(proof.type, epsilon.proof->span)};
}

// q ⇒ {a ≃ b}    t ⇐ T[b]  ⊢  ρ q @ x. T - t ⇐ T[a]
// q ⇒ {a ≃ b}    t ⇒ T[b]  ⊢  ρ q @ x. T - t ⇒ T[a]
Checker::Typed Checker::rho(const ast::Rho& rho, Value* expected) {
  const Typed proof = erased([&] { return term(*rho.proof, nullptr); });
  const Sides* sides = equation_of(proof.type, rho.proof->span, "`ρ`", false);
  Notes::Part guide;
  const Typed body = term(
      *rho.body,
      expected == nullptr ? nullptr : transport(rho, expected, sides->left, sides->right, guide));
  Value* type =
      expected != nullptr ? expected : transport(rho, body.type, sides->right, sides->left, guide);
  return {notes_.add(Remark::kRho, body.term, {Notes::term(proof.term), guide}), type};
}

// T[to], for a guide T, written or found, such that `type` is T[from].
Value* Checker::transport(const ast::Rho& rho, Value* type, Value* from, Value* to,
                          Notes::Part& noted) {
  const Term* family = nullptr;
  const Env* env = context_.env();
  Span span = rho.span.to(rho.proof->span);
  faults_.at(span);
  if (rho.guide.type != nullptr) {
    family = guide(rho.guide);
    span = rho.guide.type->span;
    noted = notes_.guide(rho.guide.name.id, family);
  } else {
    const Rewrite found = find_guide(evaluator_, type, from, rho.plus, rho.occurrences, release());
    if (found.guide == nullptr) faults_.nothing_to_rewrite(rho, from, type, found.matches);
    family = found.guide;
    env = nullptr;
    if (notes_.enabled()) noted = notes_.inferred_guide(family);
  }
  Value* before = evaluator_.delay(family, evaluator_.push(env, from));
  if (!convertible(evaluator_, before, type)) faults_.wrong_guide(span, type, before);
  return evaluator_.delay(family, evaluator_.push(env, to));
}

// t : T    q ⇐ {t ≃ u}  ⊢  φ q - t {|u|} : T
Checker::Typed Checker::phi(const ast::Phi& phi, Value* expected) {
  const Typed typed = erased([&] { return term(*phi.typed, expected); });
  const Term* erasure = scoped(*phi.erasure);
  if (phi.proof->tag == ast::Tag::kDelta) erasure = sticking(build_, erasure);
  Value* claim = evaluator_.equation(value(typed.term), value(erasure));
  const Term* proof = erased([&] { return term(*phi.proof, claim); }).term;
  return {notes_.add(Remark::kPhi, erasure, {Notes::term(proof), Notes::term(typed.term)}),
          typed.type};
}

// q ⇒ {t ≃ u}    |t| and |u| are separable  ⊢  δ T - q ⇒ T
Checker::Typed Checker::delta(const ast::Annotate& delta, Value* expected) {
  const Term* stated = optional_type(delta.type);
  Value* type = stated != nullptr ? value(stated) : expected;
  const Typed proof = erased([&] { return term(*delta.body, nullptr); });
  const Sides* sides = equation_of(proof.type, delta.body->span, "`δ`", false);
  faults_.at(delta.span);
  if (!separable(evaluator_, sides->left, sides->right)) {
    faults_.not_separable(delta.body->span, sides->left, sides->right);
  }
  if (type == nullptr) {
    Variable* any = evaluator_.fresh(bench_.names.intern("X"), evaluator_.star(), true);
    type = abstract(evaluator_, Tag::kPi, {&any, 1}, any);
  }
  const Term* erasure = notes_.add(Remark::kDelta, build_.identity(kWildcard, delta.span),
                                   {Notes::type(stated), Notes::term(proof.term)});
  return conclude(delta.span, {erasure, type}, expected);
}

}  // namespace cedc
