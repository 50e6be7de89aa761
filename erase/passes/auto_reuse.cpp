// Finds the functions that rebuild an argument, by induction on their recursion.
//
// Every claim "f returns its parameter i" is assumed, and each body is checked against its claim
// with the calls in it read as the claims say. Claims that fail are withdrawn until the rest all
// hold. By fixed-point induction each remaining function then approximates the projection: what it
// builds, as far as it builds anything, is the argument. Constructors compare by shape, so a
// conversion between two datatypes qualifies exactly when φ could have made it free.
#include "erase/passes/auto_reuse.h"

#include <algorithm>
#include <unordered_map>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/simplify.h"

namespace cedc::ir {
namespace {

// Join points are followed at each jump, which can take exponential time.
constexpr size_t kStepsPerClaim = 20'000;

using Claims = GlobalMap<std::vector<size_t>>;

class Prover {
 public:
  explicit Prover(Claims& claims) : claims_(claims) {}

  // Whether the value of `e` is that of `goal`.
  bool yields(Expr* e, const Var* goal) {
    if (++steps_ > kStepsPerClaim) return false;
    switch (e->kind) {
      case Kind::Local: {
        const auto bound = values_.find(var_of(e));
        return var_of(e) == goal || (bound != values_.end() && yields(bound->second, goal));
      }
      case Kind::Ref: {
        Expr* value = constant_value(*global_of(e));
        return value != nullptr && yields(value, goal);
      }
      case Kind::Imm:
      case Kind::Con: return rebuilds(e, goal);
      case Kind::App: {
        const Global* callee = exact_callee_of(e);
        return callee != nullptr && std::ranges::any_of(claims_[callee], [&](size_t i) {
                 return yields(cast<App>(e).args[i], goal);
               });
      }
      case Kind::Let:
        values_[cast<Let>(e).var] = cast<Let>(e).value;
        return yields(cast<Let>(e).body, goal);
      case Kind::Case: return all_arms_yield(cast<Case>(e), goal);
      case Kind::Join:
        joins_[cast<Join>(e).label] = &cast<Join>(e);
        return yields(cast<Join>(e).body, goal);
      case Kind::Jump: {
        const Join& join = *joins_.at(cast<Jump>(e).label);
        for (size_t i = 0; i < join.params.size(); ++i)
          values_[join.params[i]] = cast<Jump>(e).args[i];
        return yields(join.handler, goal);
      }
      default: return false;
    }
  }

 private:
  struct Matched {
    const Var* subject;
    const Case* match;
    size_t position;
  };

  // The parameter or field that `e` is, if that is plain to see.
  const Var* subject_of(const Expr* e) {
    if (const Global* callee = exact_callee_of(e);
        callee != nullptr && claims_[callee].size() == 1) {
      return subject_of(cast<App>(e).args[claims_[callee][0]]);
    }
    const auto bound = values_.find(var_of(e));
    return bound != values_.end() ? subject_of(bound->second) : var_of(e);
  }

  bool all_arms_yield(const Case& match, const Var* goal) {
    const Var* subject = subject_of(match.scrutinee);
    bool holds = true;
    for (size_t i = 0; holds && i < match.arms.size(); ++i) {
      matched_.push_back({subject, &match, i});
      holds = yields(match.arms[i].body, goal);
      matched_.pop_back();
    }
    return holds;
  }

  bool rebuilds(Expr* e, const Var* goal) {
    const auto found = std::ranges::find(matched_, goal, &Matched::subject);
    if (found == matched_.end()) return false;
    const size_t count = found->match->arms.size();
    const size_t position = found->position;
    const std::span<Var*> fields = found->match->arms[position].fields;
    if (const auto* imm = as<Imm>(e))
      return fields.empty() && imm->value == nullary_immediate(count, position);
    const Con& con = cast<Con>(e);
    return con.constructor->position == position &&
           con.constructor->datatype->constructors.size() == count &&
           std::ranges::equal(con.fields, fields,
                              [&](Expr* built, Var* field) { return yields(built, field); });
  }

  Claims& claims_;
  std::unordered_map<const Var*, Expr*> values_;
  std::unordered_map<const Var*, const Join*> joins_;
  std::vector<Matched> matched_;
  size_t steps_ = 0;
};

}  // namespace

GlobalMap<std::optional<size_t>> rebuilt_parameters(const Program& program) {
  Claims claims;
  for (const Global* global : program.globals) {
    for (size_t i = 0; i < arity(*global); ++i) claims[global].push_back(i);
  }
  GlobalMap<std::vector<Global*>> users = users_of_globals(program);
  Worklist worklist(program.globals);
  while (Global* global = worklist.take()) {
    std::vector<size_t> kept = claims[global];
    const size_t withdrawn = std::erase_if(kept, [&](size_t i) {
      return !Prover(claims).yields(code_of(*global), params_of(*global)[i]);
    });
    claims[global] = std::move(kept);
    if (withdrawn == 0) continue;
    for (Global* user : users[global]) worklist.add(user);
  }
  GlobalMap<std::optional<size_t>> result;
  for (const Global* global : program.globals) {
    if (!claims[global].empty()) result[global] = claims[global][0];
  }
  return result;
}

void reuse_rebuilt_data(Job& job) {
  Program& program = job.program;
  GlobalMap<std::optional<size_t>> rebuilt = rebuilt_parameters(program);
  for (Global* global : program.globals) {
    if (const std::optional<size_t> i = rebuilt[global])
      code_of(*global) = program.local(params_of(*global)[*i]);
  }
  simplify(job);
}

}  // namespace cedc::ir
