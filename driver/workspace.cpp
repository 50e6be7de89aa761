// Diagnostics go to standard error in either format, so that they never mix with a result.
#include "driver/workspace.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "backend/link/installation.h"
#include "frontend/syntax/render.h"
#include "support/os/output.h"
#include "support/os/system_error.h"

namespace cedc::driver {

void CheckFlags::declare_session(Options& options) {
  options.push_back({"-I", "DIR", "Look for imports in DIR too", &include_directories});
  options.push_back({"--standard", "", "Refuse every extension of Cedille", &standard});
  options.push_back({"--fuel", "STEPS", "The most steps for one definition or evaluation", &fuel});
  options.push_back(
      {"--max-memory", "BYTES", "The most memory for one definition or evaluation", &max_memory});
  options.push_back(
      {"--max-nesting", "DEPTH", "The deepest nesting of an expression", &max_nesting});
}

void CheckFlags::declare(Options& options) {
  declare_session(options);
  options.push_back(
      {"--format", "FORMAT", "The form of diagnostics", &format, false, {"text", "json"}});
}

SessionOptions CheckFlags::session_options() const {
  for (const std::string& folder : include_directories) {
    struct stat status{};
    if (stat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode)) {
      throw SystemError(fmt::format("-I names `{}`, which is not a folder", folder));
    }
  }
  SessionOptions options{.include_directories = include_directories,
                         .library_directories = {Installation::locate().library()},
                         .standard = standard,
                         .expanding = expanding,
                         .cancel = cancel};
  for (Limits* limits : {&options.limits, &options.evaluation_limits}) {
    if (fuel != 0) limits->steps = fuel;
    if (max_memory != 0) limits->memory_bytes = max_memory;
  }
  if (max_nesting != 0) options.max_nesting = std::min<uint64_t>(max_nesting, INT32_MAX);
  return options;
}

Workspace::Workspace(const CheckFlags& flags)
    : json_(flags.format == "json"), session_(with_progress(flags.session_options())) {}

SessionOptions Workspace::with_progress(SessionOptions options) {
  if (progress_.enabled()) {
    options.progress = [this](const Module& module, std::string_view definition) {
      progress_.show("checking " + module.path + ":", definition);
    };
  }
  return options;
}

const Module& Workspace::check(const std::string& path) {
  const Loaded loaded = session_.load(path);
  show(session_.take_diagnostics());
  if (loaded.module == nullptr) {
    throw SystemError(fmt::format("cannot read {}: {}", path, loaded.error));
  }
  return *loaded.module;
}

const Module& Workspace::load(const std::string& path) {
  const Module& module = check(path);
  if (!module.ok) throw Reported{};
  return module;
}

const core::Global& Workspace::term(const Module& scope, const std::string& text) {
  const core::Global* term = session_.check_expression(scope, text);
  report();
  if (term == nullptr) throw Reported{};
  return *term;
}

interface::Subject Workspace::subject(const Module& scope, const std::string& text) {
  return {&term(scope, text), text, session_.find(scope, text)};
}

Selection Workspace::select(const Module& scope, const std::vector<std::string>& names) {
  Selection selection{names};
  for (const std::string& name : names) {
    // Checking the name as a term also says what is wrong with one that is unknown or a type.
    const interface::Subject named = subject(scope, name);
    selection.terms.push_back(named.definition != nullptr ? named.definition : named.term);
  }
  if (!names.empty()) return selection;
  for (const core::Global* global : scope.definitions) {
    if (global->role != core::Role::kTerm || global->generated || global->name == kWildcard)
      continue;
    selection.names.emplace_back(global->text);
    selection.terms.push_back(global);
  }
  return selection;
}

std::string Workspace::evaluate(const Module& scope, const core::Global& term) {
  Diagnostics diagnostics;
  std::optional<std::string> text = interface::evaluate(session_, scope, term, diagnostics);
  report(diagnostics);
  if (!text) throw Reported{};
  return std::move(*text);
}

void Workspace::report(const Diagnostics& diagnostics) {
  const bool earlier = show(session_.take_diagnostics());
  if (show(diagnostics) || earlier) throw Reported{};
}

bool Workspace::show(const Diagnostics& diagnostics) {
  progress_.clear();
  const bool colour = !diagnostics.empty() && wants_colour(STDERR_FILENO);
  for (const Diagnostic& diagnostic : diagnostics) {
    write_all(STDERR_FILENO, json_ ? render_json(session_.sources(), diagnostic)
                                   : render_text(session_.sources(), diagnostic, colour));
  }
  return has_errors(diagnostics);
}

}  // namespace cedc::driver
