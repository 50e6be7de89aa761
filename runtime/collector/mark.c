// The first half of a major collection: finds what is alive in both generations, depth first.
//
// The slots that are still to be followed wait on a stack of fixed size. One that finds it full is
// dropped, and found again by a pass over the marked words. So marking cannot run out of memory,
// and as the stack grows with the heap, the number of passes does not.
#include "runtime/collector/mark.h"

#include "runtime/collector/collector.h"

enum {
  kInFlight = 16,    // Slots that have left the stack, and wait for their objects to be fetched.
  kNearBytes = 256,  // An object this near the last one is taken to be in the cache.
  kRootsAtOnce = 64,
};

typedef struct marker {
  ced_marks marks;
  ced_word** bottom;
  ced_word** top;
  ced_word** end;
  const ced_info* abandoned;  // Set once running thunks lose their captures.
  bool has_dropped;
} marker;

CED_ALWAYS_INLINE bool is_marked(const ced_marks* marks, size_t place) {
  return (marks->bits[place / CED_BLOCK_WORDS] >> place % CED_BLOCK_WORDS & 1) != 0;
}

CED_ALWAYS_INLINE void set_marks_across_blocks(uint64_t* bits, size_t first, size_t words) {
  for (; first + words >= CED_BLOCK_WORDS; first = 0) {
    *bits++ |= UINT64_MAX << first;
    words -= CED_BLOCK_WORDS - first;
  }
  *bits |= (((uint64_t)1 << words) - 1) << first;
}

CED_ALWAYS_INLINE void set_marks(const ced_marks* marks, size_t place, size_t size) {
  uint64_t* bits = marks->bits + place / CED_BLOCK_WORDS;
  const size_t first = place % CED_BLOCK_WORDS;
  if (__builtin_expect(first + size < CED_BLOCK_WORDS, true)) {
    *bits |= (((uint64_t)2 << size) - 1) << first;
  } else {
    set_marks_across_blocks(bits, first, size + 1);
  }
}

CED_ALWAYS_INLINE void push(marker* m, ced_word* slot) {
  if (m->top < m->end) {
    *m->top++ = slot;
  } else {
    m->has_dropped = true;
  }
}

// Pushes the slots that hold pointers, all but the first, which it gives. A list's elements
// thus go before its tail, and the stack stays shallow.
CED_ALWAYS_INLINE ced_word* push_fields(marker* m, ced_word* object, size_t size) {
  ced_word* first = NULL;
  for (ced_word* slot = object + 1; slot <= object + size; slot++) {
    if (ced_is_immediate(*slot)) continue;
    if (first == NULL) {
      first = slot;
    } else {
      push(m, slot);
    }
  }
  return first;
}

CED_ALWAYS_INLINE void follow(marker* m, ced_word* slot) {
  for (;;) {
    const ced_word value = *slot;
    const size_t place = ced_place(&m->marks, value);
    if (place == CED_NO_PLACE || is_marked(&m->marks, place)) return;
    ced_word* object = ced_object(value);
    ced_word header = object[0];
    if (__builtin_expect((header & 1) == 0, false)) {
      if (ced_gives_way(value, header)) {
        *slot = object[1];
        continue;
      }
      header = ced_drop_captures(object, header, m->abandoned);
    }
    const size_t size = ced_size_of(header);
    slot = push_fields(m, object, size);
    set_marks(&m->marks, place, size);
    if (slot == NULL) return;
    if (*slot - value + kNearBytes > (ced_word)2 * kNearBytes) break;
  }
  push(m, slot);
}

static void drain(marker* shared) {
  marker m = *shared;  // In registers, where the stores to the heap cannot touch it.
  ced_word* in_flight[kInFlight];
  for (size_t sent = 0, arrived = 0;; arrived++) {
    for (; m.top > m.bottom && sent - arrived < kInFlight; sent++) {
      ced_word* slot = in_flight[sent % kInFlight] = *--m.top;
      __builtin_prefetch((const void*)*slot);
    }
    if (arrived == sent) break;
    follow(&m, in_flight[arrived % kInFlight]);
  }
  *shared = m;
}

static void add_root(marker* m, ced_word* slot) {
  const size_t place = ced_place(&m->marks, *slot);
  if (place == CED_NO_PLACE || is_marked(&m->marks, place)) return;
  *m->top++ = slot;
  if (m->top - m->bottom == kRootsAtOnce || m->top == m->end) drain(m);
}

static void finish(marker* m) {
  for (drain(m); m->has_dropped; drain(m)) {
    m->has_dropped = false;
    for (size_t block = 0; block < m->marks.blocks; block++) {
      ced_word* words = ced_block_start(&m->marks, block);
      for (uint64_t bits = m->marks.bits[block]; bits != 0; bits &= bits - 1)
        add_root(m, words + __builtin_ctzll(bits));
    }
  }
}

static void add_frames(marker* m, ced_word* bottom, const ced_word* top) {
  for (ced_word* slot = bottom; slot < top; slot++) {
    if (!ced_pass_frame_mark(slot)) add_root(m, slot);
  }
}

static ced_word if_marked(const void* marks, ced_word value) {
  const size_t place = ced_place(marks, value);
  return place == CED_NO_PLACE || is_marked(marks, place) ? value : 0;
}

void ced_mark(ced_runtime* rt, ced_word* stack, const ced_marks* marks, ced_word** pending,
              size_t capacity) {
  marker m = {*marks, pending, pending, pending + capacity, NULL, false};
  ced_word* bottom = (ced_word*)rt->stack.start;
  ced_word* demanded = ced_demanded_end(rt, stack);
  add_frames(&m, demanded, stack);
  if (rt->single_use) {
    drain(&m);
    m.abandoned = ced_abandoned_info(rt);
  }
  for (ced_handle_block* block = rt->handles.blocks; block != NULL; block = block->next) {
    for (size_t i = 0; i < CED_HANDLES_PER_BLOCK; i++) add_root(&m, &block->handles[i].value);
  }
  for (size_t i = 0; i < rt->constants.count; i++) add_root(&m, &rt->constants.entries[i].value);
  for (ced_word* slot = marks->written; slot < (ced_word*)marks->old; slot++) {
    if (!ced_is_immediate(*slot)) add_root(&m, slot);
  }
  finish(&m);
  m.abandoned = ced_abandoned_info(rt);
  add_frames(&m, bottom, demanded);
  finish(&m);
  rt->stats.scanned_stack_bytes += (stack - bottom) * sizeof(ced_word);

  const ced_fates fates = {if_marked, marks};
  ced_follow_probes(rt, fates);
  ced_follow_callbacks(rt, fates, true);
}
