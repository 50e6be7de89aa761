// Applications. A type argument that is left out becomes a placeholder, for inference to define.
// The rules then treat its definition as if the user had written it.
#include "frontend/extensions/extensions.h"
#include "frontend/inference/matching.h"
#include "frontend/inference/motives.h"
#include "frontend/kernel/conversion.h"
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

Checker::Typed Checker::application(const ast::App& app, Value* expected) {
  // `(f x) y` is one spine, so that `y` can tell the type arguments of `f`.
  const ast::Expr* head = app.head;
  std::span<const ast::Arg> args = app.args;
  if (head->tag == ast::Tag::kApp) {
    size_t count = args.size();
    for (; head->tag == ast::Tag::kApp; head = head->as<ast::App>().head) {
      count += head->as<ast::App>().args.size();
    }
    const std::span<ast::Arg> all = evaluator_.arena().array<ast::Arg>(count);
    for (const ast::Expr* part = &app; part != head; part = part->as<ast::App>().head) {
      const auto given = part->as<ast::App>().args;
      for (size_t i = given.size(); i != 0;) all[--count] = given[--i];
    }
    args = all;
  }
  if (is_coerce(*head)) return coerce(app.span, args, expected);
  return conclude(app.span, apply(term(*head, nullptr), head->span, args, expected), expected);
}

// t ⇒ Π x : A. T    u ⇐ A  ⊢  t u ⇒ T[u]      and the same for ∀ with `-u` and `·U`
// `expected` is only a hint.
Checker::Typed Checker::apply(Typed head, Span head_span, std::span<const ast::Arg> args,
                              Value* expected) {
  std::vector<Variable*> inferred;
  Span span = head_span;
  for (size_t i = 0; i < args.size(); ++i) {
    const ast::Arg& arg = args[i];
    Value* shape = evaluator_.whnf(head.type);
    while (arg.mode != ArgMode::kType && shape->form == Form::kPi && shape->on_type) {
      inferred.push_back(placeholder(evaluator_, *shape->as<Closure>()));
      head = {notes_.await(head.term, inferred.back()),
              evaluator_.instantiate(shape->as<Closure>(), inferred.back())};
      shape = evaluator_.whnf(head.type);
      if (expected != nullptr && !(shape->form == Form::kPi && shape->on_type)) {
        infer_from_result(evaluator_, shape, args.subspan(i), expected);
        shape = evaluator_.whnf(shape);
      }
    }
    if (shape->form != Form::kPi) {
      if (const Variable* open = unsolved_in(evaluator_, head_of(shape))) {
        faults_.unsolved(span, *open, nullptr);
      }
      faults_.extra_argument(arg, span, head.type, ast::Sort::kTerm);
    }
    const auto* pi = shape->as<Closure>();
    const ArgMode mode = pi->on_type  ? ArgMode::kType
                         : pi->erased ? ArgMode::kErased
                                      : ArgMode::kRelevant;
    if (arg.mode != mode) faults_.wrong_argument(arg, mode, pi->domain);

    if (mode != ArgMode::kType && !all_solved(inferred)) {
      Extensions(*this).look_ahead(*pi, args.subspan(i));
    }
    span = span.to(arg.span);
    const Term* given = nullptr;
    if (mode == ArgMode::kType) {
      given = type(*arg.value, pi->domain).term;
      head.term = notes_.add(Remark::kTypeArgument, head.term, {Notes::type(given)});
    } else if (mode == ArgMode::kErased) {
      given = erased([&] { return argument(*arg.value, pi->domain, inferred); });
      head.term = notes_.add(Remark::kErasedArgument, head.term, {Notes::term(given)});
    } else {
      given = argument(*arg.value, pi->domain, inferred);
      head.term = apply_term(head.term, given, span);
    }
    head.type = evaluator_.instantiate(pi, value(given, pi->on_type ? nullptr : pi->domain));
  }
  confirm(inferred, span);
  notes_.settle(inferred.size());
  return head;
}

const Term* Checker::argument(const ast::Expr& expr, Value* domain,
                              std::span<Variable* const> inferred) {
  const Variable* open = all_solved(inferred) ? nullptr : unsolved_in(evaluator_, domain);
  if (open == nullptr || expr.tag == ast::Tag::kHole) return term(expr, domain).term;
  // Its search solves what it can of the domain.
  if (expr.tag == ast::Tag::kApp && is_coerce(*expr.as<ast::App>().head))
    return term(expr, domain).term;
  Extensions extensions(*this);
  const bool is_literal = extensions.is_literal(expr, domain);
  if (!is_literal && needs_expected_type(expr)) faults_.unsolved(expr.span, *open, domain);
  Typed found = is_literal ? extensions.literal(expr, domain, inferred) : term(expr, nullptr);
  found = extensions.for_inference(expr.span, found, domain);
  infer_from_argument(evaluator_, domain, found.type);
  return conclude(expr.span, found, domain).term;
}

void Checker::confirm(std::span<Variable* const> inferred, Span span) {
  for (const Variable* variable : inferred) {
    if (variable->definition == nullptr) faults_.unsolved(span, *variable, nullptr);
    require_kind(span, kind_of(evaluator_, variable->definition), variable->classifier);
  }
}

// θ t u… is t ·P u…, where the motive P is abstracted from the goal. θ+ ends with `-β`.
Checker::Typed Checker::theta(const ast::Theta& theta, Value* expected) {
  if (expected == nullptr) faults_.annotation_needed(theta);
  Typed head = term(*theta.head, nullptr);
  Value* shape = evaluator_.whnf(head.type);
  if (shape->form != Form::kPi || !shape->on_type) {
    faults_.wrong_form(theta.head->span, "`θ`", "a `∀` over a motive", head.type, false);
  }

  std::vector<Variable*> variables;
  for (const ast::Name& name : theta.variables) {
    const Context::Local* found = local(name.id, name.span);
    if (found == nullptr) faults_.not_local(name);
    variables.push_back(found->variable);
  }
  Value* goal = release() == Release::k1_1 ? evaluator_.whnf(expected) : expected;
  Value* motive = variables.empty()
                      ? theta_motive(evaluator_, goal, value(head.term), head.type, theta.plus)
                      : abstract(evaluator_, Tag::kTypeLambda, variables, goal);
  // As in a guide, the types of its term variables do not matter.
  Value* kind = kind_of(evaluator_, motive);
  if (!same_arity(evaluator_, kind, shape->as<Closure>()->domain)) {
    faults_.mismatch(theta.span, ast::Sort::kType, shape->as<Closure>()->domain, kind);
  }
  head = {notes_.add(Remark::kTypeArgument, head.term,
                     {notes_.inferred(motive, shape->as<Closure>()->domain)}),
          evaluator_.instantiate(shape->as<Closure>(), motive)};

  std::vector<ast::Arg> args(theta.args.begin(), theta.args.end());
  const ast::Beta reflexivity{{{ast::Tag::kBeta, theta.span}}, nullptr, nullptr};
  if (theta.plus) args.push_back({ArgMode::kErased, theta.span, &reflexivity});
  return conclude(theta.span, apply(head, theta.head->span, args, expected), expected);
}

}  // namespace cedc
