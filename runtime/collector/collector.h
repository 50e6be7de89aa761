// What the collector's files call in one another. heap.c decides, and the others do the work.
#pragma once

#include "runtime/state.h"

// Vacated memory is filled with this under stress. As a word it is a thunk at no valid address.
enum { CED_POISON = 0xd8 };

// old.c

// `limit` is for the old generation and the tables together.
bool ced_old_init(ced_heap* heap, size_t limit);
void ced_old_free(ced_heap* heap);
// While the nursery is empty, grows the old generation to suit it, or else narrows it. Fails unless
// it can take `needed` bytes, and one part in `share` of the old generation is free.
bool ced_old_make_room(ced_runtime* rt, const ced_word* stack, size_t needed, size_t share);
// Gives back what is far beyond the next need, if `used` bytes have been touched.
void ced_old_trim(ced_heap* heap, size_t used);
// Moves every old object if there is room, and poisons where it was.
void ced_old_unsettle(ced_runtime* rt, const ced_word* stack);

// roots.c

// After a collection nothing is young, so the notes of where young values are can go. Those of
// mature objects are summed up in `closed_bytes`.
void ced_forget_young_roots(ced_runtime* rt);
// Updates every reference from outside the heap, weak ones too. None may be young or dead.
void ced_move_roots(ced_runtime* rt, const ced_word* stack, ced_fates fates);

// Whether this word of the value stack ends a frame. If so it is left as CED_SCANNED_MARK.
static inline bool ced_pass_frame_mark(ced_word* slot) {
  if (*slot != CED_FRAME_MARK && *slot != CED_SEEN_MARK) return false;
  *slot = CED_SCANNED_MARK;
  return true;
}

// copy.c. Puts the nursery's survivors after the old generation, and gives their bytes.
size_t ced_copy_young(ced_runtime* rt, ced_word* stack);

// compact.c

// The tables need one byte for so many of the heap, and a few words more.
enum { CED_BYTES_PER_TABLE_BYTE = 16, CED_TABLE_EXTRA_BYTES = 128 };

// Bytes, by where they were.
typedef struct ced_survivors {
  size_t mature;  // To within a block of marks.
  size_t old;     // With the mature ones.
  size_t young;
} ced_survivors;

// Leaves all that is alive at the start of the old generation.
ced_survivors ced_compact(ced_runtime* rt, ced_word* stack, size_t young_bytes, bool is_partial);
