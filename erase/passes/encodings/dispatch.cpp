// Builds the switches on λ-encoded data.
#include "erase/passes/encodings/dispatch.h"

#include <algorithm>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/encodings/budgets.h"
#include "erase/passes/specialise/traits.h"

namespace cedc::ir {

bool Dispatch::applies_data(const App& app) {
  if (app.targets == nullptr || app.args.size() > kMostArguments) return false;
  const std::vector<Target>& closures = app.targets->closures;
  const auto [entry, is_new] = is_data_.try_emplace(app.targets);
  if (is_new) {
    entry->second =
        closures.size() <= kMostConstructors &&
        std::ranges::any_of(closures, [](Target t) { return selects(*t.function, t.captured); });
  }
  return entry->second;
}

bool Dispatch::is_shallow(const App& app) {
  const std::vector<Target>& closures = app.targets->closures;
  return closures.size() <= kMostShallowConstructors &&
         std::ranges::all_of(closures, [&](Target t) {
           // A cell that is built by a call of an unknown function would have no tag of its own.
           if (t.captured + app.args.size() < arity(*t.function)) return true;
           const Expr* code = code_of(*t.function);
           return (is_atom(code) || code->kind == Kind::App) && selects(*t.function, t.captured);
         });
}

size_t Dispatch::handlers(const App& app) {
  size_t least = SIZE_MAX;
  for (const Target target : app.targets->closures)
    least = std::min(least, arity(*target.function) - target.captured);
  return least;
}

Expr* Dispatch::expand(const App& app) {
  std::vector<ProbeArm> arms;
  for (const Target target : app.targets->closures) {
    std::vector<Var*> fields;
    for (const Var* param : params_of(*target.function).first(target.captured)) {
      fields.push_back(program_.var(param->name));
    }
    std::vector<Expr*> args = locals(program_, fields);
    args.insert(args.end(), app.args.begin(), app.args.end());
    arms.push_back({target.function, program_.copy<Var*>(fields),
                    apply(program_, program_.ref(target.function), args, app.span)});
  }
  Expr* fallback =
      program_.make<App>(app.span, app.function, program_.copy<Expr*>(app.args), fallback_mark());
  return program_.make<Probe>(app.span, app.function, program_.copy<ProbeArm>(arms), fallback);
}

Global* Dispatch::function_for(const App& app, const Global& user) {
  Global*& function = functions_[{app.targets, app.args.size()}];
  if (function == nullptr) {
    const std::vector<Var*> params = fresh_vars(program_, 1 + app.args.size(), "x");
    const std::span<Expr*> args = program_.copy<Expr*>(locals(program_, params));
    Expr* body = expand(*program_.make<App>(app.span, args[0], args.subspan(1), app.targets));
    function = program_.add_global(inner_name(user, "fold"), app.span,
                                   abstract(program_, params, body, app.span));
  }
  return function;
}

void separate_encodings(Program& program) {
  for (Global* global : std::vector(program.globals)) {
    Expr* tail = code_of(*global);
    while (tail->kind == Kind::Let) tail = cast<Let>(tail).body;
    const Var* eliminator = tail->kind == Kind::App ? var_of(cast<App>(tail).function) : nullptr;
    if (eliminator == nullptr || std::ranges::count(params_of(*global), eliminator) == 0) continue;
    for (Expr* e = code_of(*global); e != tail; e = cast<Let>(e).body) {
      Expr* value = cast<Let>(e).value;
      if (!is_partial(value) || !mentions(value, eliminator)) continue;
      const Global& shared = *global_of(cast<App>(value).function);
      if (size_of(shared.body, kLargestRecursor) > kLargestRecursor) continue;
      cast<App>(value).function =
          program.ref(program.add_global(shared.name, shared.span, clone(program, shared.body)));
    }
  }
}

}  // namespace cedc::ir
