// The names that profilers and debuggers show. The optimiser lifts the μ in `f` to a function
// `f.go` and mostly inlines the rest of `f`, which would leave no symbol that the programmer has
// written.
#include <string_view>
#include <unordered_map>

#include "backend/flow/call_graph.h"

namespace cedc::backend::flow {
namespace {

// The first `count` parts of a dotted name.
std::string_view first_parts(std::string_view name, int count) {
  size_t end = name.find('.');
  while (--count > 0 && end != std::string_view::npos) end = name.find('.', end + 1);
  return name.substr(0, end);
}

uint32_t width(const Function& function) { return function.span.end - function.span.begin; }

}  // namespace

void name_recursions(Module& module) {
  // For each definition, its outermost recursion.
  std::unordered_map<std::string_view, const Function*> heirs;
  for (const uint32_t index : search(mentions_in(module)).loop_heads) {
    const Function& function = module.functions[index];
    if (!function.span.valid()) continue;
    const Function*& heir = heirs[first_parts(function.name, 1)];
    if (heir == nullptr || width(function) > width(*heir)) heir = &function;
  }
  for (const Function& function : module.functions) heirs.erase(function.name);

  std::unordered_map<std::string, std::string> renamed;
  for (const auto& [definition, heir] : heirs) renamed.emplace(heir->name, definition);
  for (Function& function : module.functions) {
    const auto found = renamed.find(std::string(first_parts(function.name, 2)));
    if (found != renamed.end()) function.name.replace(0, found->first.size(), found->second);
  }
}

}  // namespace cedc::backend::flow
