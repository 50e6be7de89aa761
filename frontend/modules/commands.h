// Runs the typing rules on one command of a module, and enters what it defines, faulty or not.
// Each function gives whether all was well, and throws Cancelled when asked to stop.
#pragma once

#include "frontend/rules/workbench.h"
#include "frontend/session.h"
#include "support/function_ref.h"

namespace cedc {

class Checker;

class Commands {
 public:
  // While a file is being checked, the names of a faulty command are defined all the same.
  Commands(Workbench& bench, const Limits& limits, Module& module, Diagnostics& diagnostics,
           bool record)
      : bench_(bench),
        limits_(limits),
        module_(module),
        diagnostics_(diagnostics),
        occurrences_(record ? &module.occurrences : nullptr) {}

  bool header();
  bool import(const ast::Import& syntax, const Module& imported);
  // Any command but an import.
  bool define(const ast::Command& command);
  // Null after an error.
  const core::Global* expression(const ast::Expr& expr);

 private:
  bool define(const ast::Define& define);
  bool define(const ast::Data& data);
  core::Global* make(core::Role role, const ast::Name& name, Span doc);
  bool is_new(std::span<core::Global* const> globals);
  bool names_are_free(std::span<core::Global* const> globals);
  bool enter(std::span<core::Global* const> globals, bool ok);
  const core::Global* in_release_1_1(const ast::Define& define, const core::Global& current);
  struct Outcome {
    bool ok = false;
    bool has_other_reading = false;  // It was read as the current release, and that mattered.
  };
  Outcome run(Span where, std::span<core::Global* const> globals, FunctionRef<void(Checker&)> work,
              bool prefer_current = false);

  Workbench& bench_;
  const Limits& limits_;
  Module& module_;
  Diagnostics& diagnostics_;
  std::vector<Occurrence>* occurrences_;
};

}  // namespace cedc
