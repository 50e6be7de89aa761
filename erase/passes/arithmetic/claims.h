// The three steps of finding arithmetic: guess a claim from samples, prove it, and write its code.
#pragma once

#include "erase/passes/arithmetic/formula.h"
#include "erase/passes/job.h"
#include "support/function_ref.h"

namespace cedc::ir {

// Offers claims that agree with runs of the function on small numbers, the most useful first, until
// one is accepted. False if none is.
bool guess_claims(Global& function, FunctionRef<bool(const Claim&)> accept);

enum class Proved : uint8_t {
  No,
  AboveZero,   // As the claim is stated.
  Everywhere,  // Also when the measure is zero.
};

// The proof takes its work from `budget`.
Proved prove(Global& function, const Claim& claim, size_t& budget);

// Replaces the function's code by the formula. The recursion stays for what that does not cover.
void close_form(Job& job, Global& function, const Claim& claim, Proved proved);

// Moves the function's code to a new global, whose recursive calls are its own.
Global* keep_recursion(Job& job, Global& function);

}  // namespace cedc::ir
