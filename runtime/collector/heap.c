// The deciding part of the collector: when to collect which generation, and how large each is.
//
// A minor collection copies the nursery's survivors to the end of the old generation. A major one
// compacts both generations there, in place. It is *full*, or else *partial* and spares the
// *mature* objects, which are those that the last full one kept.
#include <string.h>
#include <time.h>

#include "runtime/collector/collector.h"

static const size_t kSmallestNursery = 512 * CED_KIB;  // Stays in the second-level cache.
static const size_t kLargestNursery = 32 * CED_MIB;
static const size_t kLargeHeap = 128 * CED_MIB;
static const size_t kSlackBytes = CED_HEAP_SLACK * sizeof(ced_word);

// One part in so many of the old generation must be free, or a full collection follows at once,
static const size_t kFreeAfterAny = 16;
// and so many after that, or the program would do little else than collect and is out of memory.
static const size_t kFreeAfterFull = 8;

// Mature garbage waits for a full collection, so one comes however well the partial ones do.
static const unsigned kPartialsInARow = 8;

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
  const size_t left = ced_max(limit, 3 * heap->nursery.bytes) - heap->nursery.bytes;
  if (!ced_old_init(heap, left)) return false;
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
  ced_old_free(&rt->heap);
}

static size_t root_bytes(const ced_runtime* rt, const ced_word* stack) {
  return ced_bytes_between(rt->stack.start, stack) + rt->constants.count * sizeof(ced_constant) +
         rt->handles.block_count * sizeof(ced_handle_block);
}

typedef enum kind { kMinor, kPartial, kFull } kind;

static kind kind_due(const ced_runtime* rt, const ced_word* stack) {
  const ced_heap* heap = &rt->heap;
  const size_t roots = root_bytes(rt, stack);
  if (heap->wants_major) return kFull;
  if (heap->old_bytes + heap->last_survivors > heap->major_at + roots)
    return heap->partials > 0 ? kPartial : kFull;
  // A dead thunk in the old generation keeps its value alive through minor collections, and with it
  // the whole rest of a lazy list. While a full collection costs next to nothing, it prevents that.
  if (heap->old_bytes + roots >= heap->nursery_bytes / 64) return kMinor;
  if (!rt->stress) return kFull;
  if (rt->stats.minor_collections <= 4 * rt->stats.major_collections) return kMinor;
  return rt->stats.major_collections % 3 == 2 ? kPartial : kFull;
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
// unless next to nothing has died since the last full one.
static size_t headroom(size_t live, size_t freed) {
  return freed < live / 16 ? live : ced_max(ced_min(live, kLargeHeap), live / 3);
}

static ced_survivors compact(ced_runtime* rt, ced_word* stack, size_t young_bytes,
                             bool is_partial) {
  ced_heap* heap = &rt->heap;
  const size_t before = heap->old_bytes;
  const ced_survivors kept = ced_compact(rt, stack, young_bytes, is_partial);
  heap->old_bytes = kept.old + kept.young;
  heap->last_survivors = kept.young;
  heap->freed_bytes += before - kept.old;
  rt->stats.major_collections++;
  rt->stats.copied_bytes += heap->old_bytes - (is_partial ? kept.mature : 0);
  rt->stats.peak_old_bytes = ced_max(rt->stats.peak_old_bytes, heap->old_bytes);
  if (rt->stress && before > heap->old_bytes)
    memset(heap->old.start + heap->old_bytes, CED_POISON, before - heap->old_bytes);
  return kept;
}

// Once it frees less than half of the headroom, the garbage may be among the mature.
static void collect_partial(ced_runtime* rt, ced_word* stack, size_t young_bytes) {
  ced_heap* heap = &rt->heap;
  compact(rt, stack, young_bytes, true);
  const bool has_paid = 2 * heap->old_bytes < heap->mature_bytes + heap->major_at;
  heap->partials = has_paid && heap->partials > 0 ? heap->partials - 1 : 0;
}

static void collect_full(ced_runtime* rt, ced_word* stack, size_t young_bytes) {
  ced_heap* heap = &rt->heap;
  const size_t before = heap->old_bytes;
  const ced_survivors kept = compact(rt, stack, young_bytes, false);
  const size_t live = heap->old_bytes;
  ced_note_live_bytes(rt, live);
  rt->stats.peak_live_bytes = ced_max(rt->stats.peak_live_bytes, live);
  heap->major_at = ced_max(live + headroom(live, heap->freed_bytes), kSmallestNursery);
  heap->freed_bytes = 0;
  // A partial collection would have spared most of this one's work.
  heap->partials = kept.mature > live - live / 3 ? kPartialsInARow : 0;
  if (rt->stress && rt->stats.major_collections % 2 == 1) ced_old_unsettle(rt, stack);
  heap->closed_bytes = heap->mature_bytes = heap->old_bytes;
  ced_old_trim(heap, before);
}

// A larger nursery gives objects longer to die, and a smaller one stays in the cache.
static void resize_nursery(ced_heap* heap, size_t needed) {
  size_t bytes = heap->nursery_bytes;
  heap->calm = heap->last_survivors < bytes / 1024 ? heap->calm + 1 : 0;
  if (heap->last_survivors > bytes / 4) {
    bytes *= 4;
  } else if (heap->last_survivors > bytes / 16) {
    bytes *= 2;
  } else if (heap->calm >= 8) {
    heap->calm = 0;
    bytes /= 2;
  }
  heap->nursery_bytes =
      ced_min(ced_max(ced_max(bytes, kSmallestNursery), needed), largest_nursery(heap));
}

static bool renew_nursery(ced_runtime* rt, const ced_word* stack, size_t needed, size_t share) {
  resize_nursery(&rt->heap, needed);
  return ced_old_make_room(rt, stack, needed, share);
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
  if (end < tail(heap) || ced_bytes_between(tail(heap), end) + needed > room) return tail(heap);
  return end;
}

static bool collect(ced_runtime* rt, ced_word* end, ced_word* stack, size_t needed) {
  ced_heap* heap = &rt->heap;
  const size_t young_bytes = ced_bytes_between(heap->young, end);
  const kind due = kind_due(rt, stack);
  if (due == kMinor) collect_minor(rt, stack);
  if (due == kPartial) collect_partial(rt, stack, young_bytes);
  bool has_room = due != kFull && renew_nursery(rt, stack, needed, kFreeAfterAny);
  if (!has_room) {
    collect_full(rt, stack, due == kFull ? young_bytes : 0);
    has_room = renew_nursery(rt, stack, needed, kFreeAfterFull);
  }
  rt->stats.allocated_bytes += young_bytes;
  if (rt->stress) memset(heap->young, CED_POISON, young_bytes);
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
