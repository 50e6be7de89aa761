// The rules for terms other than applications, proofs of equations and matches.
// `⇐` checks against a type, `⇒` synthesises one, `≡` is conversion and `|t|` is erasure.
#include "frontend/extensions/extensions.h"
#include "frontend/kernel/conversion.h"
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;
using ast::Sort;

namespace {

// Sets an `opaque` flag for as long as it lives.
class Opacity {
 public:
  Opacity(Workbench& bench, bool& flag, bool opaque)
      : bench_(bench), flag_(flag), before_(std::exchange(flag, opaque)) {
    ++bench_.opacity_changes;
    bench_.evaluator.opacity_changed();
  }
  ~Opacity() {
    flag_ = before_;
    --bench_.opacity_changes;
    bench_.evaluator.opacity_changed();
  }
  Opacity(const Opacity&) = delete;
  Opacity& operator=(const Opacity&) = delete;

 private:
  Workbench& bench_;
  bool& flag_;
  bool before_;
};

}  // namespace

Checker::Typed Checker::term(const ast::Expr& expr, Value* expected) {
  faults_.at(expr.span);
  evaluator_.descend();
  switch (expr.tag) {
    case ast::Tag::kVar: return name(expr, expected);
    case ast::Tag::kLambda: return lambda(expr.as<ast::Binder>(), expected);
    case ast::Tag::kApp: return application(expr.as<ast::App>(), expected);
    case ast::Tag::kLet: return let(expr.as<ast::Let>(), expected);
    case ast::Tag::kOpen: return open(expr.as<ast::Open>(), expected);
    case ast::Tag::kPair:
      if (!Extensions(*this).is_literal(expr, expected))
        return pair(expr.as<ast::Pair>(), expected);
      [[fallthrough]];
    case ast::Tag::kNumeral:
    case ast::Tag::kString:
    case ast::Tag::kList:
      return conclude(expr.span, Extensions(*this).literal(expr, expected), expected);
    case ast::Tag::kProject: return project(expr.as<ast::Project>(), expected);
    case ast::Tag::kBeta: return beta(expr.as<ast::Beta>(), expected);
    case ast::Tag::kRho: return rho(expr.as<ast::Rho>(), expected);
    case ast::Tag::kPhi: return phi(expr.as<ast::Phi>(), expected);
    case ast::Tag::kChi: return annotate(expr.as<ast::Annotate>(), expected);
    case ast::Tag::kDelta: return delta(expr.as<ast::Annotate>(), expected);
    case ast::Tag::kSym: return symmetry(expr.as<ast::Sym>(), expected);
    case ast::Tag::kEpsilon: return epsilon(expr.as<ast::Epsilon>(), expected);
    case ast::Tag::kTheta: return theta(expr.as<ast::Theta>(), expected);
    case ast::Tag::kMatch: return match(expr.as<ast::Match>(), expected);
    default: return hole(expr.span, expected, Sort::kTerm);
  }
}

// t ⇒ S    S ≡ T  ⊢  t ⇐ T
Checker::Typed Checker::conclude(Span span, Typed found, Value* expected) {
  if (expected == nullptr) return found;
  faults_.at(span);
  if (convertible(evaluator_, found.type, expected)) return {found.term, expected};
  const std::optional<Typed> fitted = Extensions(*this).fitted(span, found, expected);
  if (!fitted || !convertible(evaluator_, fitted->type, expected)) {
    faults_.mismatch(span, Sort::kTerm, expected, found.type, would_coerce(found, expected));
  }
  return {fitted->term, expected};
}

// A hole is a fault, but checking goes on, so that each hole shows its goal.
Checker::Typed Checker::hole(Span span, Value* expected, Sort sort) {
  faults_.hole(span, expected, sort);
  return {Builder::hole(), expected != nullptr ? expected : evaluator_.hole()};
}

