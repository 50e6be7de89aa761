// Recognises λ-encoded numbers, booleans and lists by the structure of their types.
#pragma once

#include <optional>

#include "frontend/interface/description.h"
#include "frontend/kernel/evaluator.h"

namespace cedc::interface {

struct Encoding {
  Part part;
  Shape shape = Shape::kData;      // kData is a boolean.
  uint32_t base_position = 0;      // Of zero, the empty list or true.
  core::Value* element = nullptr;  // The type of a list's elements.
  // It has no ι, no index and no erased hypothesis, so every value that `part` spells has the type.
  bool plain = true;
};

std::optional<Encoding> recognise_encoding(core::Evaluator& evaluator, core::Value* type);

// Whether it is `∀ X : K. … ➔ X …`, as any λ-encoded type is.
bool returns_its_own_variable(core::Evaluator& evaluator, core::Value* type);

// The weak head normal form of a type if that is a Π or a ∀, and otherwise null.
core::Closure* as_pi(core::Evaluator& evaluator, core::Value* type);

// The weak head normal form of a type, or of the first part of its ιs.
core::Value* first_part(core::Evaluator& evaluator, core::Value* type);

// Null unless the head of the spine is a declared datatype.
const core::Datatype* datatype_of(const core::Spine& spine);

// The datatype of the spine, applied to its parameters and not to its indices.
core::Value* family_of(const core::Spine& spine, const core::Datatype& datatype);

// `Π fields. self indices`, for the parameters in the spine of the constructor's datatype.
inline core::Value* signature_of(core::Evaluator& evaluator, const core::Global& constructor,
                                 const core::Spine& spine, core::Value* self) {
  return evaluator.delay(constructor.signature, evaluator.signature_env(&constructor, spine, self));
}

}  // namespace cedc::interface
