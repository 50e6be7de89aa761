// Variables are found in what is read back, so that those which only a note mentions count too.
#include "frontend/rules/lifting.h"

#include <algorithm>
#include <unordered_set>

#include "frontend/kernel/parts.h"
#include "frontend/kernel/reader.h"

namespace cedc {

using namespace core;

namespace {

void find_embedded(const Term& term, FunctionRef<void(Variable*)> found) {
  if (term.tag == Tag::kEmbed) found(term.as<Embed>().value->as<Variable>());
  for_each_part(term, [&](const Term& part, size_t) { find_embedded(part, found); });
}

}  // namespace

std::vector<Variable*> free_variables(Evaluator& evaluator, Value* value) {
  std::vector<Variable*> variables;
  find_embedded(*Reader(evaluator, evaluator.arena()).term(value),
                [&](Variable* each) { variables.push_back(each); });
  std::ranges::sort(variables, {}, &Variable::order);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

const Term* in_context(Workbench& bench, Value* type) {
  Reader reader(bench.evaluator, bench.evaluator.arena(), true);
  for (const Context::Local& local : bench.context.locals()) reader.bind(local.variable);
  const Term* term = reader.type(type);
  return reader.free_variable() == nullptr ? term : nullptr;
}

Lifting::Lifting(Workbench& bench, const std::vector<Value*>& values) {
  for (const Context::Local& local : bench.context.locals()) {
    if (local.variable->definition == nullptr || local.variable->transient) continue;
    local.variable->transient = true;
    lets_.push_back(local.variable);
  }
  std::unordered_set<const Variable*> seen;
  for (std::vector<Value*> pending = values; !pending.empty();) {
    Value* next = pending.back();
    pending.pop_back();
    for (Variable* variable : free_variables(bench.evaluator, next)) {
      if (!seen.insert(variable).second) continue;
      variables_.push_back(variable);
      if (variable->classifier != nullptr) pending.push_back(variable->classifier);
    }
  }
  std::ranges::sort(variables_, {}, &Variable::order);
  for (const Variable* variable : variables_) erased_.push_back(variable->erased);
}

Lifting::~Lifting() {
  for (Variable* variable : lets_) variable->transient = false;
  for (size_t i = 0; i < erased_.size(); ++i) variables_[i]->erased = erased_[i];
}

Global& make_helper(Workbench& bench, Module& module, std::string_view name, bool is_type) {
  const NameId id = bench.names.intern(name);
  return *module.arena.make<Global>(Global{.role = is_type ? Role::kType : Role::kTerm,
                                           .name = id,
                                           .text = bench.names.text(id),
                                           .module = &module,
                                           .order = ++bench.globals});
}

}  // namespace cedc
