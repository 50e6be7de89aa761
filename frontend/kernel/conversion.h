// Definitional equality: βη on erased terms, β on types and kinds, and constructors by shape.
#pragma once

#include "frontend/kernel/evaluator.h"

namespace cedc::core {

// Both values must be of the same sort.
bool convertible(Evaluator& evaluator, Value* left, Value* right);

// Whether a weak value is the name that a numeral was given.
inline bool is_numeral(Value* value) {
  return value->form == Form::kGlobal && value->as<Head>()->global->numeral != nullptr;
}

// Whether two kinds agree once the types of their term arguments are ignored.
bool same_arity(Evaluator& evaluator, Value* left, Value* right);

// The kind of a type that is known to have one.
Value* kind_of(Evaluator& evaluator, Value* type);

// The side condition of δ: no values of the free variables make the two terms convertible.
bool separable(Evaluator& evaluator, Value* left, Value* right);

}  // namespace cedc::core
