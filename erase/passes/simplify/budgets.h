// The simplifier's budgets and thresholds. Sizes are those of size_of.
#pragma once

#include <cstddef>

namespace cedc::ir {

// A walk can expose work for the next, and a few are nearly always enough.
inline constexpr int kMaxWalks = 12;

// All that may ever be inlined into one definition: a base, and a multiple of its own code.
inline constexpr size_t kBaseFuel = 1200;
inline constexpr size_t kFuelPerNode = 4;

// The largest body that is inlined, by what the call has to offer. The first is no larger than the
// call, the second is about the cost of one, known data settles a match, and a known function
// saves a closure and an unknown call.
inline constexpr size_t kInlinedSparingly = 4;
inline constexpr size_t kAlwaysInlined = 14;
inline constexpr size_t kInlinedForData = 40;
inline constexpr size_t kInlinedForFunctions = 120;

// The most cells of a list that a recursion over it is unrolled for.
inline constexpr size_t kLongestUnrolled = 2;

// Case of case copies the outer match into each inner branch, so the outer one must be narrow.
inline constexpr size_t kWidestSharedMatch = 8;
// The largest join point that is copied to a jump, and to a jump with a known argument.
inline constexpr size_t kTinyHandler = 3;
inline constexpr size_t kSmallHandler = 24;

// A conversion that is assembled from combinators is short, and takes its arguments in a few steps.
inline constexpr size_t kLargestSeenThrough = 24;
inline constexpr size_t kFuelToSeeThrough = 40;
inline constexpr int kMostExpansions = 3;

// Each part of a constant becomes a global, which pays for a record of functions and not a table.
inline constexpr size_t kMostPartsOfAConstant = 16;

}  // namespace cedc::ir
