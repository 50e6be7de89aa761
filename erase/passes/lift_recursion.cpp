// The free variables of a μ become leading parameters of its global.
#include "erase/passes/lift_recursion.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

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
  substitute(lam->body, mu->self, [&] {
    return apply(program, program.ref(global), locals(program, captured), mu->span);
  });
  global->body = clone(program, abstract(program, captured, lam->params, lam->body, lam->span));
  lift_recursion_in(program, parent, scrutinee);
  std::vector<Expr*> args = locals(program, captured);
  args.push_back(scrutinee);
  e = apply(program, program.ref(global), args, mu->span);
}

}  // namespace

void lift_recursion(Job& job) {
  Program& program = job.program;
  // NOLINTNEXTLINE(modernize-loop-convert): the lifted globals join the list, and may hold more.
  for (size_t i = 0; i < program.globals.size(); ++i) {
    lift_recursion_in(program, *program.globals[i], program.globals[i]->body);
  }
}

}  // namespace cedc::ir
