// Whether a type grows with one of its variables.
#pragma once

#include <map>

#include "verify/conversion.h"

namespace cedc::verify {

class Positivity {
 public:
  Positivity(Terms& terms, Conversion& conversion, const Symbol& variable)
      : terms_(terms),
        conversion_(conversion),
        variable_(variable),
        stand_in_(terms.global(Sort::kType).term) {}

  // Whether it occurs only to the left of an even number of arrows, or else of an odd number.
  bool holds(Term type, bool even = true);

 private:
  bool holds_at_head(Term type, bool even);
  bool holds_in_fields(const Datatype& data, const Spine& spine, bool even);
  bool is_absent(const Spine& spine, size_t first);

  Terms& terms_;
  Conversion& conversion_;
  const Symbol& variable_;
  Term stand_in_;  // For every other variable, so that types which differ only in those are one.
  std::map<std::pair<Term, bool>, bool> known_;
};

}  // namespace cedc::verify
