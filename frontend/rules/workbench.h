// What the typing rules and their messages work with. It outlives any one definition.
#pragma once

#include <functional>
#include <string>

#include "frontend/modules/scopes.h"
#include "frontend/rules/context.h"

namespace cedc {

struct Workbench {
  Workbench(const std::atomic<bool>* cancel, Fuel::Listener* listener) : fuel(cancel, listener) {}

  // What the name of a type means as a term inside an equation: a constant that is only itself.
  const core::Global* inert_constant(NameId name) {
    const core::Global constant{.name = name, .text = names.text(name)};
    return &inert_constants.try_emplace(name, constant).first->second;
  }

  std::unordered_map<NameId, core::Global> inert_constants;
  NameTable names;
  NameId coerce = names.intern("coerce");
  SourceManager sources;
  Fuel fuel;
  core::Evaluator evaluator{fuel};
  Scopes scopes{names, evaluator};
  Context context{evaluator};
  uint64_t globals = 0;          // How many were ever made.
  bool expanding = false;        // The rules keep notes.
  bool standard = false;         // Extensions are refused.
  uint32_t opacity_changes = 0;  // How many `open`s and `close`s enclose what is being checked.
  // The path of an import that would bring a name into a module, or nothing.
  std::function<std::string(const Module&, NameId)> find_supplier;
};

// Thrown to give up on a definition, after its fault has been reported.
struct Rejected {};

}  // namespace cedc
