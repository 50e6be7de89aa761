// The copying half of the collector: finds the roots and moves what they reach, breadth first.
//
// A running thunk has read its captures, so they are garbage unless a failure makes it start again.
// That can happen only under a guess, or if it outlives the failed call through a handle or a
// constant. Those roots therefore go first, and a running thunk that only the rest of the stack
// reaches loses its captures.
#include "runtime/state.h"

// Survivors lie far apart, so the scan fetches them this many words before it needs them. Copying
// depth first, which cannot do so, measured half as slow again.
enum { kLookAhead = 48 };

typedef struct copier {
  ced_word young, young_bytes;  // The two ranges that objects move out of.
  ced_word old, old_bytes;
  ced_word* to;
  ced_word* scanned;
  const ced_info* abandoned;  // Set once running thunks lose their captures.
} copier;

#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE size_t size_of(ced_word header) {
  return (header & 1) != 0 ? ced_header_size(header) : ((const ced_info*)ced_object(header))->size;
}

// The rotation takes an immediate's low bit to the top, and so out of any range.
ALWAYS_INLINE bool points_into(ced_word value, ced_word start, ced_word bytes) {
  const ced_word distance = value - start;
  return (distance >> 1 | distance << 63) < bytes >> 1;
}

// `major` is a constant in each caller, which gives each kind of collection its own inner loop.
ALWAYS_INLINE bool must_move(const copier* c, ced_word value, bool major) {
  return points_into(value, c->young, c->young_bytes) ||
         (major && points_into(value, c->old, c->old_bytes));
}

// Follows what has run or moved, without copying anything.
static ced_word settled(ced_word value) {
  while (!ced_is_immediate(value)) {
    const ced_word header = ced_object(value)[0];
    const ced_word state = header & CED_TAG_MASK;
    if (state == CED_THUNK_DONE) {
      value = ced_object(value)[1];
    } else {
      const bool has_moved =
          state == CED_FORWARDED && (value & CED_TAG_MASK) == CED_TAG_CONSTRUCTOR;
      return has_moved ? (header - CED_FORWARDED) | CED_TAG_CONSTRUCTOR : value;
    }
  }
  return value;
}

// Runs a thunk that only selects a field of a tuple that is there, so that it does not keep the
// other fields alive. The field may be a thunk, which is fine for an object that is being left
// behind.
static bool select_field(ced_word* thunk) {
  const size_t field = ((const ced_info*)thunk[0])->arity;
  const ced_word tuple = settled(thunk[1]);
  if ((tuple & CED_TAG_MASK) != CED_TAG_CONSTRUCTOR || ced_header_size(*ced_object(tuple)) < field)
    return false;
  thunk[0] = CED_THUNK_DONE;
  thunk[1] = ced_object(tuple)[field];
  return true;
}

ALWAYS_INLINE void forward(copier* c, ced_word* slot, bool major) {
  ced_word value = *slot;
  while (must_move(c, value, major)) {
    ced_word* object = ced_object(value);
    ced_word header = object[0];
    ced_word state = header & CED_TAG_MASK;
    if (state == CED_FORWARDED) {
      *slot = header - CED_FORWARDED + (value & CED_TAG_MASK);
      return;
    }
    if (state == CED_THUNK_DONE ||
        ((value & CED_TAG_MASK) == CED_TAG_THUNK && state == 0 &&
         ((const ced_info*)header)->arity != 0 && select_field(object))) {
      *slot = value = object[1];
      continue;
    }
    if (state == CED_THUNK_RUNNING && c->abandoned != NULL) {
      header = (ced_word)c->abandoned | CED_THUNK_RUNNING;
      object[1] = ced_immediate(0);
    }
    // Every object in the heap has a word after its header.
    size_t size = size_of(header);
    ced_word* copy = c->to;
    c->to += size + 1;
    copy[0] = header;
    copy[1] = object[1];
    for (size_t i = 2; i <= size; i++) copy[i] = object[i];
    object[0] = (ced_word)copy | CED_FORWARDED;
    *slot = (ced_word)copy | (value & CED_TAG_MASK);
    return;
  }
}

