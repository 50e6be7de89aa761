// How a fuzzer states what must hold of every input.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace cedc::fuzz {

inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "violated: %s\n", property);
  std::abort();
}

}  // namespace cedc::fuzz
