// Finds what a module uses, names it all, and writes it in the order in which it was checked.
#include "frontend/expansion/expansion.h"

#include <algorithm>
#include <unordered_map>

#include "frontend/expansion/writer.h"

namespace cedc {

using namespace core;

namespace {

// The global whose command declares this one.
const Global* declarer(const Global* global) {
  const bool member = global->datatype != nullptr && !Naming::needs_wrapper(*global);
  return member ? global->datatype->type : global;
}

std::string module_name(const Workbench& bench, const Module& module) {
  std::string name(bench.names.text(module.syntax.name.id));
  std::ranges::replace_if(name, [](char letter) { return letter == '/' || letter == '.'; }, '-');
  return name;
}

}  // namespace

Expansion expand(Workbench& bench, const Module& module) {
  Naming naming(bench.names);
  std::unordered_map<const Global*, std::vector<bool>> used_binders;
  const auto write = [&](const Global* global, bool survey) {
    naming.begin(used_binders[global], survey);
    return expansion::Writer(bench.evaluator, naming).command(*global);
  };

  std::vector<const Global*> commands;
  const auto include = [&](const Global* global) {
    if (used_binders.try_emplace(declarer(global)).second) commands.push_back(declarer(global));
  };
  for (const Global* global : module.definitions) {
    if (global->generated) continue;
    naming.claim(*global);
    include(global);
  }
  for (size_t next = 0; next < commands.size();) {
    write(commands[next++], true);
    std::ranges::for_each(naming.take_mentioned(), include);
  }
  std::ranges::sort(commands, {},
                    [](const Global* each) { return std::pair(each->order, each->text); });
  for (const Global* global : commands) {
    naming.claim(*global);
    if (global->role != Role::kDatatype) continue;
    for (const Global* constructor : global->datatype->constructors) naming.claim(*constructor);
  }

  Expansion result{"module " + module_name(bench, module) + ".\n"};
  uint32_t line = 1;
  const Module* source = &module;
  for (const Global* global : commands) {
    std::string text = "\n";
    if (global->module != nullptr && std::exchange(source, global->module) != global->module) {
      text += "-- From the module " + module_name(bench, *source) + ".\n\n";
    }
    result.origins.push_back({line + 1, global});
    text += write(global, false) + "\n";
    line += static_cast<uint32_t>(std::ranges::count(text, '\n'));
    result.text += text;
  }
  return result;
}

}  // namespace cedc
