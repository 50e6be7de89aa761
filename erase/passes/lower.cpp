// Names every operand that is not an atom, binding it as strictly as its use allows.
#include "erase/passes/lower.h"

#include <unordered_map>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

class Lowerer {
 public:
  explicit Lowerer(Program& program) : program_(program) {}

  void term(Expr*& e) {
    const size_t first = named_.size();
    name_operands(e);
    for (; named_.size() > first; named_.pop_back()) {
      e = let(program_, named_.back().first, named_.back().second, e);
    }
  }

 private:
  // The operands of a value are named outside its binding, which then needs no thunk.
  void bound(Expr*& value) { is_value(value) ? name_operands(value) : term(value); }

  void name(Expr*& operand, Rep rep) {
    if (is_atom(operand)) return;
    bound(operand);
    Var* var = program_.var("t", rep);
    named_.emplace_back(var, std::exchange(operand, program_.local(var)));
  }

  void name_arguments(std::span<Expr*> args, std::span<Var* const> params) {
    for (size_t i = 0; i < args.size(); ++i)
      name(args[i], i < params.size() ? params[i]->rep : Rep::Lazy);
  }

  void name_operands(Expr* e) {
    if (auto* app = as<App>(e)) {
      const Global* callee = callee_of(app);
      name(app->function, Rep::Value);
      name_arguments(app->args, callee != nullptr ? params_of(*callee) : std::span<Var*>{});
    } else if (auto* con = as<Con>(e)) {
      name_arguments(con->fields, {});
    } else if (auto* operation = as<Prim>(e)) {
      for (Expr*& operand : operation->operands) name(operand, Rep::Value);
    } else if (auto* jump = as<Jump>(e)) {
      name_arguments(jump->args, labels_.at(jump->label));
    } else if (auto* binding = as<Let>(e)) {
      bound(binding->value);
      if (binding->attempt != nullptr) term(binding->attempt);
      term(binding->body);
    } else {
      if (auto* match = as<Case>(e)) name(match->scrutinee, Rep::Value);
      if (auto* probe = as<Probe>(e)) name(probe->scrutinee, Rep::Value);
      if (auto* join = as<Join>(e)) labels_[join->label] = join->params;
      for_each_child(e, [&](Expr*& child) { term(child); });
    }
  }

  Program& program_;
  std::vector<std::pair<Var*, Expr*>> named_;
  std::unordered_map<const Var*, std::span<Var*>> labels_;
};

}  // namespace

void lower(Job& job) {
  Program& program = job.program;
  prune(program);
  for (Global* global : program.globals) Lowerer(program).term(global->body);
}

}  // namespace cedc::ir
