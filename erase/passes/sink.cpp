// Moves each lazy binding into the branches that use it. A path that does not need it then
// allocates nothing, and a path that is sure to need it can evaluate it at once.
#include "erase/passes/sink.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// The most code that may be added by giving several branches a copy each. The fallback of a Probe
// is expected never to run, so more is spent to keep its needs off the other paths.
constexpr size_t kMostCopied = 16;
constexpr size_t kMostCopiedAtProbe = 80;
// Finding a binding's uses takes a search, which would make a huge definition quadratic.
constexpr size_t kSearchStepsPerNode = 200;

class Sinker {
 public:
  Sinker(Program& program, size_t size)
      : program_(program),
        steps_left_(kSearchStepsPerNode * (size + 1)),
        growth_left_(size + kMostCopiedAtProbe * 4) {}

  // Inner bindings go first, which frees the way for those that they use.
  void visit(Expr*& e) {
    for_each_child(e, [&](Expr*& child) { visit(child); });
    if (auto* binding = as<Let>(e); binding != nullptr && binding->var->rep == Rep::Lazy) sink(e);
  }

 private:
  bool uses(Expr* e, const Var* var) {
    if (steps_left_ == 0) return true;
    --steps_left_;
    bool found = var_of(e) == var;
    for_each_child(e, [&](Expr* child) { found = found || uses(child, var); });
    return found;
  }

  // The branches that use `var`, of the first fork on the way. None if it is used before one.
  std::vector<Expr**> branches_using(Expr* e, const Var* var, Expr*& fork) {
    while (auto* binding = as<Let>(e)) {
      if (uses(binding->value, var)) return {};
      e = binding->body;
    }
    fork = e;
    std::vector<Expr**> branches;
    if (e->kind != Kind::Join && (!is_match(e) || uses(scrutinee_of(e), var))) return branches;
    for_each_slot(e, [&](Expr*& child, bool is_tail) {
      if (is_tail && uses(child, var)) branches.push_back(&child);
    });
    // Both halves of a join point may run, so a binding that both use must stay shared.
    if (e->kind == Kind::Join && branches.size() > 1) branches.clear();
    return branches;
  }

  void sink(Expr*& slot) {
    Let& binding = cast<Let>(slot);
    Expr* fork = nullptr;
    const std::vector<Expr**> branches = branches_using(binding.body, binding.var, fork);
    if (branches.empty() || steps_left_ == 0) return;
    const size_t limit =
        std::min(growth_left_, fork->kind == Kind::Probe ? kMostCopiedAtProbe : kMostCopied);
    const size_t growth =
        branches.size() == 1 ? 0 : (branches.size() - 1) * size_of(binding.value, limit);
    if (growth > limit) return;
    growth_left_ -= growth;
    slot = binding.body;
    for (Expr** branch : std::span(branches).subspan(1)) {
      Var* var = program_.var(binding.var->name);
      substitute(*branch, binding.var, [&] { return program_.local(var); });
      *branch = let(program_, var, clone(program_, binding.value), *branch);
      sink(*branch);
    }
    binding.body = std::exchange(*branches[0], &binding);
    sink(*branches[0]);
  }

  Program& program_;
  size_t steps_left_;
  size_t growth_left_;
};

}  // namespace

void sink_bindings_in(Program& program, Global& global) {
  Sinker(program, size_of(global.body)).visit(global.body);
}

void sink_bindings(Job& job) {
  for (Global* global : job.program.globals) sink_bindings_in(job.program, *global);
}

}  // namespace cedc::ir
