// Core terms and values as Cedille text.
#pragma once

#include <string>
#include <unordered_map>
#include <unordered_set>

#include "frontend/messages/print_options.h"
#include "frontend/rules/workbench.h"

namespace cedc {

// One Printer gives different variables different names, in all that it prints.
class Printer {
 public:
  explicit Printer(Workbench& bench) : bench_(bench) {}

  std::string print(const core::Term* term, const PrintOptions& options);
  // With definitions left folded. If reading it runs out of fuel, it is `…`.
  std::string print(core::Value* value, bool is_type, const PrintOptions& options);
  const std::string& name_of(const core::Variable* variable);

 private:
  Workbench& bench_;
  std::unordered_map<const core::Variable*, std::string> variables_;
  std::unordered_set<std::string> taken_;
};

}  // namespace cedc
