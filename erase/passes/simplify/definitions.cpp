// Drives the simplifier over the program, and gives each global its arity: η-expanded where that
// repeats only a bounded amount of work, and η-contracted where it is another's alias.
#include "erase/passes/simplify/definitions.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/budgets.h"
#include "erase/passes/specialise/traits.h"

namespace cedc::ir {
namespace {

constexpr size_t kAnyArity = SIZE_MAX;

// Whether binding this again at each call costs a constant. A delayed call of `self` counts, since
// the expansion makes it a partial application.
bool is_cheap(const Let& let, const Global& self) {
  if (is_atom(let.value) || is_value(let.value)) return true;
  if (let.var->rep != Rep::Lazy) return let.value->kind == Kind::Prim;
  return exact_callee_of(let.value) == &self;
}

// How many more arguments every path through `e` wants before it does any real work. A tail call
// of `self` gives none, since a loop would then run again at each application of its result.
size_t further_arity(Expr* e, const Global& self) {
  switch (e->kind) {
    case Kind::Lam: return cast<Lam>(e).params.size();
    case Kind::Jump: return kAnyArity;
    case Kind::Ref: return global_of(e) == &self ? 0 : arity(*global_of(e));
    case Kind::App: {
      const Global* head = is_partial(e) ? global_of(cast<App>(e).function) : &self;
      return head == &self ? 0 : arity(*head) - cast<App>(e).args.size();
    }
    case Kind::Let:
      if (!is_cheap(cast<Let>(e), self)) return 0;
      break;
    case Kind::Case:
      if (!is_atom(cast<Case>(e).scrutinee) && cast<Case>(e).scrutinee->kind != Kind::Prim)
        return 0;
      break;
    case Kind::Join: break;
    default: return 0;
  }
  size_t least = kAnyArity;
  for_each_slot(e, [&](Expr* child, bool is_tail) {
    if (is_tail && least > 0) least = std::min(least, further_arity(child, self));
  });
  return least;
}

// Whether `code` only builds encoded data, in at least so many places.
bool builds_encoded_data(Expr* code, size_t places) {
  size_t results = 0;
  bool is_data = true;
  for_each_result(code, [&](Expr* result) {
    ++results;
    const bool is_applied = is_partial(result);
    Global* head = is_applied ? head_of(result) : global_of(result);
    is_data = is_data && head != nullptr &&
              selects(*head, is_applied ? cast<App>(result).args.size() : 0);
  });
  return is_data && results >= places;
}

// Whether it hands a function to another, as the use of a combinator does.
bool passes_function(Global& global) {
  bool found = false;
  for_each_node(code_of(global), [&](Expr* e) {
    found = found || e->kind == Kind::Lam || is_partial(e);
    for (const Expr* arg : e->kind == Kind::App ? cast<App>(e).args : std::span<Expr*>{}) {
      const Global* other = global_of(arg);
      found = found || (other != nullptr && is_value(other->body));
    }
  });
  return found;
}

bool binds_only_lambdas(const Expr* e) {
  const auto* let = as<Let>(e);
  if (let == nullptr || let->value->kind != Kind::Lam) return false;
  return let->body->kind != Kind::Let || binds_only_lambdas(let->body);
}

}  // namespace

DefinitionSimplifier::DefinitionSimplifier(Job& job, Simplifier::Target target)
    : program_(job.program),
      machine_(target != Simplifier::Target::Source),
      splits_(target == Simplifier::Target::Machine),
      has_probes_(job.has_probes),
      simplifier_(job, target),
      order_(order_globals(program_)) {
  program_.globals = order_.globals;
  for (const Global* root : program_.roots)
    is_root_[root] = target != Simplifier::Target::Identities;
  for (Global* global : program_.globals) {
    simplifier_.may_inline[global] = !order_.breaks_cycle[global];
    if (!has_probes_) continue;
    for_each_node(global->body, [&](Expr* e) {
      if (const auto* probe = as<Probe>(e)) {
        for (const ProbeArm& arm : probe->arms) is_probed_[arm.function] = true;
      }
    });
  }
}

void DefinitionSimplifier::run_all(FunctionRef<bool(Global&)> improve) {
  for (Global* global : order_.globals) {
    settle(*global);
    if (!improve(*global)) continue;
    if (!mentions_itself(*global)) simplifier_.may_inline[global] = true;
    settle(*global);
  }
  for (Global*& root : program_.roots) {
    if (machine_ && root->body->kind == Kind::Ref) root = global_of(root->body);
  }
  prune(program_);
}

void DefinitionSimplifier::settle(Global& global) {
  simplifier_.run(global);
  if (machine_ && (expand(global) || (splits_ && split_constant(global)))) simplifier_.run(global);
  if (machine_ && expand(global)) simplifier_.run(global);
  if (arity(global) > 0 && simplifier_.may_inline[&global] && !is_probed_[&global]) {
    Expr* contracted = contract(program_, cast<Lam>(global.body));
    // As the alias of a function that takes fewer arguments, its closures would become thunks.
    const Global* other = global_of(contracted);
    if (splits_ && other != nullptr && arity(*other) < arity(global)) return;
    if (!machine_ || !is_partial(contracted)) global.body = contracted;
  }
}

bool DefinitionSimplifier::expand(Global& global) {
  // A constant such as an encoded numeral stays the partial application that it was written as.
  if (arity(global) == 0 &&
      (is_atom(global.body) || !(is_root_[&global] || binds_only_lambdas(global.body)))) {
    return false;
  }
  const size_t count = further_arity(code_of(global), global);
  if (count == 0 || count == kAnyArity) return false;
  // With more parameters it would itself be a constructor. That must not make a choice again at
  // each use, keeping all that any branch needs, or be new to the switches that have been made.
  if (builds_encoded_data(code_of(global), has_probes_ ? 1 : 2)) return false;
  const std::vector<Var*> extra = fresh_vars(program_, count, "x");
  Expr* code = apply(program_, code_of(global), locals(program_, extra), global.span);
  global.body = abstract(program_, params_of(global), extra, code, global.span);
  return true;
}

// Tries a copy with all its arguments and its wrappers inlined, and keeps only the finding that it
// is a projection or another definition. So a chain of combinators is seen through, and no other
// code changes.
bool DefinitionSimplifier::see_through(Global& global, Simplifier& wrappers) {
  wrappers.may_inline[&global] = simplifier_.may_inline[&global];
  if (!wrappers.may_inline[&global] || !passes_function(global) ||
      size_of(global.body, kLargestSeenThrough) > kLargestSeenThrough)
    return false;
  Global& trial = *program_.add_global(global.name, global.span, clone(program_, global.body));
  is_root_[&trial] = true;
  wrappers.run(trial);
  for (int i = 0; i < kMostExpansions && expand(trial); ++i) wrappers.run(trial);
  if (arity(trial) > 0) trial.body = contract(program_, cast<Lam>(trial.body));
  if (trial.body->kind != Kind::Ref && !returned_parameter(trial)) return false;
  global.body = trial.body;
  return true;
}

// Makes a constant that builds a value into that value, by giving each of its parts a global.
bool DefinitionSimplifier::split_constant(Global& global) {
  size_t parts = 0;
  const Expr* tail = global.body;
  for (; tail->kind == Kind::Let && parts <= kMostPartsOfAConstant; ++parts)
    tail = cast<Let>(tail).body;
  if (parts == 0 || !is_value(tail) || parts > kMostPartsOfAConstant) return false;
  while (auto* let = as<Let>(global.body)) {
    Global* part = program_.add_global(inner_name(global, let->var->name), global.span, let->value);
    simplifier_.may_inline[part] = true;
    global.body = let->body;
    substitute(global.body, let->var, [&] { return program_.ref(part); });
  }
  return true;
}

}  // namespace cedc::ir
