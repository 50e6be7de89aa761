// Owns the modules: reads and checks each file once, with its imports, and frees it when it
// changes.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "frontend/modules/search.h"
#include "frontend/rules/workbench.h"
#include "frontend/session.h"

namespace cedc {

class Loader final : Fuel::Listener {
 public:
  explicit Loader(SessionOptions options);

  Loaded load(const std::string& path);
  // Checks a command as the next one of a module. Faults go to `diagnostics`.
  bool command(Module& module, const ast::Command& command, Diagnostics& diagnostics);
  void invalidate(const std::string& identity);
  // Parses into a module's memory, with faults going to `pending`.
  ParseContext parse_context(Module& module);

  SessionOptions options;
  Workbench bench;
  Search search;
  std::vector<std::unique_ptr<Module>> finished;  // Imports before their importers.
  Diagnostics pending;
  Arena normal_form;               // Holds the last one that was asked for.
  std::set<std::string> recorded;  // Identities.

 private:
  Loaded load(const Location& location);
  void change_root(const std::string& folder);
  void check(Module& module);
  bool import(Module& module, const ast::Import& syntax, Diagnostics& diagnostics);
  void report_missing(const Module& module, const ast::Import& syntax, Diagnostics& diagnostics);
  void report_cycle(const Module& imported, Span span, Diagnostics& diagnostics);
  void discard(Module& module);
  void still_working() override;

  std::unordered_map<std::string, Module*> by_identity_;
  // By importer, the imports that another root might resolve otherwise, with what they came to.
  std::map<std::string, std::map<std::string, std::string>> inherited_;
  std::vector<const Module*> in_progress_;
  std::string_view definition_;  // The one being checked, in the last module in progress.
};

}  // namespace cedc
