// The two halves of finding arithmetic: guessing a claim from samples, and proving it.
#pragma once

#include "erase/passes/arithmetic/formula.h"

namespace cedc::ir {

// Claims that agree with runs of the function on small numbers, the most useful first.
std::vector<Claim> guess_claims(Global& function);

enum class Proved : uint8_t {
  No,
  AboveZero,   // As the claim is stated.
  Everywhere,  // Also when the measure is zero.
};

Proved prove(Global& function, const Claim& claim);

}  // namespace cedc::ir
