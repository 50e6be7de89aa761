// What the collector's files call in one another. heap.c decides, and the others do the work.
#pragma once

#include "runtime/state.h"

// roots.c

// After a collection nothing is young, so the notes of where young values are can go.
void ced_forget_young_roots(ced_runtime* rt);
// Updates every reference from outside the heap, weak ones too. None may be young or dead.
void ced_move_roots(ced_runtime* rt, const ced_word* stack, ced_fates fates);
// For an old generation that was at `from` and has moved whole, while the nursery is empty.
void ced_relocate(ced_runtime* rt, const ced_word* stack, const char* from, ced_word* words,
                  size_t bytes);

// Whether this word of the value stack ends a frame. If so it is left as CED_SCANNED_MARK.
static inline bool ced_pass_frame_mark(ced_word* slot) {
  if (*slot != CED_FRAME_MARK && *slot != CED_SEEN_MARK) return false;
  *slot = CED_SCANNED_MARK;
  return true;
}

// copy.c. Puts the nursery's survivors after the old generation, and gives their bytes.
size_t ced_copy_young(ced_runtime* rt, ced_word* stack);

// compact.c

// A major collection's tables take one part in so many of the old generation's region.
enum { CED_TABLE_SHARE = 16 };

typedef struct ced_survivors {
  size_t old_bytes;
  size_t young_bytes;
} ced_survivors;

// Leaves all that is alive at the start of the old generation.
ced_survivors ced_compact(ced_runtime* rt, ced_word* stack, size_t young_bytes, void* tables);
