// Finds the occurrences of a term or a type inside a type, for ρ and for motives.
#pragma once

#include "frontend/inference/release.h"
#include "frontend/kernel/evaluator.h"

namespace cedc::core {

struct Rewrite {
  // The type with the chosen occurrences as index 0, under no other binder. Null if there is none,
  // or if one that was asked for by number is missing.
  const Term* guide;
  uint32_t matches;  // Chosen or not.
};

// An occurrence is a subterm that is convertible with `term`. With `unfold`, definitions are
// unfolded in search of more. `chosen` counts from 1, and is empty for all.
Rewrite find_guide(Evaluator& evaluator, Value* type, Value* term, bool unfold,
                   std::span<const uint32_t> chosen, Release release);

// `type` with `variable` in the place of each occurrence of `part`, which is of its sort.
// `noting` is whether the session expands.
Value* generalize(Evaluator& evaluator, Value* type, Value* part, Variable* variable,
                  Release release, bool noting);

}  // namespace cedc::core
