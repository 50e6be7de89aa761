// The uses of the simplifier as a pass. simplifier.h gives its method.
#include "erase/passes/simplify/simplify.h"

#include "erase/ir/walk.h"
#include "erase/passes/simplify/definitions.h"

namespace cedc::ir {
namespace {

// Puts each binding that has a single use back in its place, as a person would write it.
void nest_bindings(Expr*& e, FactTable& facts) {
  while (true) {
    if (const Var* var = var_of(e); var != nullptr && facts[var].pending != nullptr) {
      e = facts[var].pending;
    } else if (auto* let = as<Let>(e);
               let != nullptr && facts[let->var].uses == 1 && !facts[let->var].under_lambda) {
      facts[let->var].pending = let->value;
      e = let->body;
    } else {
      break;
    }
  }
  for_each_child(e, [&](Expr*& child) { nest_bindings(child, facts); });
}

}  // namespace

void simplify(Job& job) { DefinitionSimplifier(job, Simplifier::Target::Machine).run_all(); }

void strip_conversions(Job& job) {
  DefinitionSimplifier definitions(job, Simplifier::Target::Identities);
  Simplifier wrappers(job, Simplifier::Target::Wrappers);
  definitions.run_all([&](Global& global) { return definitions.see_through(global, wrappers); });
}

void simplify_source(Job& job) {
  DefinitionSimplifier(job, Simplifier::Target::Source).run_all();
  FactTable facts;
  for (Global* global : job.program.globals) {
    facts.clear();
    facts.analyse_occurrences(global->body, false);
    nest_bindings(global->body, facts);
  }
}

}  // namespace cedc::ir
