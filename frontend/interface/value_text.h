// The text of a value, computed by the checker's evaluator. It shares no code with runtime/text, so
// that each can be tested against the other.
#pragma once

#include <optional>
#include <string>

#include "frontend/interface/description.h"
#include "frontend/kernel/evaluator.h"

namespace cedc::interface {

// Nothing if the value does not have the shape of its type. Throws OutOfFuel.
std::optional<std::string> value_text(core::Evaluator& evaluator, const Types& types,
                                      TypeIndex type, core::Value* value);

}  // namespace cedc::interface
