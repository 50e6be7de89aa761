// The inner scope has the parameters of the imported module, of which the first few are given, and
// then those that the binding has open already.
#include "frontend/modules/relay.h"

#include <algorithm>

#include "frontend/kernel/reader.h"

namespace cedc {

using namespace core;

namespace {

std::vector<Parameter> inner_scope(const Module& imported, const Binding& binding) {
  std::vector<Parameter> scope;
  const Term* telescope = imported.parameters;
  for (const Uses uses : imported.parameter_uses) {
    scope.push_back({&telescope->as<Binder>(), uses});
    telescope = telescope->as<Binder>().body;
  }
  scope.insert(scope.end(), binding.open.begin(), binding.open.end());
  return scope;
}

// Which parameters the arguments use, themselves or through the classifiers of open ones.
std::vector<bool> used_by(Instance arguments, std::span<const Parameter> scope, size_t given) {
  std::vector<bool> used(scope.size());
  for (const Argument& argument : arguments) {
    for (const uint32_t position : argument.uses) used[position] = true;
  }
  for (size_t i = scope.size(); i-- > given;) {
    if (!used[i]) continue;
    for (const uint32_t position : scope[i].uses) used[position] = true;
  }
  return used;
}

// An open parameter that is only passed on, as the last argument, need not be abstracted and
// passed: the name takes it anyway. Types have no η, so this is more than an economy.
Instance without_passed_on(Instance arguments, std::span<const Parameter> scope, size_t given) {
  while (!arguments.empty() && arguments.back().term->tag == Tag::kVar) {
    const size_t position =
        scope.size() - 1 - static_cast<uint32_t>(arguments.back().term->as<Var>().index);
    const Instance others = arguments.first(arguments.size() - 1);
    const std::vector<bool> used = used_by(others, scope, given);
    const auto later = used.begin() + static_cast<ptrdiff_t>(position);
    if (position < given || std::find(later, used.end(), true) != used.end()) break;
    arguments = others;
  }
  return arguments;
}

}  // namespace

Binding relay(Evaluator& evaluator, const Module& importer, const Import& import, Binding binding) {
  const std::vector<Parameter> scope = inner_scope(*import.module, binding);
  const size_t given = import.instance.size();
  const Instance inner = without_passed_on(binding.instance, scope, given);
  const std::vector<bool> used = used_by(inner, scope, given);

  Reader reader(evaluator, importer.arena);
  const Env* outer = nullptr;
  for (uint32_t i = 0; i < importer.parameter_count; ++i) {
    Variable* parameter = evaluator.fresh(kWildcard);
    reader.bind(parameter);
    outer = evaluator.push(outer, parameter);
  }
  std::vector<std::vector<uint32_t>> outer_uses(scope.size());
  const auto moved = [&](Uses uses) {
    std::vector<uint32_t> all;
    for (const uint32_t i : uses) all.insert(all.end(), outer_uses[i].begin(), outer_uses[i].end());
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return importer.arena.copy(all);
  };

  const Env* env = nullptr;
  std::vector<Parameter> open;
  for (size_t i = 0; i < scope.size(); ++i) {
    if (i < given) {
      outer_uses[i].assign(import.instance[i].uses.begin(), import.instance[i].uses.end());
      env = evaluator.push(env, evaluator.suspend(import.instance[i].term, outer));
      continue;
    }
    const Binder& binder = *scope[i].binder;
    Variable* parameter = evaluator.fresh(binder.name);
    if (used[i]) {
      const Term* domain = reader.type(evaluator.delay(binder.domain, env));
      open.push_back({Builder(importer.arena).node<Binder>(binder, binder.name, domain, nullptr),
                      moved(scope[i].uses)});
      outer_uses[i] = {reader.depth()};
      reader.bind(parameter);
    }
    env = evaluator.push(env, parameter);
  }
  std::vector<Argument> arguments;
  for (const Argument& argument : inner) {
    arguments.push_back({reader.term(evaluator.suspend(argument.term, env)), moved(argument.uses)});
  }
  assert(reader.free_variable() == nullptr);
  return {binding.global, importer.arena.copy(arguments), importer.arena.copy(open), binding.rival};
}

}  // namespace cedc
