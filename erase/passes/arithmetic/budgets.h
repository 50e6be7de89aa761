// The budgets of the search for arithmetic. Past any of them a recursion stays as it is.
#pragma once

#include <cstddef>

namespace cedc::ir {

// The formulas to try grow with the cube of the parameters, and a proof with the paths in the body.
inline constexpr size_t kMostParameters = 4;
inline constexpr size_t kLargestBody = 150;
// A search takes milliseconds, so a generated program cannot have one for every function.
inline constexpr size_t kMostSearches = 300;
// Each field of a result is a search of its own.
inline constexpr size_t kMostFields = 3;

// Guessing. Enough runs to tell the formulas apart, each long enough for a product of two inputs.
inline constexpr size_t kSamples = 160;
inline constexpr size_t kStepsPerRun = 6000;
// The guesses of one kind that go on to a proof, and the function's literals that may be in them.
inline constexpr size_t kMostClaims = 24;
inline constexpr size_t kMostConstants = 8;

// Proving. Each comparison doubles the paths, and elimination squares the rows.
inline constexpr size_t kMostPaths = 600;
inline constexpr size_t kStepsPerPath = 2000;
inline constexpr size_t kHighestDegree = 4;
inline constexpr size_t kMostRows = 600;
// The rows that all the proofs about one function may make, which take about a tenth of a second.
inline constexpr size_t kProofWork = 300'000;

}  // namespace cedc::ir
