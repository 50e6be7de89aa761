// Regions as anonymous mappings.
#include "runtime/memory.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

// A multiple of every page size in use.
static const size_t kGranule = 64 * CED_KIB;

static const size_t kHugePage = 2 * CED_MIB;

// The system aligns a mapping of whole huge pages, and only then can it move one without breaking
// its huge pages into small ones.
static size_t round_up(size_t bytes) {
  const size_t unit = bytes > 2 * kHugePage ? kHugePage : kGranule;
  return (bytes + unit - 1) & ~(unit - 1);
}

static size_t resource_limit(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : SIZE_MAX;
}

// Into a buffer of zeros, the last of which stays.
static bool read_start(const char* path, char* text, size_t size) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  const bool has_text = read(file, text, size - 1) > 0;
  close(file);
  return has_text;
}

// From version 2 of control groups, or else version 1.
static size_t container_limit(void) {
  char text[32] = {0};
  if (!read_start("/sys/fs/cgroup/memory.max", text, sizeof text))
    read_start("/sys/fs/cgroup/memory/memory.limit_in_bytes", text, sizeof text);
  const size_t limit = strtoull(text, NULL, 10);
  return limit != 0 ? limit : SIZE_MAX;
}

size_t ced_available_memory(void) {
  size_t physical = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
  return ced_min(ced_min(physical, container_limit()),
                 ced_min(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)));
}

static size_t left_of(size_t limit, size_t pages) {
  if (limit == SIZE_MAX) return limit;
  return limit - ced_min(limit, pages * (size_t)sysconf(_SC_PAGESIZE));
}

size_t ced_unused_address_space(void) {
  const size_t total = resource_limit(RLIMIT_AS);
  const size_t data = resource_limit(RLIMIT_DATA);
  if (total == SIZE_MAX && data == SIZE_MAX) return SIZE_MAX;
  char text[160] = {0};
  read_start("/proc/self/statm", text, sizeof text);
  size_t pages[6];  // The first counts every mapping, and the last those of data.
  char* next = text;
  for (size_t i = 0; i < 6; i++) pages[i] = strtoull(next, &next, 10);
  return ced_min(left_of(total, pages[0]), left_of(data, pages[5]));
}

static char* map(void* hint, size_t bytes) {
  return mmap(hint, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1,
              0);
}

static void* remap(ced_region region, size_t bytes) {
#if defined(__SANITIZE_THREAD__)
  // It does not see mremap, and would take another thread's use of the old addresses for a race.
  char* start = map(NULL, bytes);
  if (start == MAP_FAILED) return start;
  memcpy(start, region.start, region.bytes);
  munmap(region.start, region.bytes);
  return start;
#else
  return mremap(region.start, region.bytes, bytes, MREMAP_MAYMOVE);
#endif
}

static bool resize(ced_region* region, size_t bytes) {
  void* start = region->bytes == 0 ? map(NULL, bytes) : remap(*region, bytes);
  if (start == MAP_FAILED) return false;
  *region = (ced_region){start, bytes};
  return true;
}

// How far above `address` the nearest fitting start is.
static size_t gap(const char* address, size_t alignment, size_t before) {
  return (alignment - before - (uintptr_t)address) & (2 * alignment - 1);
}

ced_region ced_region_around(size_t alignment, size_t before, size_t after) {
  size_t bytes = before + after;
  size_t period = 2 * alignment;
  char* start = map(NULL, bytes + period);
  if (start != MAP_FAILED) {
    size_t skipped = gap(start, alignment, before);
    if (skipped > 0) munmap(start, skipped);
    munmap(start + skipped + bytes, period - skipped);
    return (ced_region){start + skipped, bytes};
  }
  // With no address space to spare, ask for fitting places below the one that the system offers.
  for (size_t tries = 0, below = 0; tries < 1024; tries++, below += period) {
    start = map(tries > 0 ? start + gap(start, alignment, before) - below : NULL, bytes);
    if (start == MAP_FAILED) break;
    if (gap(start, alignment, before) == 0) return (ced_region){start, bytes};
    munmap(start, bytes);
  }
  return (ced_region){NULL, 0};
}

bool ced_region_grow(ced_region* region, size_t needed, size_t wanted) {
  for (size_t extra = ced_max(ced_min(wanted, SIZE_MAX / 2), needed) - needed;; extra /= 2) {
    if (extra < kGranule) extra = 0;
    const size_t bytes = round_up(needed + extra);
    if (bytes <= region->bytes || resize(region, bytes)) return true;
    if (extra == 0) return false;
  }
}

void ced_region_shrink(ced_region* region, size_t bytes) {
  bytes = round_up(bytes);
  if (bytes < region->bytes && munmap(region->start + bytes, region->bytes - bytes) == 0) {
    region->bytes = bytes;
  }
}

// Advice that is not taken costs only time or space, so the result is of no interest.
static void advise(ced_region region, size_t head, size_t tail, int advice) {
  if (region.bytes > head + tail) madvise(region.start + head, region.bytes - head - tail, advice);
}

void ced_region_prefer_huge_pages(ced_region region, size_t head, size_t tail) {
  advise(region, head, tail, MADV_HUGEPAGE);
}

void ced_region_discard(ced_region region, size_t head, size_t tail) {
  advise(region, head, tail, MADV_DONTNEED);
}