ALWAYS_INLINE void scan_copies(copier* c, bool major) {
  ced_word* next = c->scanned;
  while (next < c->to) {
    ced_word* end = next + 1 + size_of(*next);
    for (next++; next < end; next++) {
      if (next + kLookAhead < c->to && !ced_is_immediate(next[kLookAhead])) {
        __builtin_prefetch((const void*)next[kLookAhead], 1);
      }
      forward(c, next, major);
    }
  }
  c->scanned = next;
}

ALWAYS_INLINE void forward_handles(copier* c, ced_handles* handles, bool major) {
  for (struct ced_handle* handle = handles->young; handle != NULL;) {
    struct ced_handle* next = handle->next_young;
    if (!major) forward(c, &handle->value, major);
    handle->next_young = NULL;
    handle = next != handle ? next : NULL;
  }
  handles->young = NULL;
  if (!major) return;
  for (ced_handle_block* block = handles->blocks; block != NULL; block = block->next) {
    for (size_t i = 0; i < CED_HANDLES_PER_BLOCK; i++) forward(c, &block->handles[i].value, major);
  }
}

ALWAYS_INLINE void forward_constants(copier* c, ced_runtime* rt, bool major) {
  ced_constants* constants = &rt->constants;
  size_t first = major ? 0 : constants->old_count;
  if (first == constants->count) return;
  for (size_t i = first; i < constants->count; i++) forward(c, &constants->entries[i].value, major);
  constants->old_count = constants->count;
  for (size_t i = 0; i < CED_CONSTANT_CACHE_SIZE; i++) rt->registers.constant_cache[i].thunk = 0;
}

ALWAYS_INLINE void forward_remembered(copier* c, ced_runtime* rt, bool major) {
  ced_word* thunk = major ? NULL : ced_object(rt->registers.remembered);
  for (; thunk != NULL; thunk = ced_object(thunk[0])) forward(c, &thunk[1], major);
  rt->registers.remembered = 0;
  for (const ced_filled* note = major ? NULL : rt->registers.filled; note; note = note->next) {
    if ((ced_word)note->field - c->young >= c->young_bytes) forward(c, note->field, major);
  }
  rt->registers.filled = NULL;
}

ALWAYS_INLINE void forward_stack(copier* c, ced_runtime* rt, const ced_word* bottom, ced_word* top,
                                 bool major) {
  ced_word* slot = top;
  while (slot > bottom) {
    slot--;
    if (*slot == CED_FRAME_MARK || *slot == CED_SEEN_MARK) {
      *slot = CED_SCANNED_MARK;
    } else if (*slot == CED_SCANNED_MARK && !major) {
      break;
    } else {
      forward(c, slot, major);
    }
  }
  rt->stats.scanned_stack_bytes += (top - slot) * sizeof(ced_word);
}

ALWAYS_INLINE ced_word* copy_live(ced_runtime* rt, ced_word* stack, ced_word* to, bool major) {
  const ced_module* module = rt->registers.module;
  const ced_info* abandoned = module != NULL ? module->abandoned : NULL;
  copier c = {.young = rt->registers.nursery,
              .young_bytes = rt->registers.nursery_bytes,
              .old = (ced_word)rt->heap.old.start,
              .old_bytes = rt->heap.old_bytes,
              .to = to,
              .scanned = to};
  ced_word* demanded = rt->guesses.count > 0 ? rt->guesses.stack[0].mark + 1 : stack;
  forward_stack(&c, rt, demanded, stack, major);
  c.abandoned = rt->single_use ? abandoned : NULL;
  forward_handles(&c, &rt->handles, major);
  forward_constants(&c, rt, major);
  forward_remembered(&c, rt, major);
  scan_copies(&c, major);
  c.abandoned = abandoned;
  forward_stack(&c, rt, (ced_word*)rt->stack.start, demanded, major);
  scan_copies(&c, major);
  return c.to;
}

ced_word* ced_copy_young(ced_runtime* rt, ced_word* stack, ced_word* to) {
  return copy_live(rt, stack, to, false);
}

ced_word* ced_copy_all(ced_runtime* rt, ced_word* stack, ced_word* to) {
  return copy_live(rt, stack, to, true);
}
