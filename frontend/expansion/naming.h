// The names of an expansion. No two globals share one, and no local hides another name.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "frontend/kernel/core.h"

namespace cedc {

// Each command is written twice. The first time is a survey, which only finds out what it mentions.
class Naming {
 public:
  explicit Naming(const NameTable& names);

  // Starts on a command. `used` tells which of its binders are mentioned, and a survey fills it.
  void begin(std::vector<bool>& used, bool survey);
  // The globals that surveys have met since the last call.
  std::vector<const core::Global*> take_mentioned() { return std::exchange(mentioned_, {}); }

  // Gives a global its own name if that is still free, and otherwise one like it.
  void claim(const core::Global& global);
  std::string global(const core::Global& global);
  // The term that stands for is/D or to/D, if they take unerased parameters of their module.
  // There is no module in an expansion, so there they erase every parameter.
  static bool needs_wrapper(const core::Global& global);
  std::string generated(const core::Global& global);

  // A binder is named first, and comes into scope later.
  struct Local {
    std::string name;
    size_t number;
    bool used;
    bool is_global = false;  // A datatype, inside its own declaration.
  };
  Local local(NameId name, bool is_type, bool always_named = false);
  Local derived(std::string name);
  void push(Local local);
  void pop(size_t count = 1);
  const std::string& variable(core::Index index);

 private:
  std::string unused(std::string_view base);

  const NameTable& names_;
  std::unordered_map<const core::Global*, std::string> globals_;
  std::unordered_map<std::string, size_t> taken_;  // With the last number that was added to it.
  std::vector<const core::Global*> mentioned_;
  std::vector<Local> scope_;
  std::vector<bool>* used_ = nullptr;
  size_t binders_ = 0;
  bool survey_ = false;
};

}  // namespace cedc
