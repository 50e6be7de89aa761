// A minor collection: copies what is alive in the nursery to the old generation, breadth first.
#include "runtime/collector/collector.h"
#include "runtime/collector/objects.h"

// Survivors lie far apart, so the scan fetches them this many words before it needs them. Copying
// depth first, which cannot do so, measured half as slow again.
enum { kLookAhead = 48 };

typedef struct copier {
  ced_word young, young_bytes;
  ced_word* to;
  ced_word* scanned;
  const ced_info* abandoned;  // Set once running thunks lose their captures.
} copier;

CED_ALWAYS_INLINE void forward(copier* c, ced_word* slot) {
  ced_word value = *slot;
  while (ced_points_into(value, c->young, c->young_bytes)) {
    ced_word* object = ced_object(value);
    ced_word header = object[0];
    if ((header & 1) == 0) {
      if ((header & CED_TAG_MASK) == CED_FORWARDED) {
        *slot = header - CED_FORWARDED + (value & CED_TAG_MASK);
        return;
      }
      if (ced_gives_way(value, header)) {
        *slot = value = object[1];
        continue;
      }
      header = ced_drop_captures(object, header, c->abandoned);
    }
    const size_t size = ced_size_of(header);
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

// Word by word, since a header is never taken for a young value.
CED_ALWAYS_INLINE void scan_copies(copier* c) {
  ced_word* next = c->scanned;
  for (; next < c->to; next++) {
    if (next + kLookAhead < c->to && ced_points_into(next[kLookAhead], c->young, c->young_bytes))
      __builtin_prefetch((const void*)next[kLookAhead], 1);
    forward(c, next);
  }
  c->scanned = next;
}

CED_ALWAYS_INLINE void forward_handles(copier* c, const ced_handles* handles) {
  for (struct ced_handle* handle = handles->young; handle != NULL;) {
    forward(c, &handle->value);
    handle = handle->next_young != handle ? handle->next_young : NULL;
  }
}

CED_ALWAYS_INLINE void forward_constants(copier* c, ced_constants* constants) {
  for (size_t i = constants->old_count; i < constants->count; i++)
    forward(c, &constants->entries[i].value);
}

CED_ALWAYS_INLINE void forward_remembered(copier* c, const ced_registers* registers) {
  ced_word* thunk = ced_object(registers->remembered);
  for (; thunk != NULL; thunk = ced_object(thunk[0])) forward(c, &thunk[1]);
  for (const ced_filled* note = registers->filled; note != NULL; note = note->next) {
    if ((ced_word)note->field - c->young >= c->young_bytes) forward(c, note->field);
  }
}

CED_ALWAYS_INLINE void forward_stack(copier* c, ced_runtime* rt, const ced_word* bottom,
                                     ced_word* top) {
  ced_word* slot = top;
  while (slot > bottom) {
    slot--;
    if (*slot == CED_SCANNED_MARK) break;
    if (!ced_pass_frame_mark(slot)) forward(c, slot);
  }
  rt->stats.scanned_stack_bytes += (top - slot) * sizeof(ced_word);
}

static ced_word copy_of(const void* runtime, ced_word value) {
  const ced_registers* registers = &((const ced_runtime*)runtime)->registers;
  if (!ced_points_into(value, registers->nursery, registers->nursery_bytes)) return value;
  const ced_word header = *ced_object(value);
  if ((header & CED_TAG_MASK) != CED_FORWARDED) return 0;
  return header - CED_FORWARDED + (value & CED_TAG_MASK);
}

size_t ced_copy_young(ced_runtime* rt, ced_word* stack) {
  ced_word* start = (ced_word*)(rt->heap.old.start + rt->heap.old_bytes);
  copier c = {rt->registers.nursery, rt->registers.nursery_bytes, start, start, NULL};
  ced_word* demanded = ced_demanded_end(rt, stack);
  forward_stack(&c, rt, demanded, stack);
  if (rt->single_use) c.abandoned = ced_abandoned_info(rt);
  forward_handles(&c, &rt->handles);
  forward_constants(&c, &rt->constants);
  forward_remembered(&c, &rt->registers);
  scan_copies(&c);
  c.abandoned = ced_abandoned_info(rt);
  forward_stack(&c, rt, (ced_word*)rt->stack.start, demanded);
  scan_copies(&c);

  ced_forget_young_roots(rt);
  const ced_fates fates = {copy_of, rt};
  ced_follow_probes(rt, fates);
  ced_follow_callbacks(rt, fates, false);
  return ced_bytes_between(start, c.to);
}
