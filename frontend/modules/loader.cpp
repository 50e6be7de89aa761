// An import is loaded when checking reaches it, so the modules in progress form a stack.
#include "frontend/modules/loader.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "frontend/codes.h"
#include "frontend/modules/commands.h"
#include "frontend/modules/supplier.h"

namespace cedc {
namespace {

constexpr size_t kMostModulesListed = 12;

NameId name_of(const ast::Command& command) {
  switch (command.tag) {
    case ast::CommandTag::kDefine: return command.as<ast::Define>().definition.name.id;
    case ast::CommandTag::kData: return command.as<ast::Data>().name.id;
    case ast::CommandTag::kDefineKind: return command.as<ast::DefineKind>().name.id;
    case ast::CommandTag::kImport: return command.as<ast::Import>().path.id;
    default: return kWildcard;
  }
}

bool depends_on(const Module& module, const Module& other) {
  std::unordered_set<const Module*> seen{&module};
  for (std::vector<const Module*> pending{&module}; !pending.empty();) {
    const Module* next = pending.back();
    pending.pop_back();
    for (const Import& import : next->imports) {
      if (seen.insert(import.module).second) pending.push_back(import.module);
    }
  }
  return seen.contains(&other);
}

}  // namespace

Loader::Loader(SessionOptions given)
    : options(std::move(given)),
      bench(options.cancel, this),
      search(options.include_directories, options.library_directories) {
  bench.find_supplier = [this](const Module& module, NameId name) {
    return find_supplier(search, module, bench.names.text(name));
  };
}

void Loader::still_working() {
  if (options.progress && !in_progress_.empty())
    options.progress(*in_progress_.back(), definition_);
}

ParseContext Loader::parse_context(Module& module) {
  return {bench.sources, bench.names, module.arena, pending, options.max_nesting};
}

Loaded Loader::load(const std::string& path) {
  search.refresh();
  const Location location = search.locate(path);
  change_root(location.folder);
  return load(location);
}

// A module that was loaded for an earlier root is kept, unless this one gives it another import.
void Loader::change_root(const std::string& folder) {
  if (!search.set_root(folder)) return;
  std::set<std::string> stale;
  for (const auto& [importer, imports] : inherited_) {
    for (const auto& [import, identity] : imports) {
      std::vector<std::string> tried;
      const Location now = search.find(by_identity_.at(importer)->folder, import, tried);
      if (now.exists && now.identity != identity) stale.insert(importer);
    }
  }
  for (const std::string& identity : stale) invalidate(identity);
}

Loaded Loader::load(const Location& location) {
  if (const auto known = by_identity_.find(location.identity); known != by_identity_.end()) {
    return {known->second};
  }
  FileContents contents = search.read(location);
  if (!contents.error.empty()) return {nullptr, std::move(contents.error)};
  if (stack_is_low()) return {nullptr, "imports are nested too deeply"};

  auto module = std::make_unique<Module>();
  module->path = location.path;
  module->identity = location.identity;
  module->folder = location.folder;
  module->file = bench.sources.add(location.path, std::move(contents.bytes));
  by_identity_.emplace(module->identity, module.get());
  in_progress_.push_back(module.get());
  try {
    check(*module);
  } catch (...) {
    in_progress_.pop_back();
    bench.evaluator.reset();
    discard(*module);
    throw;
  }
  in_progress_.pop_back();
  module->checking = false;
  pending.insert(pending.end(), module->diagnostics.begin(), module->diagnostics.end());
  return {finished.emplace_back(std::move(module)).get()};
}

void Loader::check(Module& module) {
  module.syntax = parse_module(
      {bench.sources, bench.names, module.arena, module.diagnostics, options.max_nesting},
      module.file);
  module.scope_is_partial = module.syntax.scope_is_broken;
  module.definitions.reserve(module.syntax.commands.size());
  bool ok = true;
  for (const ast::Import* import : module.syntax.imports)
    ok &= command(module, *import, module.diagnostics);
  ok &= Commands(bench, options.limits, module, module.diagnostics,
                 recorded.contains(module.identity))
            .header();
  // What a header that did not parse was meant to bind, and so any type in the module, is unknown.
  module.header_is_faulty |= !module.syntax.name.valid() && module.syntax.scope_is_broken;
  for (const ast::Command* next : module.syntax.commands)
    ok &= command(module, *next, module.diagnostics);
  module.ok = ok && !has_errors(module.diagnostics);
  // Those of the parser and those of the checker, together in the order of the text.
  std::multimap<uint32_t, Diagnostic> sorted;
  for (Diagnostic& each : module.diagnostics) sorted.emplace(each.span.begin, std::move(each));
  module.diagnostics.clear();
  for (auto& [offset, each] : sorted) module.diagnostics.push_back(std::move(each));
}

bool Loader::command(Module& module, const ast::Command& command, Diagnostics& diagnostics) {
  if (options.cancel != nullptr && options.cancel->load(std::memory_order_relaxed))
    throw Cancelled{};
  definition_ = bench.names.text(name_of(command));
  still_working();
  if (command.tag == ast::CommandTag::kImport)
    return import(module, command.as<ast::Import>(), diagnostics);
  const bool record = module.checking && recorded.contains(module.identity);
  return Commands(bench, options.limits, module, diagnostics, record).define(command);
}

bool Loader::import(Module& module, const ast::Import& syntax, Diagnostics& diagnostics) {
  const std::string written(bench.names.text(syntax.path.id));
  const Location location = search.find(module.folder, written, module.not_found);
  if (!location.is_local) inherited_[module.identity][written] = location.identity;
  const Loaded loaded =
      location.is_file ? load(location) : Loaded{nullptr, "it is a folder or a device"};
  const Module* imported = loaded.module;
  if (!location.exists) {
    report_missing(module, syntax, diagnostics);
  } else if (imported == nullptr) {
    report(diagnostics, code::kMissingImport, syntax.path.span,
           fmt::format("cannot read {}: {}", location.path, loaded.error));
  } else if (imported->checking || (!module.checking && depends_on(*imported, module))) {
    report_cycle(*imported, syntax.path.span, diagnostics);
  } else if (module.checking || imported->ok) {
    const bool record = module.checking && recorded.contains(module.identity);
    if (Commands(bench, options.limits, module, diagnostics, record).import(syntax, *imported)) {
      module.scope_is_partial |= imported->scope_is_partial;
      return imported->ok;
    }
  }
  if (location.exists) module.not_found.push_back(location.identity);
  module.scope_is_partial |= module.checking;
  return false;
}

void Loader::report_missing(const Module& module, const ast::Import& syntax,
                            Diagnostics& diagnostics) {
  const std::string_view written = bench.names.text(syntax.path.id);
  Diagnostic& diagnostic = report(diagnostics, code::kMissingImport, syntax.path.span,
                                  fmt::format("cannot find the module `{}`", written));
  const std::string other = search.find_ignoring_case(module.folder, written);
  if (!other.empty()) {
    diagnostic.note(fmt::format("there is a file {}.ced, and letter case matters", other))
        .fix(fmt::format("write `{}`", other), syntax.path.span, other);
    return;
  }
  const auto& folders = search.folders(module.folder);
  std::string places;
  for (size_t i = 0; i + options.library_directories.size() < folders.size(); ++i) {
    places += "\n  " + folders[i];
  }
  if (!options.library_directories.empty()) places += "\n  the library that comes with cedc";
  diagnostic.note(fmt::format("there is no {} in{}", file_of_import(written), places))
      .help("`-I DIR` adds a folder to look in");
}

void Loader::report_cycle(const Module& imported, Span span, Diagnostics& diagnostics) {
  Diagnostic& diagnostic =
      report(diagnostics, code::kImportCycle, span, "this import closes a cycle");
  const std::span cycle(std::ranges::find(in_progress_, &imported), in_progress_.end());
  if (cycle.empty()) return;
  std::string path;
  for (const Module* step : cycle.first(std::min(cycle.size(), kMostModulesListed))) {
    path += step->path + " imports\n";
  }
  if (cycle.size() > kMostModulesListed) path += "… and the last of them imports\n";
  diagnostic.note(path + imported.path);
}

void Loader::discard(Module& module) {
  bench.scopes.forget(module);
  bench.sources.remove(module.file);
  for (const FileId file : module.extra_files) bench.sources.remove(file);
  inherited_.erase(module.identity);
  by_identity_.erase(module.identity);
}

void Loader::invalidate(const std::string& identity) {
  pending.clear();
  bench.context.clear();
  bench.evaluator.reset();
  // A module in a cycle, or one that was extended, may depend on a later one: hence the loop.
  std::unordered_set<std::string> stale{identity};
  const auto is_stale = [&](const std::string& other) { return stale.contains(other); };
  const auto imports_stale = [&](const Import& import) {
    return is_stale(import.module->identity);
  };
  for (size_t before = 0; before != stale.size();) {
    before = stale.size();
    for (const auto& module : finished) {
      if (std::ranges::any_of(module->imports, imports_stale) ||
          std::ranges::any_of(module->not_found, is_stale)) {
        stale.insert(module->identity);
      }
    }
  }
  std::erase_if(finished, [&](const std::unique_ptr<Module>& module) {
    if (!is_stale(module->identity)) return false;
    discard(*module);
    return true;
  });
}

}  // namespace cedc
