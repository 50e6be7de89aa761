// The two releases of Cedille look for rewrites and motives in slightly different places.
// The choice guides that search only: whatever is found is checked by the same rules.
#pragma once

#include <cstdint>

namespace cedc {

enum class Release : uint8_t {
  kCurrent,  // The sides of an equation are β-reduced first.
  k1_1,      // They stay as written, and ρ unfolds the head of the goal.
};

}  // namespace cedc
