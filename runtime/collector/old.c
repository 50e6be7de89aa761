// The address space of the old generation, and of the tables that a major collection needs.
//
// The nursery is never opened wider than the room that is left there, so no collection can fail
// half way. The region grows between collections, when the system may move it.
#include <string.h>

#include "runtime/collector/collector.h"
#include "runtime/collector/objects.h"

static const size_t kSmallHeap = 4 * CED_MIB;  // Not worth a system call to give back.

// A region gets huge pages once it is likely to fill one. Tables are used the more thinly.
static const size_t kHugeHeap = 8 * CED_MIB;
static const size_t kHugeTables = 32 * CED_MIB;

static size_t table_bytes(size_t heap_bytes) {
  return heap_bytes / CED_BYTES_PER_TABLE_BYTE + CED_TABLE_EXTRA_BYTES;
}

// How large the old generation can get without more address space.
static size_t capacity(const ced_heap* heap) {
  const size_t tables = heap->tables.bytes - ced_min(heap->tables.bytes, CED_TABLE_EXTRA_BYTES);
  return ced_min(ced_min(heap->old.bytes, heap->old_limit), tables * CED_BYTES_PER_TABLE_BYTE);
}

// How much of the nursery could survive, besides what is in its tail.
static size_t room(const ced_heap* heap) {
  return capacity(heap) - ced_min(capacity(heap), heap->old_bytes + CED_TAIL_BYTES);
}

static void grow_region(ced_region* region, size_t wanted, size_t huge_from) {
  const size_t before = region->bytes;
  ced_region_grow(region, before, wanted);
  if (region->bytes > ced_max(before, huge_from)) ced_region_prefer_huge_pages(*region, 0, 0);
}

// Address space costs nothing and a move costs a pass over the objects, so the strides are long.
static void grow(ced_heap* heap) {
  const size_t wanted =
      ced_min(4 * (heap->old_bytes + heap->nursery_bytes + CED_TAIL_BYTES), heap->old_limit);
  grow_region(&heap->tables, table_bytes(wanted), kHugeTables);
  grow_region(&heap->old, wanted, kHugeHeap);
  ced_region_shrink(&heap->tables, table_bytes(heap->old.bytes));
}

bool ced_old_init(ced_heap* heap, size_t limit) {
  heap->old_limit = (limit - table_bytes(limit)) / sizeof(ced_word) * sizeof(ced_word);
  grow(heap);
  return room(heap) >= heap->nursery_bytes;
}

void ced_old_free(ced_heap* heap) {
  ced_region_shrink(&heap->old, 0);
  ced_region_shrink(&heap->tables, 0);
}

typedef struct relocation {
  ced_word from, bytes, distance;
} relocation;

static ced_word relocated(const void* context, ced_word value) {
  const relocation* r = context;
  return ced_points_into(value, r->from, r->bytes) ? value + r->distance : value;
}

// Mends all references, now that the old objects that were at `from` are at `words`.
static void relocate(ced_runtime* rt, const ced_word* stack, ced_word from, ced_word* words) {
  const relocation r = {from, rt->heap.old_bytes, (ced_word)words - from};
  for (size_t i = 0; i < r.bytes / sizeof *words; i++) words[i] = relocated(&r, words[i]);
  ced_move_roots(rt, stack, (ced_fates){relocated, &r});
}

bool ced_old_make_room(ced_runtime* rt, const ced_word* stack, size_t needed, size_t share) {
  ced_heap* heap = &rt->heap;
  if (room(heap) < ced_max(heap->nursery_bytes, capacity(heap) / share)) {
    const ced_word from = (ced_word)heap->old.start;
    grow(heap);
    if ((ced_word)heap->old.start != from) relocate(rt, stack, from, (ced_word*)heap->old.start);
  }
  heap->nursery_bytes = ced_min(heap->nursery_bytes, room(heap));
  return needed <= heap->nursery_bytes && room(heap) >= capacity(heap) / share;
}

// Touched pages are the cheapest to fill, so a good many are kept.
void ced_old_trim(ced_heap* heap, size_t used) {
  const size_t kept = 2 * (heap->major_at + heap->nursery_bytes);
  if (used <= kept + kSmallHeap) return;
  ced_region_shrink(&heap->old, kept);
  ced_region_shrink(&heap->tables, table_bytes(kept));
}

// Sliding leaves many objects where they were, and under stress a stale pointer to one of those
// must not go unnoticed.
void ced_old_unsettle(ced_runtime* rt, const ced_word* stack) {
  ced_heap* heap = &rt->heap;
  const size_t live = heap->old_bytes;
  if (room(heap) < live + capacity(heap) / 4) return;
  relocate(rt, stack, (ced_word)heap->old.start,
           memcpy(heap->old.start + live, heap->old.start, live));
  memset(heap->old.start, CED_POISON, live);
  heap->old_bytes += live;
}
