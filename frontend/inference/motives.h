// Proposes the motives of matches and of θ, and the reducts of ε.
#pragma once

#include "frontend/inference/release.h"
#include "frontend/kernel/reader.h"

namespace cedc::core {

// `λ binders. goal`, with the indices and then the scrutinee replaced by the binders.
Value* find_motive(Evaluator& evaluator, Value* goal, Telescope binders,
                   std::span<Applied* const> indices, Value* scrutinee, Release release,
                   bool noting);

// `λ x : type. goal` with x for `subject`, or, for θ+, `λ x : type. {subject ≃ x} ➾ goal`.
Value* theta_motive(Evaluator& evaluator, Value* goal, Value* subject, Value* type, bool plus);

// The head normal form of a term or, with `one_step`, the term with its head unfolded once.
Value* head_normal(Evaluator& evaluator, Value* term, bool one_step);

}  // namespace cedc::core
