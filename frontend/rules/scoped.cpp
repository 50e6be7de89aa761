// Terms that are erased without being typed: those in equations, in guides and in braces.
// Their names must still be in scope, and their erased variables must still vanish.
#include <algorithm>

#include "frontend/extensions/extensions.h"
#include "frontend/rules/checker.h"
#include "frontend/syntax/walk.h"

namespace cedc {

using namespace core;
using ast::ArgMode;
using ast::Sort;

const Term* Checker::scoped(const ast::Expr& expr) {
  evaluator_.descend();
  if (ast::is_literal(expr)) return Extensions(*this).scoped_literal(expr);
  switch (expr.tag) {
    case ast::Tag::kVar:
      if (const ast::Expr* code = postponed(expr, nullptr)) return scoped(*code);
      return reference(expr.as<ast::Var>().name, expr.span, Sort::kTerm, false).term;
    case ast::Tag::kLambda: {
      const auto& lambda = expr.as<ast::Binder>();
      mention(lambda.classifier);
      const bool is_type = lambda.classifier != nullptr && lambda.classifier->sort() == Sort::kKind;
      if (is_type && !lambda.erased) faults_.unerased_type(lambda);
      declare(lambda.name, nullptr, is_type, lambda.erased);
      return close_lambda(lambda, nullptr, scoped(*lambda.body));
    }
    case ast::Tag::kApp: return scoped_spine(*expr.as<ast::App>().head, expr.as<ast::App>().args);
    case ast::Tag::kTheta:
      return scoped_spine(*expr.as<ast::Theta>().head, expr.as<ast::Theta>().args);
    case ast::Tag::kLet: {
      const auto& let = expr.as<ast::Let>();
      const size_t first_use = context_.mark();
      const Bound bound = bind_let(let, false);
      const size_t last_use = context_.mark();
      return close_let(let, bound, first_use, last_use, scoped(*let.body));
    }
    case ast::Tag::kOpen: {
      const ast::Name& name = expr.as<ast::Open>().name;
      if (local(name.id, name.span) == nullptr) global(name.id, name.span, Sort::kTerm);
      return scoped(*expr.as<ast::Open>().body);
    }
    case ast::Tag::kPair: {
      const Term* first = scoped(*expr.as<ast::Pair>().first);
      mention(expr.as<ast::Pair>().second);
      mention(expr.as<ast::Pair>().guide);
      return first;
    }
    case ast::Tag::kProject: return scoped(*expr.as<ast::Project>().pair);
    case ast::Tag::kBeta: {
      const auto& beta = expr.as<ast::Beta>();
      mention(beta.subject);
      return beta.erasure != nullptr ? scoped(*beta.erasure)
                                     : build_.identity(kWildcard, beta.span);
    }
    case ast::Tag::kRho:
      mention(expr.as<ast::Rho>().proof);
      mention(expr.as<ast::Rho>().guide);
      return scoped(*expr.as<ast::Rho>().body);
    case ast::Tag::kPhi:
      mention(expr.as<ast::Phi>().proof);
      mention(expr.as<ast::Phi>().typed);
      return scoped(*expr.as<ast::Phi>().erasure);
    case ast::Tag::kChi:
      mention(expr.as<ast::Annotate>().type);
      return scoped(*expr.as<ast::Annotate>().body);
    case ast::Tag::kDelta:
      mention(expr.as<ast::Annotate>().type);
      mention(expr.as<ast::Annotate>().body);
      return build_.identity(kWildcard, expr.span);
    case ast::Tag::kSym: return scoped(*expr.as<ast::Sym>().proof);
    case ast::Tag::kEpsilon: return scoped(*expr.as<ast::Epsilon>().proof);
    case ast::Tag::kMatch: return scoped_match(expr.as<ast::Match>());
    default: return hole(expr.span, nullptr, Sort::kTerm).term;
  }
}

const Term* Checker::scoped_spine(const ast::Expr& head, std::span<const ast::Arg> args) {
  const bool coerces = is_coerce(head);
  const Term* term = scoped(coerces ? coerced(head.span, args) : head);
  if (coerces) args = args.subspan(1);
  for (const ast::Arg& arg : args) {
    if (arg.mode == ArgMode::kRelevant) {
      term = apply_term(term, scoped(*arg.value), head.span.to(arg.span));
    } else {
      mention(arg.value);
    }
  }
  return term;
}

const Term* Checker::scoped_match(const ast::Match& match) {
  if (Extensions(*this).has_patterns(match))
    return Extensions(*this).match(match, nullptr, true).term;
  mention(match.witness);
  const Term* scrutinee = scoped(*match.scrutinee);
  std::vector<Variable*> hidden;
  if (match.recursion.valid()) {
    declare(match.recursion, nullptr, false, false);
    hidden = {evaluator_.fresh(derived_name("Type/", match.recursion.id), nullptr, true),
              evaluator_.fresh(derived_name("isType/", match.recursion.id))};
    hidden.back()->erased = true;
    context_.push(hidden.front(), hidden.front()->name, match.recursion.span);
  }
  mention(match.motive);
  if (match.recursion.valid()) context_.pop();

  const std::vector<const Global*> named = constructors(match, nullptr);
  const std::span<Case> cases = evaluator_.arena().array<Case>(named.size());
  for (size_t i = 0; i < named.size(); ++i) {
    const ast::Case& syntax = match.cases[i];
    std::vector<Variable*> fields;
    for (const ast::PatternVar& field : syntax.variables) {
      fields.push_back(evaluator_.fresh(field.name.id, nullptr, field.mode == ArgMode::kType));
      fields.back()->erased = field.mode != ArgMode::kRelevant;
    }
    Case& result = cases[named[i]->shape.position];
    result.constructor = named[i];
    const size_t erased_count = push_pattern(syntax, fields, hidden, result);
    if (result.fields.size() != named[i]->shape.arity) faults_.wrong_pattern(syntax, *named[i]);
    result.body = pop_pattern(syntax, erased_count, scoped(*syntax.body));
  }
  if (match.recursion.valid()) context_.pop();
  return build_.node<Match>({.tag = Tag::kMatch, .span = match.span},
                            proposal_.shown(match.recursion.id), scrutinee, cases);
}

// Resolves the names in an optional part that erasure removes.
void Checker::mention(const ast::Expr* expr) {
  if (expr == nullptr) return;
  evaluator_.descend();
  const auto name = [&](NameId id, Span span) {
    if (local(id, span) == nullptr) global(id, span, expr->sort());
  };
  const auto arguments = [&](std::span<const ast::Arg> args) {
    for (const ast::Arg& arg : args) mention(arg.value);
  };
  switch (expr->tag) {
    case ast::Tag::kVar:
    case ast::Tag::kTypeVar: name(expr->as<ast::Var>().name, expr->span); break;
    case ast::Tag::kTypeHole: hole(expr->span, nullptr, Sort::kType); break;
    case ast::Tag::kPi:
    case ast::Tag::kIota:
    case ast::Tag::kTypeLambda:
    case ast::Tag::kKindPi: {
      const auto& binder = expr->as<ast::Binder>();
      mention(binder.classifier);
      declare(binder.name, nullptr, binder.classifier->sort() == Sort::kKind, false);
      mention(binder.body);
      context_.pop();
      break;
    }
    case ast::Tag::kTypeApp:
      mention(expr->as<ast::App>().head);
      arguments(expr->as<ast::App>().args);
      break;
    case ast::Tag::kTypeLet:
      erased([&] { return bind_let(expr->as<ast::Let>(), false); });
      mention(expr->as<ast::Let>().body);
      context_.pop();
      break;
    case ast::Tag::kEquation:
      mention(expr->as<ast::Equation>().left);
      mention(expr->as<ast::Equation>().right);
      break;
    case ast::Tag::kStar: break;
    case ast::Tag::kKindVar:
      name(expr->as<ast::KindVar>().name.id, expr->as<ast::KindVar>().name.span);
      arguments(expr->as<ast::KindVar>().args);
      break;
    default: erased([&] { return scoped(*expr); });
  }
}

void Checker::mention(const ast::Guide& guide) {
  if (guide.type == nullptr) return;
  declare(guide.name, nullptr, false, false);
  mention(guide.type);
  context_.pop();
}

}  // namespace cedc
