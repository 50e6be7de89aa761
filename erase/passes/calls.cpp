// The passes that need every call of a function in sight.
#include <algorithm>
#include <unordered_map>

#include "erase/passes/passes.h"
#include "erase/simplify/definitions.h"
#include "erase/terms.h"
#include "erase/walk.h"

namespace cedc::ir {
namespace {

// LLVM's time grows faster than a function's size, so functions stop absorbing others here.
constexpr size_t kLargestHost = 600;

const Global* head_of(const Expr* e) {
  return e->kind == Kind::App ? global_of(cast<App>(e).function) : nullptr;
}

struct Parameter {
  bool is_given_unseen = false;  // By a caller of a closure or of a root.
  bool is_used = false;
  bool varies = false;
  Expr* constant = nullptr;
};

class ParameterSurvey {
 public:
  explicit ParameterSurvey(const Program& program) {
    for (Global* global : program.globals) parameters[global].resize(arity(*global));
    for (const Global* root : program.roots) escapes(*root, 0);
    for (Global* global : program.globals) {
      current_ = global;
      positions_.clear();
      for (const Var* param : params_of(*global)) positions_.emplace(param, positions_.size());
      visit(global->body);
    }
  }

  GlobalMap<std::vector<Parameter>> parameters;

 private:
  void escapes(const Global& global, size_t given) {
    for (size_t i = given; i < arity(global); ++i) parameters[&global][i].is_given_unseen = true;
  }

  void visit(Expr* e) {
    if (const auto found = positions_.find(var_of(e)); found != positions_.end()) {
      parameters[current_][found->second].is_used = true;
    }
    if (const Global* global = global_of(e)) escapes(*global, 0);
    if (const auto* probe = as<Probe>(e)) {
      for (const ProbeArm& arm : probe->arms) escapes(*arm.function, 0);
    }
    const Global* callee = head_of(e);
    if (callee == nullptr) {
      for_each_child(e, [&](Expr* child) { visit(child); });
      return;
    }
    escapes(*callee, cast<App>(e).args.size());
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

// Callers go first, so that each function's code moves once.
void inline_single_calls(Program& program) {
  const Ordering order = order_globals(program);
  program.globals = order.globals;
  GlobalMap<bool> breaks_cycle = order.breaks_cycle;
  GlobalMap<bool> escapes = escaping_globals(program);
  GlobalMap<size_t> calls;
  for (const Global* global : program.globals) {
    for_each_global(global->body, [&](const Global* callee) { ++calls[callee]; });
  }
  GlobalMap<bool> moved;
  for (size_t i = program.globals.size(); i-- > 0;) {
    Global* host = program.globals[i];
    if (moved[host]) continue;
    size_t size = size_of(host->body);
    auto visit = [&](auto& self, Expr* e) -> void {
      Global* callee = callee_of(e);
      if (callee != nullptr && calls[callee] == 1 && !escapes[callee] && !breaks_cycle[callee] &&
          size + size_of(callee->body, kLargestHost) <= kLargestHost) {
        size += size_of(callee->body);
        moved[callee] = true;
        cast<App>(e).function = callee->body;
      }
      for_each_child(e, [&](Expr* child) { self(self, child); });
    };
    visit(visit, host->body);
  }
  simplify(program);
}

void drop_parameters(Program& program) {
  prune(program);
  ParameterSurvey survey(program);
  GlobalMap<std::vector<bool>> dropped;
  for (const Global* global : program.globals) {
    std::vector<bool>& drops = dropped[global];
    for (const Parameter& each : survey.parameters[global]) {
      drops.push_back(!each.is_given_unseen &&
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
  simplify(program);
}

}  // namespace cedc::ir
