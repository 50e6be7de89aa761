// The three steps of finding arithmetic: guess a claim from samples, prove it, and write its code.
#pragma once

#include <optional>

#include "erase/passes/arithmetic/formula.h"
#include "erase/passes/job.h"
#include "support/function_ref.h"

namespace cedc::ir {

// Offers claims that agree with runs of the function on small numbers, the most useful first, until
// one is accepted. False if none is.
bool guess_claims(Global& function, FunctionRef<bool(const Claim&)> accept);

struct Proof {
  bool holds_at_zero;  // Also when the measure is zero, which the claim does not state.
  unsigned numerals;   // The parameters, a bit for each, that must be numerals for it to answer.
};

// The proof takes its work from `budget`.
std::optional<Proof> prove(Global& function, const Claim& claim, size_t& budget);

// Replaces the function's code by the formula. The recursion stays for what that does not cover.
void close_form(Job& job, Global& function, const Claim& claim, Proof proof);

// Moves the function's code to a new global, whose recursive calls are its own.
Global* keep_recursion(Job& job, Global& function);

}  // namespace cedc::ir
