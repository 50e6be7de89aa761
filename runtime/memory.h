// Address space from the operating system. Pages cost nothing until they are touched.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define CED_KIB ((size_t)1 << 10)
#define CED_MIB ((size_t)1 << 20)

typedef struct ced_region {
  char* start;
  size_t bytes;
} ced_region;

static inline size_t ced_min(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t ced_max(size_t a, size_t b) { return a > b ? a : b; }

static inline size_t ced_bytes_between(const void* start, const void* end) {
  return (size_t)((const char*)end - (const char*)start);
}

// The least of physical memory, the container's limit and the limits of `ulimit -v` and `-d`.
size_t ced_available_memory(void);

// What `ulimit -v` and `-d` let the process map beyond what it has, or SIZE_MAX with no such limit.
size_t ced_unused_address_space(void);

// Grows a region, which may be empty, to `wanted` bytes, or as near as the system allows. It may
// move, with its contents. Fails if it stays below `needed`.
bool ced_region_grow(ced_region* region, size_t needed, size_t wanted);

// A region of `before + after` bytes in which the address `before` bytes in is an odd multiple of
// `alignment`, or an empty one. All three are multiples of 64 KiB.
ced_region ced_region_around(size_t alignment, size_t before, size_t after);

// Gives back all but the first `bytes`, which stay where they are.
void ced_region_shrink(ced_region* region, size_t bytes);

// Asks for huge pages, which make first touches several times cheaper, in all but `head` bytes at
// the start and `tail` at the end. A small program stays within those and never clears a huge page.
void ced_region_prefer_huge_pages(ced_region region, size_t head, size_t tail);

// Gives back the pages between `head` and `tail` likewise, and keeps their addresses.
void ced_region_discard(ced_region region, size_t head, size_t tail);
