// The plain C call that the others are compared with. In a file of its own, it is never inlined.
#include <cstdint>

extern "C" uint64_t plain_next(uint64_t n) { return n + 1; }
