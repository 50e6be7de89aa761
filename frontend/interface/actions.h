// Recognises the type of the actions that the runtime carries out.
#pragma once

#include "frontend/kernel/evaluator.h"

namespace cedc::interface {

enum class Action : uint8_t {
  kNone,
  kRunnable,   // `IO ·Unit`
  kOtherwise,  // An `IO` of something else, or a function that gives an `IO`.
};

// `IO` is any datatype of that name that is declared as the library's is, whatever it calls its
// constructors and their types. May throw OutOfFuel.
Action classify_action(core::Evaluator& evaluator, core::Value* type);

}  // namespace cedc::interface