// x : A ⊢ t ⇐ T               ⊢  λ x. t ⇐ Π x : A. T
// x : A ⊢ t ⇐ T    x ∉ |t|    ⊢  Λ x. t ⇐ ∀ x : A. T
Checker::Typed Checker::lambda(const ast::Binder& lambda, Value* expected) {
  if (expected == nullptr) return annotated_lambdas(lambda);
  Value* shape = evaluator_.whnf(expected);
  if (shape->form != Form::kPi) faults_.unwanted_lambda(lambda, expected);
  const auto* pi = shape->as<Closure>();
  if (pi->erased != lambda.erased) faults_.wrong_binder(lambda, expected, *pi);
  Value* domain = pi->domain;
  const Term* stated = nullptr;
  if (lambda.classifier != nullptr) {
    const bool is_type = lambda.classifier->sort() == Sort::kKind;
    stated = classifier(*lambda.classifier);
    domain = value(stated);
    if (pi->on_type != is_type || !convertible(evaluator_, domain, pi->domain)) {
      faults_.wrong_annotation(lambda.classifier->span, pi->domain, pi->on_type, domain, is_type);
    }
  }
  Variable* variable = declare(lambda.name, domain, pi->on_type, lambda.erased);
  if (variable->name == kWildcard) variable->name = pi->code->name;
  const Term* body = term(*lambda.body, evaluator_.instantiate(pi, variable)).term;
  return {close_lambda(lambda, stated, body), expected};
}

// x : A ⊢ t ⇒ T  ⊢  λ x : A. t ⇒ Π x : A. T      and the same for Λ
// A run of them is abstracted at once, since each abstraction copies the type.
Checker::Typed Checker::annotated_lambdas(const ast::Binder& first) {
  std::vector<const ast::Binder*> lambdas;
  std::vector<const Term*> domains;
  std::vector<Variable*> variables;
  const ast::Expr* body = &first;
  for (; body->tag == ast::Tag::kLambda; body = lambdas.back()->body) {
    const ast::Binder& lambda = *lambdas.emplace_back(&body->as<ast::Binder>());
    if (lambda.classifier == nullptr) faults_.annotation_needed(lambda);
    const bool is_type = lambda.classifier->sort() == Sort::kKind;
    if (is_type && !lambda.erased) faults_.unerased_type(lambda);
    domains.push_back(classifier(*lambda.classifier));
    variables.push_back(declare(lambda.name, value(domains.back()), is_type, lambda.erased));
  }
  Typed result = term(*body, nullptr);
  for (size_t i = lambdas.size(); i-- != 0;) {
    result.term = close_lambda(*lambdas[i], domains[i], result.term);
  }
  return {result.term, abstract(evaluator_, Tag::kPi, variables, result.type)};
}

const Term* Checker::close_lambda(const ast::Binder& lambda, const Term* domain, const Term* body) {
  const Variable* variable = context_.locals().back().variable;
  if (lambda.erased) require_erased(variable, lambda.name.span);
  context_.pop();
  if (lambda.erased)
    return notes_.bind(Remark::kErasedLambda, *variable, body, {Notes::type(domain)});
  const Term* function = build_.lambda(proposal_.shown(lambda.name.id), body, lambda.span);
  return domain == nullptr ? function
                           : notes_.add(Remark::kDomain, function, {Notes::type(domain)});
}

// u ⇐ A    x = u : A ⊢ t ⇐ T  ⊢  [x : A = u] - t ⇐ T
Checker::Typed Checker::let(const ast::Let& let, Value* expected) {
  const size_t first_use = context_.mark();
  const Bound bound = bind_let(let, true);
  const size_t last_use = context_.mark();
  const Typed body = term(*let.body, expected);
  return {close_let(let, bound, first_use, last_use, body.term), body.type};
}

// Declares the variable of a let, in a term or in a type.
Checker::Bound Checker::bind_let(const ast::Let& let, bool typed) {
  const ast::Definition& definition = let.definition;
  const bool is_type = definition.value->sort() == Sort::kType;
  Typed bound{Builder::star(), nullptr};
  const Term* stated = nullptr;
  if (typed) {
    if (definition.classifier != nullptr) stated = classifier(*definition.classifier);
    if (stated != nullptr) bound.type = value(stated);
    bound = is_type ? type(*definition.value, bound.type) : term(*definition.value, bound.type);
  } else {
    mention(definition.classifier);
    if (is_type) mention(definition.value);
    if (!is_type) bound.term = scoped(*definition.value);
  }
  Value* meaning = value(bound.term, is_type || stated == nullptr ? nullptr : bound.type);
  Variable* variable = declare(definition.name, bound.type, is_type, let.erased);
  variable->definition = meaning;
  variable->rigid = false;
  return {bound.term, stated};
}

