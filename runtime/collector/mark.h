// The marks of a major collection: a bit for each word of the heap, set in all the words of a live
// object. The old generation's bits come first, and the nursery's start at the next block.
#pragma once

#include "runtime/collector/objects.h"

enum { CED_BLOCK_WORDS = 64 };  // As many as one word of marks covers.

#define CED_NO_PLACE SIZE_MAX

typedef struct ced_marks {
  ced_word old, old_bytes;
  ced_word young, young_bytes;
  size_t old_blocks;
  size_t blocks;
  uint64_t* bits;
  ced_word* written;  // The words from here up to `old` are not collected, and serve as roots.
} ced_marks;

// The number of a value's first bit, or CED_NO_PLACE if it is not in the heap.
CED_ALWAYS_INLINE size_t ced_place(const ced_marks* marks, ced_word value) {
  if (__builtin_expect(ced_points_into(value, marks->old, marks->old_bytes), true))
    return (value - marks->old) / sizeof(ced_word);
  if (ced_points_into(value, marks->young, marks->young_bytes))
    return (value - marks->young) / sizeof(ced_word) + marks->old_blocks * CED_BLOCK_WORDS;
  return CED_NO_PLACE;
}

CED_ALWAYS_INLINE ced_word* ced_block_start(const ced_marks* marks, size_t block) {
  return block < marks->old_blocks
             ? (ced_word*)marks->old + block * CED_BLOCK_WORDS
             : (ced_word*)marks->young + (block - marks->old_blocks) * CED_BLOCK_WORDS;
}

// Marks what the roots reach, in bits that are clear, and lets go of the probes and callbacks that
// they do not. `pending` is room for `capacity` slots.
void ced_mark(ced_runtime* rt, ced_word* stack, const ced_marks* marks, ced_word** pending,
              size_t capacity);
