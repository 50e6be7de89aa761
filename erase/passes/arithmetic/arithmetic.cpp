// Replaces a recursion over numbers by the formula that it has been proved to compute. Callees go
// first and are inlined, so multiplication is found once addition has been.
#include "erase/passes/arithmetic/arithmetic.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/budgets.h"
#include "erase/passes/arithmetic/claims.h"
#include "erase/passes/arithmetic/components.h"
#include "erase/passes/merge.h"
#include "erase/passes/simplify/definitions.h"

namespace cedc::ir {
namespace {

class Finder {
 public:
  explicit Finder(Job& job) : job_(job), definitions_(job, Simplifier::Target::Machine) {}

  void run() {
    definitions_.run_all([&](Global& global) {
      if (!is_candidate(global)) return false;
      if (is_numeric(global) && solve(global)) return true;
      if (job_.is_huge && is_numeric(global, true) && !is_numeric(global)) {
        job_.note_shortfall(global,
                            "a recursion over numbers stays one, since the program is too large to "
                            "inline what it calls");
      }
      return solve_components(global);
    });
  }

 private:
  bool is_candidate(const Global& global) {
    return arity(global) > 0 && arity(global) <= kMostParameters && !job_.is_leftover[&global] &&
           size_of(global.body, kLargestBody) <= kLargestBody && mentions_itself(global) &&
           counts(global) && (job_.has_fused || !only_repeats(global));
  }

  // A loop that does nothing but hand on an argument is what a benchmark of free conversions comes
  // to. It stays until fusion is over, so that the data is built as it is for a linear conversion.
  static bool only_repeats(const Global& global) {
    size_t matches = 0;
    bool computes = false;
    for_each_node(global.body, [&](Expr* e) {
      matches += e->kind == Kind::Case ? 1 : 0;
      computes = computes || e->kind == Kind::Prim || e->kind == Kind::Con || e->kind == Kind::Imm;
    });
    return matches == 1 && !computes;
  }

  // Whether it has nothing but numbers, what has their shapes, and calls of itself.
  bool is_numeric(const Global& global, bool may_call = false) {
    bool numeric = true;
    for_each_node(cast<Lam>(global.body).body, [&](Expr* e) {
      const Global* other = global_of(e);
      if (other != nullptr)
        numeric = numeric && (may_call || other == &global || job_.is_leftover[other]);
      if (const auto* con = as<Con>(e)) numeric = numeric && is_successor(*con->constructor);
      if (const auto* match = as<Case>(e)) {
        for (const Arm& arm : match->arms)
          numeric = numeric && arm.fields.size() <= (match->arms.size() == 2 ? 1U : 0U);
      }
      numeric = numeric && e->kind != Kind::Probe && e->kind != Kind::Lam && !is_partial(e);
    });
    return numeric;
  }

  bool solve(Global& function) {
    const std::string code = fingerprint(function, numbers_);
    if (job_.has_no_formula.contains(code)) return false;
    if (++searches_ > kMostSearches) {
      job_.note_shortfall(function,
                          "a recursion over numbers stays one, since the search for arithmetic has "
                          "spent its budget");
      return false;
    }
    size_t budget = kProofWork;
    const bool found = guess_claims(function, [&](const Claim& claim) {
      const std::optional<Proof> proof = prove(function, claim, budget);
      if (proof) close_form(job_, function, claim, *proof);
      return proof.has_value();
    });
    if (!found) job_.has_no_formula.insert(code);
    return found;
  }

  // One component may need another's closed form, as a quotient that counts up needs the remainder.
  bool solve_components(Global& function) {
    Components components(job_, function);
    std::vector<Global*> unsolved = components.functions();
    Simplifier& simplifier = definitions_.simplifier();
    const auto try_part = [&](Global* part) {
      simplifier.run(*part);
      if (!is_numeric(*part) || (mentions_itself(*part) && !solve(*part))) return false;
      simplifier.run(*part);
      simplifier.may_inline[part] = true;
      return true;
    };
    while (std::erase_if(unsolved, try_part) > 0) {
    }
    return components.reassemble(unsolved);
  }

  Job& job_;
  DefinitionSimplifier definitions_;
  VarMap<uint32_t> numbers_;
  size_t searches_ = 0;
};

}  // namespace

bool counts(const Global& function) {
  bool found = false;
  for_each_node(function.body, [&](Expr* e) {
    const auto* match = as<Case>(e);
    found = found || (match != nullptr && match->typed && zero_position(match->datatype));
  });
  return found;
}

void find_arithmetic(Job& job) { Finder(job).run(); }

}  // namespace cedc::ir
