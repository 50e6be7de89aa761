// The deciding half of the collector: when to collect which generation, and how large each is.
//
// A minor collection moves the nursery's survivors to the end of the old generation. A major one
// moves everything to the spare region, and the two change places. It is due when the old
// generation has doubled, so both together stay within three times the live data.
#include <string.h>
#include <time.h>

#include "runtime/state.h"

static const size_t kSmallestNursery = 512 * CED_KIB;  // Stays in the second-level cache.
static const size_t kCachedNursery = 8 * CED_MIB;      // And this in the third.
static const size_t kLargestNursery = 32 * CED_MIB;
static const size_t kSmallHeap = 4 * CED_MIB;  // Not worth a system call to give back.
static const size_t kSlackBytes = CED_HEAP_SLACK * sizeof(ced_word);

// Vacated memory is filled with this under stress. As a word it is a thunk at no valid address.
static const int kPoison = 0xd8;

static size_t bytes_between(const void* start, const void* end) {
  return (size_t)((const char*)end - (const char*)start);
}

static char* tail(const ced_heap* heap) {
  return heap->nursery.start + heap->nursery.bytes - CED_TAIL_BYTES;
}

static size_t largest_nursery(const ced_heap* heap) {
  return heap->nursery.bytes - CED_NEAR_BYTES - CED_TAIL_BYTES;
}

static void open_nursery(ced_runtime* rt, char* start) {
  rt->guesses.heap = rt->registers.heap = rt->heap.young = (ced_word*)start;
}

bool ced_heap_init(ced_runtime* rt, size_t limit) {
  ced_heap* heap = &rt->heap;
  size_t largest = kLargestNursery;
  while (largest > ced_max(limit / 8, 64 * CED_KIB)) largest /= 2;
  for (; heap->nursery.bytes == 0; largest /= 2) {
    if (largest < 64 * CED_KIB) return false;
    heap->nursery = ced_region_around(CED_NURSERY_FULL, CED_NEAR_BYTES + largest, CED_TAIL_BYTES);
  }
  *(ced_runtime**)(tail(heap) - CED_NURSERY_FULL + CED_OWNER_OFFSET) = rt;
  heap->counters = (ced_counters*)(tail(heap) - CED_NURSERY_FULL + CED_COUNTERS_OFFSET);
  heap->nursery_bytes = ced_min(kSmallestNursery, largest_nursery(heap));
  ced_region_prefer_huge_pages(heap->nursery, 0, kSmallestNursery + CED_TAIL_BYTES);
  heap->old_limit = (ced_max(limit, 3 * heap->nursery.bytes) - heap->nursery.bytes) / 2;
  rt->registers.nursery = (ced_word)heap->nursery.start;
  rt->registers.nursery_bytes = heap->nursery.bytes;
  open_nursery(rt, tail(heap) - (rt->stress ? 0 : heap->nursery_bytes));
  return true;
}

size_t ced_largest_object(const ced_runtime* rt) {
  return ced_min((largest_nursery(&rt->heap) - kSlackBytes) / sizeof(ced_word), CED_MAX_FIELDS);
}

void ced_heap_free(ced_runtime* rt) {
  ced_region_shrink(&rt->heap.nursery, 0);
  ced_region_shrink(&rt->heap.old, 0);
  ced_region_shrink(&rt->heap.spare, 0);
}

static size_t root_bytes(const ced_runtime* rt, const ced_word* stack) {
  return bytes_between(rt->stack.start, stack) + rt->constants.count * sizeof(ced_constant) +
         rt->handles.block_count * sizeof(ced_handle_block);
}

static bool major_is_due(const ced_runtime* rt, size_t young_bytes, size_t roots) {
  const ced_heap* heap = &rt->heap;
  if (heap->wants_major) return true;
  if (heap->old_bytes + young_bytes > ced_min(heap->old.bytes, heap->old_limit)) return true;
  if (heap->old_bytes + heap->last_survivors > heap->major_at + roots) return true;
  // A dead thunk in the old generation keeps its value alive through minor collections, and with it
  // the whole rest of a lazy list. While a major collection costs next to nothing, it prevents
  // that.
  bool cheap = heap->old_bytes + roots < heap->nursery_bytes / 64;
  return cheap && (!rt->stress || rt->stats.minor_collections > 4 * rt->stats.major_collections);
}

static void collect_minor(ced_runtime* rt, ced_word* stack) {
  ced_heap* heap = &rt->heap;
  ced_word* to = (ced_word*)(heap->old.start + heap->old_bytes);
  heap->last_survivors = bytes_between(to, ced_copy_young(rt, stack, to));
  ced_follow_probes(rt, 0, 0);
  ced_follow_callbacks(rt, false);
  heap->old_bytes += heap->last_survivors;
  rt->stats.minor_collections++;
  rt->stats.copied_bytes += heap->last_survivors;
  rt->stats.peak_old_bytes = ced_max(rt->stats.peak_old_bytes, heap->old_bytes);
}

