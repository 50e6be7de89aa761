// The deciding part of the collector: when to collect which generation, and how large each is.
//
// A minor collection copies the nursery's survivors to the end of the old generation. A major one
// compacts both generations there, in place. The nursery is never opened wider than the room that
// the old generation has left, so neither kind can fail half way.
#include <string.h>
#include <time.h>

#include "runtime/collector/collector.h"

static const size_t kSmallestNursery = 512 * CED_KIB;  // Stays in the second-level cache.
static const size_t kCachedNursery = 8 * CED_MIB;      // And this in the third.
static const size_t kLargestNursery = 32 * CED_MIB;
static const size_t kSmallHeap = 4 * CED_MIB;  // Not worth a system call to give back.
static const size_t kLargeHeap = 64 * CED_MIB;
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

// What objects may have of the old generation's region. The tables of a major collection follow.
static size_t capacity(const ced_heap* heap) {
  const size_t bytes =
      ced_min(heap->old.bytes, heap->old_limit) & -sizeof(ced_word[CED_TABLE_SHARE]);
  return bytes - bytes / CED_TABLE_SHARE;
}

// How much of the nursery could survive, besides what is in its tail.
static size_t room(const ced_heap* heap) {
  return capacity(heap) - ced_min(capacity(heap), heap->old_bytes + CED_TAIL_BYTES);
}

// Address space costs nothing, but the region may have to move, so it grows in long strides.
static void grow_old(ced_heap* heap) {
  const size_t wanted = 4 * (heap->old_bytes + heap->nursery_bytes + CED_TAIL_BYTES);
  const size_t before = heap->old.bytes;
  if (before >= heap->old_limit) return;
  ced_region_grow(&heap->old, before, ced_min(wanted, heap->old_limit));
  if (heap->old.bytes > ced_max(before, 2 * kSmallHeap))
    ced_region_prefer_huge_pages(heap->old, 0, 0);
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
  heap->old_limit = ced_max(limit, 3 * heap->nursery.bytes) - heap->nursery.bytes;
  grow_old(heap);
  if (room(heap) < heap->nursery_bytes) return false;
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
}

static size_t root_bytes(const ced_runtime* rt, const ced_word* stack) {
  return bytes_between(rt->stack.start, stack) + rt->constants.count * sizeof(ced_constant) +
         rt->handles.block_count * sizeof(ced_handle_block);
}

static bool major_is_due(const ced_runtime* rt, const ced_word* stack) {
  const size_t roots = root_bytes(rt, stack);
  const ced_heap* heap = &rt->heap;
  if (heap->wants_major) return true;
  if (heap->old_bytes + heap->last_survivors > heap->major_at + roots) return true;
  // A dead thunk in the old generation keeps its value alive through minor collections, and with it
  // the whole rest of a lazy list. While a major collection costs next to nothing, it prevents
  // that.
  bool cheap = heap->old_bytes + roots < heap->nursery_bytes / 64;
  return cheap && (!rt->stress || rt->stats.minor_collections > 4 * rt->stats.major_collections);
}

static void collect_minor(ced_runtime* rt, ced_word* stack) {
  ced_heap* heap = &rt->heap;
  heap->last_survivors = ced_copy_young(rt, stack);
  heap->old_bytes += heap->last_survivors;
  rt->stats.minor_collections++;
  rt->stats.copied_bytes += heap->last_survivors;
  rt->stats.peak_old_bytes = ced_max(rt->stats.peak_old_bytes, heap->old_bytes);
}

// What may be added before the next major collection. A large heap trades some time for space,
// unless it has just proved to hold next to no garbage.
static size_t headroom(size_t live, bool is_growing) {
  return is_growing ? live : ced_max(ced_min(live, kLargeHeap), live / 3);
}

// Sliding leaves many objects where they were, and a stale pointer to one would go unnoticed. So
// under stress every other major collection ends by moving them all up.
static void unsettle(ced_runtime* rt, const ced_word* stack) {
  ced_heap* heap = &rt->heap;
  const size_t live = heap->old_bytes;
  if (rt->stats.major_collections % 2 == 0 || room(heap) < live + capacity(heap) / 4) return;
  ced_relocate(rt, stack, heap->old.start, memcpy(heap->old.start + live, heap->old.start, live),
               live);
  memset(heap->old.start, kPoison, live);
  heap->old_bytes += live;
}

