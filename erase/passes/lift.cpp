// Moves local functions to the top level, where their free variables become leading parameters.
// A closure is then a partial application, which is all that the later passes need to understand.
#include <algorithm>

#include "erase/passes/passes.h"
#include "erase/terms.h"
#include "erase/walk.h"

namespace cedc::ir {
namespace {

// Gives `global` the code of `lam`, with `captured` as further parameters in front.
void define(Program& program, Global& global, std::vector<Var*> captured, const Lam& lam) {
  captured.insert(captured.end(), lam.params.begin(), lam.params.end());
  global.body = clone(program, abstract(program, captured, lam.body, lam.span));
}

Expr* closure(Program& program, Global* global, std::span<Var* const> captured, Span span) {
  return apply(program, program.ref(global), locals(program, captured), span);
}

// The outer μ goes first, so that an inner one calls it directly and captures no closure for it.
void lift_recursion_in(Program& program, const Global& parent, Expr*& e) {
  auto* mu = as<Mu>(e);
  if (mu != nullptr && !mentions(mu, mu->self)) e = std::exchange(mu, nullptr)->match;
  if (mu == nullptr) {
    for_each_child(e, [&](Expr*& child) { lift_recursion_in(program, parent, child); });
    return;
  }
  Var* subject = program.var("x");
  Expr* scrutinee = std::exchange(mu->match->scrutinee, program.local(subject));
  auto* lam = program.make<Lam>(mu->span, program.vars({subject}), mu->match);
  std::vector<Var*> captured = free_vars(lam);
  std::erase(captured, mu->self);
  Global* global = program.add_global(inner_name(parent, mu->self->name), mu->span);
  substitute(lam->body, mu->self, [&] { return closure(program, global, captured, mu->span); });
  define(program, *global, captured, *lam);
  lift_recursion_in(program, parent, scrutinee);
  std::vector<Expr*> args = locals(program, captured);
  args.push_back(scrutinee);
  e = apply(program, program.ref(global), args, mu->span);
}

// The inner λ goes first, so that no code is copied twice.
void lift_lambdas_in(Program& program, const Global& parent, Expr*& e, std::string_view name) {
  const auto* binding = as<Let>(e);
  for_each_slot(e, [&](Expr*& child, bool is_tail) {
    lift_lambdas_in(program, parent, child,
                    binding != nullptr && !is_tail ? binding->var->name : "fn");
  });
  if (auto* lam = as<Lam>(e)) {
    const std::vector<Var*> captured = free_vars(lam);
    Global* global = program.add_global(inner_name(parent, name), lam->span);
    define(program, *global, captured, *lam);
    e = closure(program, global, captured, lam->span);
  }
}

}  // namespace

void lift_recursion(Program& program) {
  // NOLINTNEXTLINE(modernize-loop-convert): the lifted globals join the list, and may hold more.
  for (size_t i = 0; i < program.globals.size(); ++i) {
    lift_recursion_in(program, *program.globals[i], program.globals[i]->body);
  }
}

void lift_lambdas(Program& program) {
  program.lambdas_lifted = true;
  for (Global* global : std::vector(program.globals)) {
    lift_lambdas_in(program, *global, code_of(*global), "fn");
  }
}

}  // namespace cedc::ir
