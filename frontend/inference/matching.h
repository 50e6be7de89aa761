// Local inference of type arguments: a type with placeholders is matched against one without.
// A match that fails defines nothing, and the typing rules report what then goes wrong.
#pragma once

#include "frontend/kernel/reader.h"
#include "frontend/syntax/ast.h"

namespace cedc::core {

// A variable for the argument of a `∀` over types.
Variable* placeholder(Evaluator& evaluator, const Closure& quantifier);
bool all_solved(Telescope placeholders);
// A placeholder without a definition in a type, or null.
const Variable* unsolved_in(Evaluator& evaluator, Value* type);

// Matches what a function of type `type` would give for `args` against `expected`.
void infer_from_result(Evaluator& evaluator, Value* type, std::span<const ast::Arg> args,
                       Value* expected);
void infer_from_argument(Evaluator& evaluator, Value* domain, Value* found);

// Whether a term, by its form alone, has no type to synthesise.
bool needs_expected_type(const ast::Expr& term);

}  // namespace cedc::core
