// The specialiser's budgets. Past any of them a call keeps the general function.
#pragma once

#include <cstddef>

namespace cedc::ir {

// All the copies of one pass: a base, and a multiple of the program as it was written.
inline constexpr size_t kBaseBudget = 4000;
inline constexpr size_t kBudgetPerNode = 4;
// A copy of what is no loop saves little for its size. All the passes share one budget for those:
// this base, and half that multiple.
inline constexpr size_t kBaseOutsideLoops = 800;
// Each round can bring known arguments to calls that had none.
inline constexpr int kMostRounds = 4;

// One copy of a larger function would take most of the base.
inline constexpr size_t kLargestCopied = 3000;
// A copy is no new source code, so it starts with this much of the allowance for inlining spent.
inline constexpr size_t kInlinedIntoACopy = 1000;

// The closures and constructors in one argument, and the values that a copy takes in their place.
// A stack of monad transformers fits, and beyond it the arguments no longer travel in registers.
inline constexpr size_t kLargestPattern = 24;
inline constexpr size_t kMostLeaves = 24;

// These end a chain of copies that the test for growth does not.
inline constexpr size_t kDeepestCopy = 40;
inline constexpr size_t kMostNestedCopiesOfOne = 8;

}  // namespace cedc::ir
