// Memory straight from the system, in huge pages where it has them. Touching a megabyte of small
// pages takes 256 faults, which can cost more than the work that fills them.
#pragma once

#include <sys/mman.h>

#include <cstddef>

namespace cedc {

inline constexpr size_t kHugePage = size_t{2} << 20;

inline void prefer_huge_pages([[maybe_unused]] void* begin, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(begin, bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace cedc
