// Names that tell two definitions apart, for a reader of one module.
#pragma once

#include <string>
#include <unordered_map>

#include "frontend/kernel/core.h"

namespace cedc::ir {

class Namer {
 public:
  // With no module, every definition has its own name as it is.
  Namer(const NameTable& names, const Module* scope);

  // The first to ask for a name has it, after the module's own definitions. A later one is
  // qualified as the module imports it, or else by the name of its file.
  std::string name(const core::Global& definition);

 private:
  const NameTable& names_;
  const Module* scope_;
  std::unordered_map<std::string_view, const core::Global*> owners_;
};

}  // namespace cedc::ir