static void collect_major(ced_runtime* rt, ced_word* stack, size_t young_bytes) {
  ced_heap* heap = &rt->heap;
  const size_t before = heap->old_bytes;
  const ced_survivors kept = ced_compact(rt, stack, young_bytes, heap->old.start + capacity(heap));
  const size_t live = kept.old_bytes + kept.young_bytes;
  ced_note_live_bytes(rt, live);
  heap->old_bytes = live;
  heap->last_survivors = kept.young_bytes;
  const bool is_growing = kept.old_bytes > before - before / 16;
  heap->major_at = ced_max(live + headroom(live, is_growing), kSmallestNursery);
  rt->stats.major_collections++;
  rt->stats.copied_bytes += live;
  rt->stats.peak_live_bytes = ced_max(rt->stats.peak_live_bytes, live);
  rt->stats.peak_old_bytes = ced_max(rt->stats.peak_old_bytes, ced_max(before, live));
  if (rt->stress) {
    if (before > live) memset(heap->old.start + live, kPoison, before - live);
    unsettle(rt, stack);
  }
  // Touched pages are the cheapest to fill, so only those far beyond the next need are given back.
  const size_t next_need = 2 * (heap->major_at + heap->nursery_bytes);
  if (before > next_need + kSmallHeap) ced_region_shrink(&heap->old, next_need);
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

// Grows the old generation to suit the nursery, or else narrows the nursery. Fails unless there is
// room for `needed`, and one part in `share` of the old generation is free.
static bool make_room(ced_runtime* rt, const ced_word* stack, size_t needed, size_t share) {
  ced_heap* heap = &rt->heap;
  if (room(heap) < ced_max(heap->nursery_bytes, capacity(heap) / share)) {
    const char* from = heap->old.start;
    grow_old(heap);
    if (heap->old.start != from)
      ced_relocate(rt, stack, from, (ced_word*)heap->old.start, heap->old_bytes);
  }
  heap->nursery_bytes = ced_min(heap->nursery_bytes, room(heap));
  return needed <= heap->nursery_bytes && room(heap) >= capacity(heap) / share;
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
  const size_t young_bytes = bytes_between(heap->young, end);
  const bool is_major = major_is_due(rt, stack);
  bool has_room = false;
  if (!is_major) {
    collect_minor(rt, stack);
    resize_nursery(heap, needed);
    has_room = make_room(rt, stack, needed, 16);
  }
  if (!has_room) {
    collect_major(rt, stack, is_major ? young_bytes : 0);
    resize_nursery(heap, needed);
    // Any closer to the limit, the program would do little else than collect.
    has_room = make_room(rt, stack, needed, 8);
  }
  rt->stats.allocated_bytes += young_bytes;
  if (rt->stress) memset(heap->young, kPoison, young_bytes);
  if (!has_room) {
    open_nursery(rt, tail(heap));  // Nothing more is allocated until a collection has found room.
  } else {
    open_nursery(rt, rt->stress ? start_under_stress(heap, (char*)end, needed)
                                : tail(heap) - heap->nursery_bytes);
  }
  return has_room;
}

ced_status ced_collect(ced_runtime* rt, ced_word* heap, ced_word* stack, size_t words) {
  ced_tick(rt, heap, stack, 0);  // A guess that must go is found again at the next tick.
  uint64_t start = nanoseconds();
  bool done = collect(rt, heap, stack, words * sizeof(ced_word) + kSlackBytes);
  rt->stats.collection_nanoseconds += nanoseconds() - start;
  return done ? CED_OK : CED_OUT_OF_MEMORY;
}

ced_status ced_refill(ced_runtime* rt, ced_word* heap, ced_word* stack, size_t words) {
  rt->registers.heap = heap;
  CED_TRY(ced_tick(rt, heap, stack, 1));
  return ced_collect(rt, heap, stack, words);
}
