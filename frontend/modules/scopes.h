// What top-level names mean in each module. An import copies nothing: a name is looked for when it
// is first used, so that a long chain of imports costs no more than its length.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "frontend/kernel/evaluator.h"
#include "frontend/modules/module.h"

namespace cedc {

class Scopes {
 public:
  Scopes(NameTable& names, core::Evaluator& evaluator) : names_(names), evaluator_(evaluator) {}

  // Once the module is checked, a new definition hides an old one of the same name.
  void define(Module& module, const core::Global* global);
  void add_import(Module& module, const Import& import);
  // To be called before a module is freed.
  void forget(const Module& module);

  // The name may be qualified.
  Binding find(const Module& module, NameId name);
  // `m.x`, where `m` is the name in the header of an imported module. It is given no arguments.
  Binding find_by_module(const Module& module, NameId name) const;
  std::vector<std::pair<std::string, const core::Global*>> names_in(const Module& module) const;

 private:
  const core::Global* own(const Module& module, NameId name) const;
  Binding imported(const Module& module, NameId name);
  Binding exported(const Module& module, NameId name);
  Binding through(const Module& module, const Import& import, NameId name);

  uint64_t modules_numbered_ = 0;
  NameTable& names_;
  core::Evaluator& evaluator_;
  // The definitions of each name in all the modules that are loaded. Most names have only one.
  using Homonyms = std::unordered_map<const Module*, const core::Global*>;
  struct Definitions {
    const core::Global* only = nullptr;
    std::unique_ptr<Homonyms> several;
  };
  IdVector<NameId, Definitions> definitions_;
};

}  // namespace cedc
