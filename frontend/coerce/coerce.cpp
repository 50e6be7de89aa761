// A search that fails is made again with more effort: it then also looks through the scope for what
// might tell an index, which is how it can name the lemma that is missing.
#include "frontend/coerce/coerce.h"

#include <algorithm>

#include "frontend/coerce/search.h"

namespace cedc::coerce {

namespace {

constexpr size_t kMostLocalsTried = 24;

const core::Variable* unpassed_premise(const Site& site, core::Variable* subject,
                                       core::Telescope premises, core::Value* goal) {
  const std::vector<Context::Local> locals = site.bench.context.locals();
  std::vector<core::Variable*> more(premises.begin(), premises.end());
  more.emplace_back();
  for (size_t i = 1; i <= std::min(locals.size(), kMostLocalsTried); ++i) {
    const Context::Local& local = locals[locals.size() - i];
    if (local.variable->on_type || local.variable->classifier == nullptr ||
        local.name == kWildcard ||
        site.bench.context.find(local.name)->variable != local.variable ||
        site.proposal.meaning(local.name) != nullptr) {
      continue;
    }
    more.back() = local.variable;
    if (Search(site, Effort::kGlance).run(subject, more, goal).code != nullptr)
      return local.variable;
  }
  return nullptr;
}

}  // namespace

Outcome convert(const Site& site, core::Variable* subject, core::Telescope premises,
                core::Value* goal) {
  Outcome outcome = Search(site, Effort::kQuick).run(subject, premises, goal);
  if (outcome.code == nullptr)
    outcome = Search(site, Effort::kThorough).run(subject, premises, goal);
  if (outcome.code == nullptr)
    outcome.obstacle.unpassed = unpassed_premise(site, subject, premises, goal);
  return outcome;
}

bool would_convert(const Site& site, core::Variable* subject, core::Value* goal) {
  Search search(site, Effort::kGlance);
  return search.run(subject, {}, goal).code != nullptr && search.converted_data();
}

Proposal::Code retyped(const Site& site, core::Value* type) {
  return Search(site, Effort::kQuick).spell(type, Spelling::kTyped);
}

}  // namespace cedc::coerce
