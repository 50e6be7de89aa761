// Surveys what each parameter is given and whether it is used, where every call is in sight.
#include "erase/passes/parameters.h"

#include <algorithm>
#include <unordered_map>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/simplify.h"

namespace cedc::ir {
namespace {

struct Parameter {
  bool is_used = false;
  bool varies = false;
  Expr* constant = nullptr;
};

class ParameterSurvey {
 public:
  explicit ParameterSurvey(const Program& program) {
    for (Global* global : program.globals) parameters[global].resize(arity(*global));
    for (Global* global : program.globals) {
      current_ = global;
      positions_.clear();
      for (const Var* param : params_of(*global)) positions_.emplace(param, positions_.size());
      visit(global->body);
    }
  }

  GlobalMap<std::vector<Parameter>> parameters;

 private:
  void visit(Expr* e) {
    if (const auto found = positions_.find(var_of(e)); found != positions_.end()) {
      parameters[current_][found->second].is_used = true;
    }
    const Global* callee = head_of(e);
    if (callee == nullptr) {
      for_each_child(e, [&](Expr* child) { visit(child); });
      return;
    }
    const std::span<Expr*> args = cast<App>(e).args;
    for (size_t i = 0; i < args.size(); ++i) {
      if (i < arity(*callee)) {
        // A recursive call that hands a parameter on unchanged says nothing about it.
        if (callee == current_ && var_of(args[i]) == params_of(*callee)[i]) continue;
        Parameter& parameter = parameters[callee][i];
        if (parameter.constant == nullptr) parameter.constant = args[i];
        parameter.varies = parameter.varies || args[i]->kind == Kind::Local ||
                           !same_atom(parameter.constant, args[i]);
      }
      visit(args[i]);
    }
  }

  const Global* current_ = nullptr;
  std::unordered_map<const Var*, size_t> positions_;
};

template <class T>
std::span<T> without(std::span<T> items, const std::vector<bool>& dropped, Program& program) {
  std::vector<T> kept;
  for (size_t i = 0; i < items.size(); ++i) {
    if (i >= dropped.size() || !dropped[i]) kept.push_back(items[i]);
  }
  return program.copy<T>(kept);
}

void drop_arguments(Program& program, Expr*& e, GlobalMap<std::vector<bool>>& dropped) {
  if (const Global* callee = head_of(e)) {
    App& app = cast<App>(e);
    app.args = without(app.args, dropped[callee], program);
    if (app.args.empty()) e = app.function;
  }
  for_each_child(e, [&](Expr*& child) { drop_arguments(program, child, dropped); });
}

}  // namespace

void drop_parameters(Job& job) {
  Program& program = job.program;
  prune(program);
  GlobalMap<size_t> fewest = fewest_arguments(program);
  ParameterSurvey survey(program);
  GlobalMap<std::vector<bool>> dropped;
  for (const Global* global : program.globals) {
    std::vector<bool>& drops = dropped[global];
    for (const Parameter& each : survey.parameters[global]) {
      drops.push_back(drops.size() < fewest[global] &&
                      (!each.is_used || (!each.varies && each.constant != nullptr)));
    }
    if (!drops.empty() && std::ranges::count(drops, false) == 0) drops.back() = false;
  }
  for (Global* global : program.globals) drop_arguments(program, global->body, dropped);
  for (Global* global : program.globals) {
    auto* lam = as<Lam>(global->body);
    for (size_t i = 0; i < dropped[global].size(); ++i) {
      const Parameter& parameter = survey.parameters[global][i];
      if (dropped[global][i] && parameter.is_used)
        lam->body = let(program, lam->params[i], parameter.constant, lam->body);
    }
    if (lam != nullptr) lam->params = without(lam->params, dropped[global], program);
  }
  simplify(job);
}

}  // namespace cedc::ir
