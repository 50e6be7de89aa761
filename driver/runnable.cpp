// Walks erased bodies, but not those of modules that are known to be without errors.
#include "driver/runnable.h"

#include <unordered_set>

#include "frontend/modules/module.h"

namespace cedc::driver {

const core::Global* faulty_dependency(const core::Global& term) {
  using namespace core;
  if (term.faulty) return &term;
  std::unordered_set<const Term*> seen;
  for (std::vector<const Term*> pending{term.body}; !pending.empty();) {
    const Term* next = pending.back();
    pending.pop_back();
    if (next == nullptr || !seen.insert(next).second) continue;
    if (Ref::carries(next->tag)) {
      const Global* global = next->as<Ref>().global;
      if (global->faulty) return global;
      if (!global->module->ok) pending.push_back(global->body);
    } else if (next->tag == Tag::kLambda) {
      pending.push_back(next->as<Binder>().body);
    } else if (next->tag == Tag::kApp) {
      pending.insert(pending.end(), {next->as<App>().function, next->as<App>().argument});
    } else if (next->tag == Tag::kLet) {
      pending.insert(pending.end(), {next->as<Let>().value, next->as<Let>().body});
    } else if (next->tag == Tag::kMatch) {
      pending.push_back(next->as<Match>().scrutinee);
      for (const Case& branch : next->as<Match>().cases) pending.push_back(branch.body);
    }
  }
  return nullptr;
}

}  // namespace cedc::driver
