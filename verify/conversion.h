// Reduction, and the relations that the rules ask about. No argument may have loose indices.
#pragma once

#include <unordered_map>

#include "verify/terms.h"

namespace cedc::verify {

class Conversion {
 public:
  Conversion(Terms& terms, Budget& budget) : terms_(terms), budget_(budget) {}

  // The weak head normal form, through every definition that is not opaque.
  Term head_normal(Term term) { return reduce(term, true); }
  // The same, but it stops at the name of a definition.
  Term folded(Term term) { return reduce(term, false); }
  // The folded form after unfolding the name at the head. Null if there is none that unfolds.
  Term unfold(Term term);

  // t ≡ u: β, η on terms, definitions and matching.
  bool equal(Term left, Term right);
  // Whether two kinds agree once the types of term variables are ignored.
  bool same_outline(Term left, Term right);
  // Whether two terms differ at a place that no value of a variable of the context can change.
  bool separable(Term left, Term right) { return apart(left, right, terms_.local()); }

  // Gives what it was before.
  bool set_opaque(Symbol& symbol, bool opaque);

 private:
  struct PairHash {
    size_t operator()(const std::pair<Term, Term>& pair) const {
      return std::hash<Term>()(pair.first) * 31 + std::hash<Term>()(pair.second);
    }
  };

  Term reduce(Term term, bool unfolding);
  Term recall(Term term, bool unfolding) const;
  Term select(Term match, Term scrutinee);
  Term contracted(Term term);
  const Symbol* definition_at_head(Term term) const;

  bool compare(Term left, Term right);
  bool equal_spines(Term left, Term right);
  bool equal_heads(Term left, Term right);

  bool apart(Term left, Term right, const Symbol& boundary);
  bool is_fixed(const Spine& spine, const Symbol& boundary) const;

  Terms& terms_;
  Budget& budget_;
  uint32_t epoch_ = 1;  // The state of opacity.
  std::unordered_map<std::pair<Term, Term>, bool, PairHash> known_;
};

}  // namespace cedc::verify
