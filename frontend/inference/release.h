// The two releases of Cedille look for rewrites and motives in slightly different places.
// The choice guides that search only: whatever is found is checked by the same rules.
#pragma once

#include <cstdint>

namespace cedc {

enum class Release : uint8_t {
  kCurrent,  // The sides of an equation are β-reduced first.
  k1_1,      // They stay as written, and ρ unfolds the head of the goal.
};

// One way to read a command. It is accepted if any of the four checks.
struct Reading {
  Release search = Release::kCurrent;
  // Whose type a name has, if its definition states none and the releases synthesise different
  // ones.
  Release names = Release::kCurrent;
  // An extension, for when all four fail: a type argument is never inferred to be a Type/f.
  bool whole_parts = false;

  friend bool operator==(Reading, Reading) = default;
};

}  // namespace cedc
