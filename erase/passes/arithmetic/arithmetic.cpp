// Replaces a recursion over numbers by the formula that it has been proved to compute. Callees go
// first and are inlined, so multiplication is found once addition has been.
#include "erase/passes/arithmetic/arithmetic.h"

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/budgets.h"
#include "erase/passes/arithmetic/claims.h"
#include "erase/passes/arithmetic/tuples.h"
#include "erase/passes/simplify/definitions.h"

namespace cedc::ir {
namespace {

bool is_small_recursion(const Global& global) {
  return arity(global) > 0 && arity(global) <= kMostParameters &&
         size_of(global.body, kLargestBody) <= kLargestBody && mentions_itself(global);
}

bool is_numeric(const Global& global) {
  bool numeric = true;
  for_each_node(cast<Lam>(global.body).body, [&](Expr* e) {
    const bool is_foreign = e->kind == Kind::Ref && global_of(e) != &global;
    const bool takes_apart =
        is_match(e) && (e->kind == Kind::Probe || cast<Case>(e).datatype != nullptr);
    bool has_fields = false;
    if (takes_apart) for_each_binder(e, [&](Var*) { has_fields = true; });
    numeric = numeric && !is_foreign && !has_fields && !is_value(e);
  });
  return numeric;
}

class Rewriter {
 public:
  Rewriter(Job& job, Global& function, const Claim& claim)
      : job_(job), program_(job.program), function_(function), claim_(claim) {
    for (const Var* param : params_of(function)) params_.push_back(program_.var(param->name));
  }

  // What the claim does not cover is left to the original recursion, under a name of its own.
  void rewrite(Proved proved) {
    Global* original = program_.add_global(function_.name, function_.span, function_.body);
    job_.is_leftover[original] = true;
    for_each_node(original->body, [&](Expr* e) {
      if (global_of(e) == &function_) cast<Ref>(e).global = original;
    });
    Expr* code = flip(claim_.result_counts_down, emit(claim_.formula));
    for (const Guard& guard : claim_.guards) {
      Expr* test = prim(program_, Op::Less, {emit(guard.left), emit(guard.right)});
      Expr* rest =
          apply(program_, program_.ref(original), locals(program_, params_), function_.span);
      code = branch(program_, test, guard.holds ? code : rest, guard.holds ? rest : code);
    }
    if (proved == Proved::AboveZero) {
      std::vector<Expr*> args = locals(program_, params_);
      args[claim_.measure] = program_.imm(flip_if<int64_t>(claim_.counts_down[claim_.measure], 0));
      Expr* test =
          prim(program_, Op::Equal, {emit(Formula::parameter(claim_.measure)), program_.imm(0)});
      code = branch(program_, test, apply(program_, clone(program_, original->body), args), code);
    }
    function_.body = abstract(program_, params_, code, function_.span);
  }

 private:
  Expr* flip(bool counts_down, Expr* e) { return counts_down ? prim(program_, Op::Flip, {e}) : e; }

  Expr* emit(const Formula& formula) {
    const std::vector<Formula>& parts = formula.parts;
    switch (formula.form) {
      case Formula::Form::Constant: return program_.imm(formula.value);
      case Formula::Form::Parameter: {
        const auto i = static_cast<size_t>(formula.value);
        return flip(claim_.counts_down[i], program_.local(params_[i]));
      }
      case Formula::Form::Operation:
        return prim(program_, formula.op, {emit(parts[0]), emit(parts[1])}, function_.span);
      default: return branch(program_, emit(parts[0]), emit(parts[1]), emit(parts[2]));
    }
  }

  Job& job_;
  Program& program_;
  Global& function_;
  const Claim& claim_;
  std::vector<Var*> params_;
};

class Finder {
 public:
  explicit Finder(Job& job)
      : job_(job), program_(job.program), definitions_(job, Simplifier::Target::Machine) {}

  void run() {
    definitions_.run_all([&](Global& global) {
      return !job_.is_leftover[&global] && is_small_recursion(global) &&
             (is_numeric(global) ? solve(global) : solve_fields(global));
    });
  }

 private:
  bool solve(Global& function) {
    if (++searches_ > kMostSearches) return false;
    for (const Claim& claim : guess_claims(function)) {
      const Proved proved = prove(function, claim);
      if (proved == Proved::No) continue;
      Rewriter(job_, function, claim).rewrite(proved);
      return true;
    }
    return false;
  }

  // One field may need another's closed form, as a quotient that counts up needs the remainder.
  bool solve_fields(Global& function) {
    bool computes = false;
    for_each_node(function.body, [&](Expr* e) { computes = computes || e->kind == Kind::Prim; });
    const Components components = computes ? split_result(program_, function) : Components{};
    std::vector<Global*> unsolved = components.functions;
    Simplifier& simplifier = definitions_.simplifier();
    auto try_field = [&](Global* part) {
      simplifier.run(*part);
      if (!is_numeric(*part) || (mentions_itself(*part) && !solve(*part))) return false;
      simplifier.run(*part);
      simplifier.may_inline[part] = true;
      return true;
    };
    for (size_t round = 0; round < components.functions.size(); ++round)
      std::erase_if(unsolved, try_field);
    if (components.functions.empty() || !unsolved.empty()) return false;
    code_of(function) =
        gather(program_, components, locals(program_, params_of(function)), function.span);
    return true;
  }

  Job& job_;
  Program& program_;
  DefinitionSimplifier definitions_;
  size_t searches_ = 0;
};

}  // namespace

void find_arithmetic(Job& job) { Finder(job).run(); }

}  // namespace cedc::ir
