// The free variables of a λ become leading parameters of its global. A closure is then a partial
// application, which is all that the later passes need to understand.
#include "erase/passes/lift_lambdas.h"

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// The inner λ goes first, so that no code is copied twice.
void lift_lambdas_in(Job& job, const Global& parent, Expr*& e, std::string_view name) {
  Program& program = job.program;
  const auto* binding = as<Let>(e);
  for_each_slot(e, [&](Expr*& child, bool is_tail) {
    lift_lambdas_in(job, parent, child, binding != nullptr && !is_tail ? binding->var->name : "fn");
  });
  if (auto* lam = as<Lam>(e)) {
    const std::vector<Var*> captured = free_vars(lam);
    Global* global = program.add_global(inner_name(parent, name), lam->span);
    global->body = clone(program, abstract(program, captured, lam->params, lam->body, lam->span));
    // A fresh allowance for each λ that inlining has brought would let the code grow without end.
    const size_t spent = job.inlined[&parent];
    job.inlined[global] = spent;
    e = apply(program, program.ref(global), locals(program, captured), lam->span);
  }
}

}  // namespace

void lift_lambdas(Job& job) {
  Program& program = job.program;
  program.lambdas_lifted = true;
  for (Global* global : std::vector(program.globals)) {
    lift_lambdas_in(job, *global, code_of(*global), "fn");
  }
}

}  // namespace cedc::ir
