// Random Cedille programs that always check, for comparing the ways of running one.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cedc::referee {

struct Case {
  // One module of standard Cedille, with no imports. Its `main` takes up to four numbers and gives
  // declared first-order data.
  std::string source;
  // Rows of decimal arguments for `main`. An argument is large only where no loop counts it down.
  std::vector<std::vector<std::string>> inputs;
  // Definitions of one unerased argument that the program applies. Some are the identity after
  // erasure, and some copy their argument or change it.
  std::vector<std::string> conversions;
  // The choices that made this case.
  std::vector<uint32_t> choices;
};

Case generate(uint64_t seed);

// Any sequence gives a valid case. A missing choice is 0, and 0 is the simplest alternative, so a
// failure shrinks by dropping and lowering choices.
Case replay(std::vector<uint32_t> choices);

}  // namespace cedc::referee
