// The rules for terms other than applications, proofs of equations and matches.
// `⇐` checks against a type, `⇒` synthesises one, `≡` is conversion and `|t|` is erasure.
#include "frontend/kernel/conversion.h"
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;
using ast::Sort;

namespace {

// Sets an `opaque` flag for as long as it lives.
class Opacity {
 public:
  Opacity(Evaluator& evaluator, bool& flag, bool opaque)
      : evaluator_(evaluator), flag_(flag), before_(std::exchange(flag, opaque)) {
    evaluator_.opacity_changed();
  }
  ~Opacity() {
    flag_ = before_;
    evaluator_.opacity_changed();
  }
  Opacity(const Opacity&) = delete;
  Opacity& operator=(const Opacity&) = delete;

 private:
  Evaluator& evaluator_;
  bool& flag_;
  bool before_;
};

}  // namespace

Checker::Typed Checker::term(const ast::Expr& expr, Value* expected) {
  faults_.at(expr.span);
  evaluator_.descend();
  switch (expr.tag) {
    case ast::Tag::kVar:
      return conclude(expr.span, reference(expr.as<ast::Var>().name, expr.span, Sort::kTerm, true),
                      expected);
    case ast::Tag::kLambda: return lambda(expr.as<ast::Binder>(), expected);
    case ast::Tag::kApp: return application(expr.as<ast::App>(), expected);
    case ast::Tag::kLet: return let(expr.as<ast::Let>(), expected);
    case ast::Tag::kOpen: return open(expr.as<ast::Open>(), expected);
    case ast::Tag::kPair: return pair(expr.as<ast::Pair>(), expected);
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
  if (!convertible(evaluator_, found.type, expected)) {
    faults_.mismatch(span, Sort::kTerm, expected, found.type);
  }
  return {found.term, expected};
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
  if (lambda.classifier != nullptr) {
    const bool is_type = lambda.classifier->sort() == Sort::kKind;
    domain = value(classifier(*lambda.classifier));
    if (pi->on_type != is_type || !convertible(evaluator_, domain, pi->domain)) {
      faults_.wrong_annotation(lambda.classifier->span, pi->domain, pi->on_type, domain, is_type);
    }
  }
  Variable* variable = declare(lambda.name, domain, pi->on_type, lambda.erased);
  if (variable->name == kWildcard) variable->name = pi->code->name;
  return {close_lambda(lambda, term(*lambda.body, evaluator_.instantiate(pi, variable)).term),
          expected};
}

// x : A ⊢ t ⇒ T  ⊢  λ x : A. t ⇒ Π x : A. T      and the same for Λ
// A run of them is abstracted at once, since each abstraction copies the type.
Checker::Typed Checker::annotated_lambdas(const ast::Binder& first) {
  std::vector<const ast::Binder*> lambdas;
  std::vector<Variable*> variables;
  const ast::Expr* body = &first;
  for (; body->tag == ast::Tag::kLambda; body = lambdas.back()->body) {
    const ast::Binder& lambda = *lambdas.emplace_back(&body->as<ast::Binder>());
    if (lambda.classifier == nullptr) faults_.annotation_needed(lambda);
    const bool is_type = lambda.classifier->sort() == Sort::kKind;
    if (is_type && !lambda.erased) faults_.unerased_type(lambda);
    variables.push_back(
        declare(lambda.name, value(classifier(*lambda.classifier)), is_type, lambda.erased));
  }
  Typed result = term(*body, nullptr);
  for (; !lambdas.empty(); lambdas.pop_back())
    result.term = close_lambda(*lambdas.back(), result.term);
  return {result.term, abstract(evaluator_, Tag::kPi, variables, result.type)};
}

const Term* Checker::close_lambda(const ast::Binder& lambda, const Term* body) {
  if (lambda.erased) require_erased(context_.locals().back().variable, lambda.name.span);
  context_.pop();
  return lambda.erased ? build_.skip(body) : build_.lambda(lambda.name.id, body, lambda.span);
}

// u ⇐ A    x = u : A ⊢ t ⇐ T  ⊢  [x : A = u] - t ⇐ T
Checker::Typed Checker::let(const ast::Let& let, Value* expected) {
  const size_t first_use = context_.mark();
  const Term* bound = bind_let(let, true);
  const size_t last_use = context_.mark();
  const Typed body = term(*let.body, expected);
  return {close_let(let, bound, first_use, last_use, body.term), body.type};
}

// Declares the variable of a let, in a term or in a type, and gives the term that it stands for.
const Term* Checker::bind_let(const ast::Let& let, bool typed) {
  const ast::Definition& definition = let.definition;
  const bool is_type = definition.value->sort() == Sort::kType;
  Typed bound{Builder::star(), nullptr};
  if (typed) {
    if (definition.classifier != nullptr) bound.type = value(classifier(*definition.classifier));
    bound = is_type ? type(*definition.value, bound.type) : term(*definition.value, bound.type);
  } else {
    mention(definition.classifier);
    if (is_type) mention(definition.value);
    if (!is_type) bound.term = scoped(*definition.value);
  }
  Value* meaning = value(bound.term);
  Variable* variable = declare(definition.name, bound.type, is_type, let.erased);
  variable->definition = meaning;
  variable->rigid = false;
  return bound.term;
}

// A let whose variable the erasure does not mention is erased, and its value with it.
const Term* Checker::close_let(const ast::Let& let, const Term* value, size_t first_use,
                               size_t last_use, const Term* body) {
  Variable* variable = context_.locals().back().variable;
  if (let.erased) require_erased(variable, let.definition.name.span);
  variable->transient = true;
  context_.pop();
  if (variable->uses != 0) {
    return build_.node<Let>({.tag = Tag::kLet, .span = let.span}, variable->name, value, body);
  }
  context_.erase_uses(first_use, last_use);
  return build_.skip(body);
}

Checker::Typed Checker::open(const ast::Open& open, Value* expected) {
  bool* flag = nullptr;
  if (const Context::Local* found = local(open.name.id, open.name.span)) {
    if (found->variable->definition != nullptr) flag = &found->variable->opaque;
  } else {
    const Global* named = global(open.name.id, open.name.span, Sort::kTerm).global;
    if (named->body != nullptr || named->faulty) flag = &named->opaque;
  }
  if (flag == nullptr) faults_.nothing_to_open(open);
  const Opacity opacity(evaluator_, *flag, open.close);
  return term(*open.body, expected);
}

// t ⇐ A    u ⇐ B[t]    |t| ≡ |u|  ⊢  [t, u] ⇐ ι x : A. B
Checker::Typed Checker::pair(const ast::Pair& pair, Value* expected) {
  Value* shape = expected != nullptr ? evaluator_.whnf(expected) : nullptr;
  if (shape == nullptr && pair.guide.type == nullptr) faults_.annotation_needed(pair);
  if (shape != nullptr && shape->form != Form::kIota) {
    faults_.wrong_form(pair.span, "a pair", "an intersection `ι`", expected, true);
  }
  const Typed first = term(*pair.first, shape != nullptr ? shape->as<Closure>()->domain : nullptr);
  if (pair.guide.type != nullptr) {
    Variable* variable = declare(pair.guide.name, first.type, false, false);
    Value* second = proper_type(*pair.guide.type);
    context_.pop();
    shape = evaluator_.weak(abstract(evaluator_, Tag::kIota, {&variable, 1}, second));
    conclude(pair.guide.type->span, {first.term, shape}, expected);
  }
  Value* left = value(first.term);
  Value* second_type = evaluator_.instantiate(shape->as<Closure>(), left);
  Value* right = value(erased([&] { return term(*pair.second, second_type); }).term);
  faults_.at(pair.span);
  if (!convertible(evaluator_, left, right)) {
    faults_.not_equal(pair.span, "the parts of this pair", left, right);
  }
  return {first.term, expected != nullptr ? expected : shape};
}

// t ⇒ ι x : A. B  ⊢  t.1 ⇒ A    t.2 ⇒ B[t]
Checker::Typed Checker::project(const ast::Project& project, Value* expected) {
  const Typed pair = term(*project.pair, nullptr);
  Value* shape = evaluator_.whnf(pair.type);
  if (shape->form != Form::kIota) {
    faults_.wrong_form(project.pair->span, "a projection", "an intersection `ι`", pair.type, false);
  }
  const auto* iota = shape->as<Closure>();
  Value* type = project.index == 1 ? iota->domain : evaluator_.instantiate(iota, value(pair.term));
  return conclude(project.span, {pair.term, type}, expected);
}

// t ⇐ T  ⊢  χ T - t ⇒ T
Checker::Typed Checker::annotate(const ast::Annotate& chi, Value* expected) {
  Value* stated = chi.type != nullptr ? proper_type(*chi.type) : nullptr;
  if (stated != nullptr) conclude(chi.type->span, {nullptr, stated}, expected);
  const Typed body = term(*chi.body, stated);
  if (stated == nullptr) return conclude(chi.span, body, expected);
  return {body.term, expected != nullptr ? expected : stated};
}

}  // namespace cedc
