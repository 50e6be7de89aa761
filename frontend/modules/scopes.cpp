// A module's own names come first, then those of its imports, of which the last one wins if they
// agree on the definition.
#include "frontend/modules/scopes.h"

#include <algorithm>
#include <unordered_set>

#include "frontend/modules/relay.h"

namespace cedc {
namespace {

void merge(Binding& into, const Binding& later) {
  if (later.global == nullptr) return;
  const core::Global* rival = later.rival != nullptr ? later.rival : into.rival;
  if (into.global != nullptr && into.global != later.global) rival = into.global;
  into = {later.global, later.instance, later.open, rival};
}

void add_reexports(Module& module, const Module& imported) {
  auto ranges = std::exchange(module.reexported_modules, {});
  ranges.insert(ranges.end(), imported.reexported_modules.begin(),
                imported.reexported_modules.end());
  ranges.emplace_back(imported.number, imported.number);
  std::ranges::sort(ranges);
  auto& joined = module.reexported_modules;
  for (const auto& range : ranges) {
    if (joined.empty() || joined.back().second + 1 < range.first) joined.push_back(range);
    joined.back().second = std::max(joined.back().second, range.second);
  }
}

bool reexports(const Module& module, const Module& other) {
  const auto& ranges = module.reexported_modules;
  const auto range = std::ranges::partition_point(
      ranges, [&](const auto& each) { return each.second < other.number; });
  return range != ranges.end() && range->first <= other.number;
}

}  // namespace

void Scopes::define(Module& module, const core::Global* global) {
  module.definitions.push_back(global);
  if (global->name == kWildcard) return;
  if (module.checking && own(module, global->name) != nullptr) return;
  auto& [only, several] = definitions_.grow_to(global->name);
  if (several == nullptr && (only == nullptr || only->module == &module)) {
    only = global;
    return;
  }
  if (several == nullptr) {
    several = std::make_unique<Homonyms>(Homonyms{{only->module, only}});
    only = nullptr;
  }
  (*several)[&module] = global;
}

const core::Global* Scopes::own(const Module& module, NameId name) const {
  if (!definitions_.contains(name)) return nullptr;
  const auto& [only, several] = definitions_[name];
  if (several == nullptr) return only != nullptr && only->module == &module ? only : nullptr;
  const auto found = several->find(&module);
  return found == several->end() ? nullptr : found->second;
}

void Scopes::add_import(Module& module, const Import& import) {
  const auto position = static_cast<uint32_t>(module.imports.size());
  module.imports.push_back(import);
  module.imports_by_module.emplace(import.module, position);
  if (!import.module->public_imports.empty()) module.reexporting.push_back(position);
  if (import.syntax->is_public) {
    module.public_imports.push_back(position);
    if (import.module->number == 0) import.module->number = ++modules_numbered_;
    add_reexports(module, *import.module);
  }
  module.imported_names = {};
  module.reexported_names = {};
}

void Scopes::forget(const Module& module) {
  for (const core::Global* global : module.definitions) {
    if (own(module, global->name) == nullptr) continue;
    auto& [only, several] = definitions_[global->name];
    only = nullptr;
    if (several != nullptr && several->erase(&module) != 0 && several->empty()) several.reset();
  }
}

Binding Scopes::find(const Module& module, NameId name) {
  if (const core::Global* global = own(module, name)) return {global, module.own_instance};
  if (module.imports.empty()) return {};
  const auto known = module.imported_names.find(name);
  if (known != module.imported_names.end()) return known->second;
  const Binding binding = imported(module, name);
  if (binding.global != nullptr) module.imported_names.emplace(name, binding);
  return binding;
}

Binding Scopes::find_by_module(const Module& module, NameId name) const {
  const std::string_view text = names_.text(name);
  const size_t dot = text.rfind('.');
  Binding binding;
  if (dot == std::string_view::npos) return binding;
  for (const Import& import : module.imports) {
    const ast::Name& header = import.module->syntax.name;
    if (header.valid() && names_.text(header.id) == text.substr(0, dot)) {
      merge(binding, {own(*import.module, names_.find(text.substr(dot + 1)))});
    }
  }
  return binding;
}

Binding Scopes::imported(const Module& module, NameId name) {
  NameId qualifier;
  const std::string_view text = names_.text(name);
  if (const size_t dot = text.find('.'); dot != std::string_view::npos) {
    qualifier = names_.find(text.substr(0, dot));
    name = names_.find(text.substr(dot + 1));
    if (!qualifier.valid()) return {};
  }
  if (!definitions_.contains(name)) return {};
  const auto& [only, several] = definitions_[name];
  if (only == nullptr && several == nullptr) return {};

  Binding binding;
  const auto consider = [&](const Import& import) {
    if (import.syntax->qualifier.id == qualifier) merge(binding, through(module, import, name));
  };
  if (module.imports.size() <= (several != nullptr ? several->size() : 1)) {
    std::ranges::for_each(module.imports, consider);
    return binding;
  }
  std::vector<uint32_t> candidates;
  if (only == nullptr || only->module->number != 0) candidates = module.reexporting;
  const auto add_imports_of = [&](const Module* definer) {
    const auto [first, last] = module.imports_by_module.equal_range(definer);
    for (auto entry = first; entry != last; ++entry) candidates.push_back(entry->second);
  };
  if (only != nullptr) {
    add_imports_of(only->module);
  } else {
    for (const auto& [definer, global] : *several) add_imports_of(definer);
  }
  std::ranges::sort(candidates);
  for (const uint32_t position : candidates) consider(module.imports[position]);
  return binding;
}

// What `import` gives `module` for the name.
Binding Scopes::through(const Module& module, const Import& import, NameId name) {
  if (const core::Global* global = own(*import.module, name)) return {global, import.instance};
  Binding binding = exported(*import.module, name);
  return binding.instance.empty() ? binding : relay(evaluator_, module, import, binding);
}

// What the public imports of a module give it for the name.
Binding Scopes::exported(const Module& module, NameId name) {
  if (module.public_imports.empty()) return {};
  if (const core::Global* only = definitions_[name].only) {
    if (!reexports(module, *only->module)) return {};
    if (only->module->parameter_count == 0) return {only};
  }
  const auto known = module.reexported_names.find(name);
  if (known != module.reexported_names.end()) return known->second;
  evaluator_.descend();
  Binding binding;
  for (const uint32_t position : module.public_imports) {
    merge(binding, through(module, module.imports[position], name));
  }
  module.reexported_names.emplace(name, binding);
  return binding;
}

std::vector<std::pair<std::string, const core::Global*>> Scopes::names_in(
    const Module& module) const {
  std::vector<std::pair<std::string, const core::Global*>> names;
  std::unordered_set<std::string> seen;
  const auto add = [&](const Module& from, const std::string& prefix) {
    for (const core::Global* global : from.definitions) {
      std::string name = prefix + std::string(global->text);
      if (own(from, global->name) == global && seen.insert(name).second) {
        names.emplace_back(std::move(name), global);
      }
    }
  };
  add(module, "");
  std::unordered_map<NameId, std::unordered_set<const Module*>> visited;
  for (const Import& import : module.imports) {
    const NameId qualifier = import.syntax->qualifier.id;
    const std::string prefix = qualifier.valid() ? std::string(names_.text(qualifier)) + "." : "";
    for (std::vector<const Module*> pending{import.module}; !pending.empty();) {
      const Module* from = pending.back();
      pending.pop_back();
      if (!visited[qualifier].insert(from).second) continue;
      add(*from, prefix);
      for (const uint32_t i : from->public_imports) pending.push_back(from->imports[i].module);
    }
  }
  return names;
}

}  // namespace cedc
