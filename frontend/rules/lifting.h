// Moves something from inside a definition to a definition of its own, which no name refers to.
#pragma once

#include <vector>

#include "frontend/rules/workbench.h"

namespace cedc {

// Those that a value mentions, in its notes too, each once.
std::vector<core::Variable*> free_variables(core::Evaluator& evaluator, core::Value* value);
// A type as a term in the scope of the context, or null if it mentions another variable.
const core::Term* in_context(Workbench& bench, core::Value* type);

// Finds the variables that such a definition must take. For as long as it lives, the lets of the
// context are read back as their values, and afterwards each variable is as erased as it was.
class Lifting {
 public:
  Lifting(Workbench& bench, const std::vector<core::Value*>& values);
  ~Lifting();
  Lifting(const Lifting&) = delete;
  Lifting& operator=(const Lifting&) = delete;

  // Those that the values mention, and that their classifiers do, oldest first.
  const std::vector<core::Variable*>& variables() const { return variables_; }

 private:
  std::vector<core::Variable*> variables_;
  std::vector<bool> erased_;
  std::vector<core::Variable*> lets_;
};

// The new definition, still without a classifier and a body. It takes no parameters of the module.
core::Global& make_helper(Workbench& bench, Module& module, std::string_view name, bool is_type);

}  // namespace cedc
