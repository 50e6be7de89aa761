// A search that fails is made again with more effort: it then also looks through the scope for what
// might tell an index, which is how it can name the lemma that is missing.
#include "frontend/coerce/coerce.h"

#include "frontend/coerce/search.h"

namespace cedc::coerce {

Outcome convert(const Site& site, core::Variable* subject, core::Telescope premises,
                core::Value* goal) {
  const Outcome quick = Search(site, Effort::kQuick).run(subject, premises, goal);
  return quick.code != nullptr ? quick
                               : Search(site, Effort::kThorough).run(subject, premises, goal);
}

bool would_convert(const Site& site, core::Variable* subject, core::Value* goal) {
  Search search(site, Effort::kGlance);
  return search.run(subject, {}, goal).code != nullptr && search.converted_data();
}

Proposal::Code retyped(const Site& site, core::Value* type) {
  return Search(site, Effort::kQuick).spell(type, Spelling::kTyped);
}

}  // namespace cedc::coerce