// Room for everything to survive, and then to grow until the next major collection.
static bool reserve_spare(ced_heap* heap, size_t needed, size_t roots) {
  size_t wanted = ced_min(2 * needed + roots + 4 * heap->nursery_bytes, heap->old_limit);
  if (heap->spare.bytes >= ced_max(needed, wanted)) return true;
  ced_region_shrink(&heap->old, heap->old_bytes);
  if (!ced_region_grow(&heap->spare, needed, wanted + wanted / 8)) return false;
  if (heap->spare.bytes > 2 * kSmallHeap) ced_region_prefer_huge_pages(heap->spare, 0, 0);
  return true;
}

static bool collect_major(ced_runtime* rt, ced_word* stack, size_t young_bytes, size_t roots) {
  ced_heap* heap = &rt->heap;
  size_t before = heap->old_bytes;
  if (!reserve_spare(heap, before + young_bytes + kSlackBytes, roots)) return false;
  ced_region to = heap->spare;
  size_t live = bytes_between(to.start, ced_copy_all(rt, stack, (ced_word*)to.start));
  ced_follow_probes(rt, (ced_word)heap->old.start, before);
  ced_follow_callbacks(rt, true);
  ced_note_live_bytes(rt, live);
  if (rt->stress && before > 0) memset(heap->old.start, kPoison, before);
  heap->spare = heap->old;
  heap->old = to;
  heap->old_bytes = live;
  // The next copy will be about as large as this one, and touched pages are the cheapest to fill.
  if (before > kSmallHeap) ced_region_shrink(&heap->spare, ced_max(live, kSmallHeap));
  heap->major_at = ced_max(2 * live, kSmallestNursery);
  if (live > before)
    heap->last_survivors = live - before;
  else if (before < heap->nursery_bytes / 64)
    heap->last_survivors = 0;
  rt->stats.major_collections++;
  rt->stats.copied_bytes += live;
  rt->stats.peak_live_bytes = ced_max(rt->stats.peak_live_bytes, live);
  rt->stats.peak_old_bytes = ced_max(rt->stats.peak_old_bytes, before + live);
  return true;
}

// A larger nursery gives objects longer to die, and a smaller one stays in the cache.
static void resize_nursery(ced_heap* heap, size_t needed) {
  size_t bytes = heap->nursery_bytes;
  heap->calm = heap->last_survivors < bytes / 1024 ? heap->calm + 1 : 0;
  if (heap->last_survivors > bytes / 4) {
    bytes *= 4;
  } else if (heap->last_survivors > bytes / (bytes < kCachedNursery ? 64 : 16)) {
    bytes *= 2;
  } else if (heap->calm >= 8) {
    heap->calm = 0;
    bytes /= 2;
  }
  heap->nursery_bytes =
      ced_min(ced_max(ced_max(bytes, kSmallestNursery), needed), largest_nursery(heap));
}

static uint64_t nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

// Under stress objects are made in the tail, where the nursery always counts as full. Moving on,
// while there is room, leaves the poison in place for a stale pointer to find.
static char* start_under_stress(const ced_heap* heap, char* end, size_t needed) {
  size_t room = CED_COUNTERS_OFFSET - CED_NURSERY_FULL;
  if (needed > room) return tail(heap) - heap->nursery_bytes;
  return end >= tail(heap) && bytes_between(tail(heap), end) + needed <= room ? end : tail(heap);
}

static bool collect(ced_runtime* rt, ced_word* end, ced_word* stack, size_t needed) {
  ced_heap* heap = &rt->heap;
  size_t young_bytes = bytes_between(heap->young, end);
  size_t roots = root_bytes(rt, stack);
  bool major = major_is_due(rt, young_bytes, roots);
  if (!major) {
    collect_minor(rt, stack);
  } else if (!collect_major(rt, stack, young_bytes, roots)) {
    return false;
  }
  rt->stats.allocated_bytes += young_bytes;
  resize_nursery(heap, needed);

  if (rt->stress) memset(heap->young, kPoison, young_bytes);
  open_nursery(rt, rt->stress ? start_under_stress(heap, (char*)end, needed)
                              : tail(heap) - heap->nursery_bytes);
  // Any closer to the limit, the program would do little else than collect.
  bool full = major && heap->old_bytes > heap->old_limit - heap->old_limit / 8;
  return !full && needed <= heap->nursery_bytes;
}

ced_status ced_collect(ced_runtime* rt, ced_word* heap, ced_word* stack, size_t words) {
  ced_tick(rt, heap, stack, 0);  // A guess that must go is found again at the next tick.
  uint64_t start = nanoseconds();
  rt->registers.heap = heap;
  bool done = collect(rt, heap, stack, words * sizeof(ced_word) + kSlackBytes);
  rt->stats.collection_nanoseconds += nanoseconds() - start;
  if (done) return CED_OK;
  // Nothing more is allocated until a collection has found room.
  if (rt->registers.heap == rt->heap.young) open_nursery(rt, tail(&rt->heap));
  rt->heap.major_at = 0;
  return CED_OUT_OF_MEMORY;
}

ced_status ced_refill(ced_runtime* rt, ced_word* heap, ced_word* stack, size_t words) {
  rt->registers.heap = heap;
  CED_TRY(ced_tick(rt, heap, stack, 1));
  return ced_collect(rt, heap, stack, words);
}
