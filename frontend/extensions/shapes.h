// Recognises the types that literals can have, by their shapes alone.
#pragma once

#include <optional>

#include "frontend/kernel/evaluator.h"

namespace cedc {

// A number is a sequence without elements.
enum class Sequence : uint8_t { kNumber, kList };

struct DeclaredShape {
  const core::Global* base;  // zero or nil.
  const core::Global* step;
};

// `∀ X : ★. (X ➔ X) ➔ X ➔ X`, with its handlers in either order. A list has an element too, and
// may have indices.
struct ChurchShape {
  bool base_first;
  core::Value* element;  // Null for a number.
};

std::optional<DeclaredShape> declared_shape(const core::Datatype& data, Sequence sequence);
std::optional<ChurchShape> church_shape(core::Evaluator& evaluator, core::Value* type,
                                        Sequence sequence);

// The datatype at the head of a spine, or null.
const core::Datatype* datatype_at(const core::Spine& spine);
// The Type/f at the head of a type in weak head normal form, or null.
core::Variable* part_type_at(core::Value* type);

}  // namespace cedc