// A let whose variable the erasure does not mention is erased, and its value with it.
const Term* Checker::close_let(const ast::Let& let, Bound bound, size_t first_use, size_t last_use,
                               const Term* body) {
  Variable* variable = context_.locals().back().variable;
  if (let.erased) require_erased(variable, let.definition.name.span);
  variable->transient = true;
  context_.pop();
  if (variable->uses != 0) {
    const Term* kept =
        build_.node<Let>({.tag = Tag::kLet, .span = let.span}, variable->name, bound.value, body);
    return notes_.add(Remark::kLetClassifier, kept, {Notes::type(bound.classifier)});
  }
  context_.erase_uses(first_use, last_use);
  return notes_.bind(Remark::kErasedLet, *variable, body,
                     {Notes::type(bound.classifier), {bound.value, variable->on_type}});
}

Checker::Typed Checker::open(const ast::Open& open, Value* expected) {
  bool* flag = nullptr;
  const Term* name = nullptr;
  if (const Context::Local* found = local(open.name.id, open.name.span)) {
    if (found->variable->definition != nullptr) flag = &found->variable->opaque;
    name = build_.var(context_.index_of(*found));
  } else {
    const Global* named = global(open.name.id, open.name.span, Sort::kTerm).global;
    if (named->body != nullptr || named->faulty) flag = &named->opaque;
    name = build_.global(named);
  }
  if (flag == nullptr) faults_.nothing_to_open(open);
  const Opacity opacity(bench_, *flag, open.close);
  const Typed body = term(*open.body, expected);
  return {notes_.add(open.close ? Remark::kClose : Remark::kOpen, body.term, {Notes::term(name)}),
          body.type};
}

// t ⇐ A    u ⇐ B[t]    |t| ≡ |u|  ⊢  [t, u] ⇐ ι x : A. B
Checker::Typed Checker::pair(const ast::Pair& pair, Value* expected) {
  Value* shape = expected != nullptr ? evaluator_.whnf(expected) : nullptr;
  if (shape == nullptr && pair.guide.type == nullptr) faults_.annotation_needed(pair);
  if (shape != nullptr && shape->form != Form::kIota) {
    faults_.wrong_form(pair.span, "a pair", "an intersection `ι`", expected, true);
  }
  const Typed first = term(*pair.first, shape != nullptr ? shape->as<Closure>()->domain : nullptr);
  const Term* guide = nullptr;
  if (pair.guide.type != nullptr) {
    Variable* variable = declare(pair.guide.name, first.type, false, false);
    guide = type(*pair.guide.type, evaluator_.star()).term;
    Value* second = value(guide);
    context_.pop();
    shape = evaluator_.weak(abstract(evaluator_, Tag::kIota, {&variable, 1}, second));
    conclude(pair.guide.type->span, {first.term, shape}, expected);
  }
  Value* left = value(first.term, first.type);
  Value* second_type = evaluator_.instantiate(shape->as<Closure>(), left);
  const Term* second = erased([&] { return term(*pair.second, second_type); }).term;
  Value* right = value(second);
  faults_.at(pair.span);
  if (!convertible(evaluator_, left, right)) {
    faults_.not_equal(pair.span, "the parts of this pair", left, right);
  }
  return {notes_.add(Remark::kPair, first.term,
                     {Notes::term(second), notes_.guide(pair.guide.name.id, guide)}),
          expected != nullptr ? expected : shape};
}

// t ⇒ ι x : A. B  ⊢  t.1 ⇒ A    t.2 ⇒ B[t]
Checker::Typed Checker::project(const ast::Project& project, Value* expected) {
  const Typed pair = term(*project.pair, nullptr);
  Value* shape = evaluator_.whnf(pair.type);
  if (shape->form != Form::kIota) {
    faults_.wrong_form(project.pair->span, "a projection", "an intersection `ι`", pair.type, false);
  }
  const auto* iota = shape->as<Closure>();
  Typed part{notes_.add(Remark::kFirst, pair.term), iota->domain};
  if (project.index == 2) {
    part = {notes_.add(Remark::kSecond, pair.term), evaluator_.instantiate(iota, value(part.term))};
  }
  return conclude(project.span, part, expected);
}

// t ⇐ T  ⊢  χ T - t ⇒ T
Checker::Typed Checker::annotate(const ast::Annotate& chi, Value* expected) {
  const Term* written = optional_type(chi.type);
  Value* stated = written != nullptr ? value(written) : nullptr;
  if (stated != nullptr) conclude(chi.type->span, {nullptr, stated}, expected);
  Typed body = term(*chi.body, stated);
  body.term = notes_.add(Remark::kChi, body.term, {Notes::type(written)});
  if (stated == nullptr) return conclude(chi.span, body, expected);
  return {body.term, expected != nullptr ? expected : stated};
}

}  // namespace cedc
