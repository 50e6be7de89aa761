// The budgets and thresholds for λ-encoded data. Past any of them an application stays as it is.
#pragma once

#include <cstddef>

namespace cedc::ir {

// A switch compares code pointers one by one, and each of its arms passes all the arguments.
inline constexpr size_t kMostConstructors = 24;
inline constexpr size_t kMostArguments = 32;
// A switch that is written out in place adds its arms to each use.
inline constexpr size_t kMostShallowConstructors = 4;
// A recursor only forwards its arguments, so a copy for each constructor costs nothing.
inline constexpr size_t kLargestRecursor = 3;

// Constructors are small, and each fold gets its own analysis of them.
inline constexpr size_t kLargestAnalysedApart = 40;
// So do the applications within a fold, to this depth. That can take exponential time, and the
// analysis then starts again without them.
inline constexpr size_t kDeepestNesting = 12;
// The flow analysis is cubic at worst, so it stops after a time in proportion to the program.
inline constexpr size_t kBaseSteps = 500'000;
inline constexpr size_t kStepsPerGlobal = 40;

}  // namespace cedc::ir
