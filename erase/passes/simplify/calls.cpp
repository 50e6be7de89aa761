// The simplifier's treatment of functions: β, η, and when to inline.
#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/budgets.h"
#include "erase/passes/simplify/simplifier.h"

namespace cedc::ir {
namespace {

bool holds_recursion(Expr* e) {
  bool found = e->kind == Kind::Mu;
  for_each_child(e, [&](Expr* child) { found = found || holds_recursion(child); });
  return found;
}

// Whether it is recursive, and not a number.
bool is_structure(const Datatype& datatype) {
  return !zero_position(&datatype) &&
         std::ranges::any_of(datatype.constructors, [](const Constructor& constructor) {
           return std::ranges::count(constructor.fields, FieldKind::Recursive) > 0;
         });
}

}  // namespace

Expr* contract(Program& program, Lam& lam) {
  auto* app = as<App>(lam.body);
  if (app == nullptr || !is_atom(app->function) || !std::ranges::all_of(app->args, is_atom))
    return &lam;
  size_t dropped = 0;
  while (dropped < std::min(lam.params.size(), app->args.size())) {
    const Var* param = lam.params.rbegin()[static_cast<ptrdiff_t>(dropped)];
    const std::span<Expr*> args = app->args.first(app->args.size() - dropped);
    if (var_of(args.back()) != param || var_of(app->function) == param ||
        std::ranges::count(args, param, var_of) > 1) {
      break;
    }
    ++dropped;
  }
  if (dropped == 0) return &lam;
  Expr* rest =
      apply(program, app->function, app->args.first(app->args.size() - dropped), app->span);
  const std::span<Var*> kept = lam.params.first(lam.params.size() - dropped);
  if (is_atom(rest) && (kept.empty() || var_of(rest) != nullptr)) {
    return abstract(program, kept, rest, lam.span);
  }
  return kept.empty() && is_partial(rest) ? rest : &lam;
}

Expr* Simplifier::lambda(Lam& lam) {
  lam.body = block(lam.body, nullptr);
  if (const auto* inner = as<Lam>(lam.body)) {
    lam = cast<Lam>(abstract(program_, lam.params, inner->params, inner->body, lam.span));
  }
  return contract(program_, lam);
}

// Takes every argument that the continuation has ready, as one application with a hole for a head.
App& Simplifier::gather_arguments(Next& next) {
  App& first = cast<App>(next->node);
  next = next->next;
  if (next == nullptr || next->step != Step::Apply) return first;
  std::vector<Expr*> args(first.args.begin(), first.args.end());
  for (; next != nullptr && next->step == Step::Apply; next = next->next) {
    const std::span<Expr*> more = cast<App>(next->node).args;
    args.insert(args.end(), more.begin(), more.end());
  }
  return *program_.make<App>(first.span, nullptr, program_.copy<Expr*>(args), first.targets);
}

Expr* Simplifier::bind_all(std::span<Var* const> params, std::span<Expr* const> args, Expr* body) {
  for (size_t i = params.size(); i-- > 0;) body = let(program_, params[i], args[i], body);
  return body;
}

// Returns what to simplify next.
Expr* Simplifier::beta(const Lam& lam, Next& next) {
  changed_ = true;
  const App& app = gather_arguments(next);
  const size_t count = std::min(app.args.size(), lam.params.size());
  if (count < app.args.size()) {
    next = push(Step::Apply, program_.make<App>(app.span, nullptr, app.args.subspan(count)), next);
  } else if (count < lam.params.size()) {
    for (const Var* param : lam.params.first(count)) facts_[param].under_lambda = true;
  }
  return bind_all(lam.params.first(count), app.args,
                  abstract(program_, lam.params.subspan(count), lam.body, lam.span));
}

Expr* Simplifier::call(Expr* function, Next next) {
  App& app = gather_arguments(next);
  Expr* value = known(function);
  if (target_ == Target::Identities && function->kind == Kind::Ref && value != function)
    value = nullptr;
  if (value != nullptr && value->kind == Kind::App) {
    changed_ = true;
    return simplify(cast<App>(value).function,
                    push(Step::Apply, value, push(Step::Apply, &app, next)));
  }
  const Global* callee = value != nullptr ? global_of(value) : nullptr;
  const Expr* code =
      callee != nullptr && callee != current_ && (may_inline[callee] || ends_soon(*callee, app))
          ? callee->body
          : value;
  if (code != nullptr && code->kind == Kind::Lam && worth_inlining(cast<Lam>(code), app, next)) {
    return simplify(copy(code), push(Step::Apply, &app, next));
  }
  if (callee != nullptr) function = value;
  if (machine_ && !is_atom(function)) function = forced(function);
  const Targets* targets = value == nullptr ? app.targets : nullptr;
  return finish(program_.make<App>(app.span, function, atoms(app.args), targets), next);
}

// Whether a recursive function begins by matching an argument that is written out and short, as the
// first list of `append [x] xs` is. It is then unrolled.
bool Simplifier::ends_soon(const Global& function, const App& app) {
  const auto* lam = as<Lam>(function.body);
  if (target_ != Target::Machine || lam == nullptr || app.args.size() < lam->params.size())
    return false;
  const auto* named = as<Let>(lam->body);
  const auto* match = as<Case>(named != nullptr ? named->body : lam->body);
  if (match == nullptr || match->datatype == nullptr || !is_structure(*match->datatype))
    return false;
  const Var* subject = var_of(match->scrutinee);
  if (named != nullptr && subject == named->var) subject = var_of(named->value);
  const auto param = std::ranges::find(lam->params, subject);
  if (param == lam->params.end()) return false;
  Expr* rest = app.args[param - lam->params.begin()];
  for (size_t length = 0; length <= kLongestUnrolled; ++length) {
    const Expr* value = peek(rest);
    if (value == nullptr || value->kind != Kind::Con)
      return value != nullptr && value->kind == Kind::Imm;
    const std::vector<FieldKind>& kinds = cast<Con>(value).constructor->fields;
    if (std::ranges::count(kinds, FieldKind::Recursive) != 1) break;
    rest = cast<Con>(value).fields[std::ranges::find(kinds, FieldKind::Recursive) - kinds.begin()];
  }
  return false;
}

bool Simplifier::worth_inlining(const Lam& lam, const App& app, Next next) {
  const size_t size = size_of(lam.body, kInlinedForFunctions);
  const bool is_sparing = target_ == Target::Wrappers || job_.is_huge;
  if (size > (is_sparing ? kInlinedSparingly : kInlinedForFunctions)) return false;
  // A recursion reads better under its name, and gains nothing from a place in its caller.
  if (!machine_ && holds_recursion(lam.body)) return false;
  if (machine_ && app.args.size() < lam.params.size()) {
    // A partial application is how encoded data is recognised, so it stays, unless it only
    // discards its arguments on the way to an identity.
    const bool is_lazy =
        std::ranges::all_of(lam.params, [](Var* p) { return p->rep == Rep::Lazy; });
    return is_lazy && var_of(lam.body) == lam.params.back() && !program_.lambdas_lifted;
  }
  if (is_atom(lam.body)) return true;  // No budget may leave the call of an identity.
  if (target_ == Target::Identities) return false;
  size_t limit = kAlwaysInlined + app.args.size() / 4;
  if ((next != nullptr && next->step == Step::Select) || app.args.size() > lam.params.size()) {
    limit = kInlinedForData;
  }
  for (size_t i = 0; i < app.args.size() && size > limit; ++i) {
    const Expr* value = peek(app.args[i]);
    if (value == nullptr) continue;
    const bool is_data = value->kind == Kind::Con || value->kind == Kind::Imm;
    limit = std::max(limit, is_data ? kInlinedForData : kInlinedForFunctions);
  }
  return size <= limit && spend(size);
}

bool Simplifier::spend(size_t size) {
  if (fuel_ <= size) return false;
  fuel_ -= size + 1;
  return true;
}

}  // namespace cedc::ir
