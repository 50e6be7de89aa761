// The second half of a major collection: slides the marked words to the start of the old
// generation, in their order, with the nursery's last.
//
// A word goes as far from the start as there are marks before it. A table has that count for each
// block, so any new address is known before anything moves, and one pass does all.
#include <string.h>

#include "runtime/collector/collector.h"
#include "runtime/collector/mark.h"

typedef struct plan {
  ced_marks marks;     // Without the blocks at the start that are wholly alive, which stay.
  ced_word** targets;  // Where each block's first live word goes.
} plan;

// Not every x86-64 has an instruction for this. Compilers know the idiom, and use one if they may.
CED_ALWAYS_INLINE size_t count_bits(uint64_t bits) {
  bits -= bits >> 1 & UINT64_C(0x5555555555555555);
  bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
  bits = (bits + (bits >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
  return bits * UINT64_C(0x0101010101010101) >> 56;
}

CED_ALWAYS_INLINE ced_word destination(const plan* p, ced_word value) {
  if (ced_is_immediate(value)) return value;
  const size_t place = ced_place(&p->marks, value);
  if (place == CED_NO_PLACE) return value;
  const size_t block = place / CED_BLOCK_WORDS;
  const uint64_t earlier = p->marks.bits[block] & (((uint64_t)1 << place % CED_BLOCK_WORDS) - 1);
  return (ced_word)(p->targets[block] + count_bits(earlier)) | (value & CED_TAG_MASK);
}

static ced_word destination_of_root(const void* p, ced_word value) { return destination(p, value); }

static size_t full_blocks(const ced_marks* marks, size_t first, size_t end) {
  size_t block = first;
  while (block < end && marks->bits[block] == UINT64_MAX) block++;
  return block - first;
}

static ced_marks without_full_blocks(ced_marks marks) {
  const size_t full = full_blocks(&marks, 0, marks.old_blocks);
  const size_t bytes = full * CED_BLOCK_WORDS * sizeof(ced_word);
  marks.old += bytes;
  marks.old_bytes -= bytes;
  marks.old_blocks -= full;
  marks.blocks -= full;
  marks.bits += full;
  return marks;
}

static ced_word* plan_blocks(plan p, size_t first, size_t end, ced_word* to) {
  for (size_t block = first; block < end; block++) {
    if (p.marks.bits[block] == 0) continue;
    p.targets[block] = to;
    to += count_bits(p.marks.bits[block]);
  }
  return to;
}

static void update_in_place(plan p, ced_word* word, const ced_word* end) {
  const ced_word start = (ced_word)word;
  for (; word < end; word++) {
    if (ced_is_immediate(*word) || *word - start < (ced_word)end - start) continue;
    const ced_word moved = destination(&p, *word);
    if (moved != *word) *word = moved;
  }
}

// Within a stretch of blocks that are wholly alive, all words move by the same distance.
CED_ALWAYS_INLINE void slide_stretch(const plan* p, const ced_word* from, size_t words,
                                     ced_word* to) {
  const ced_word distance = (ced_word)to - (ced_word)from;
  for (size_t i = 0; i < words; i++) {
    ced_word word = from[i];
    if (!ced_is_immediate(word)) {
      const bool is_within = word - (ced_word)from < words * sizeof(ced_word);
      word = __builtin_expect(is_within, true) ? word + distance : destination(p, word);
    }
    to[i] = word;
  }
}

static void slide(plan p, size_t first, size_t end) {
  for (size_t block = first; block < end; block++) {
    uint64_t bits = p.marks.bits[block];
    if (bits == 0) continue;
    const ced_word* from = ced_block_start(&p.marks, block);
    ced_word* to = p.targets[block];
    if (bits == UINT64_MAX) {
      const size_t full = full_blocks(&p.marks, block, end);
      slide_stretch(&p, from, full * CED_BLOCK_WORDS, to);
      block += full - 1;
    } else {
      for (; bits != 0; bits &= bits - 1) *to++ = destination(&p, from[__builtin_ctzll(bits)]);
    }
  }
}

static size_t blocks_in(size_t bytes) {
  return (bytes / sizeof(ced_word) + CED_BLOCK_WORDS - 1) / CED_BLOCK_WORDS;
}

static ced_marks fresh_marks(const ced_heap* heap, size_t young_bytes, bool is_partial) {
  const size_t spared = is_partial ? heap->mature_bytes : 0;
  const size_t old_blocks = blocks_in(heap->old_bytes - spared);
  const size_t blocks = old_blocks + blocks_in(young_bytes);
  return (ced_marks){.old = (ced_word)heap->old.start + spared,
                     .old_bytes = heap->old_bytes - spared,
                     .young = (ced_word)heap->young,
                     .young_bytes = young_bytes,
                     .old_blocks = old_blocks,
                     .blocks = blocks,
                     .bits = memset(heap->tables.start, 0, (blocks + 1) * sizeof(uint64_t)),
                     .written = (ced_word*)(heap->old.start + ced_min(spared, heap->closed_bytes))};
}

// The tables are a word of marks for each block, one more that stays clear, and then the marker's
// stack, whose place the targets take afterwards.
ced_survivors ced_compact(ced_runtime* rt, ced_word* stack, size_t young_bytes, bool is_partial) {
  const ced_heap* heap = &rt->heap;
  ced_forget_young_roots(rt);
  const ced_marks marks = fresh_marks(heap, young_bytes, is_partial);
  ced_word** scratch = (ced_word**)(marks.bits + marks.blocks + 1);
  const size_t slots_per_block = CED_BLOCK_WORDS / CED_BYTES_PER_TABLE_BYTE - 1;
  ced_mark(rt, stack, &marks, scratch, slots_per_block * marks.blocks + 1);

  const plan p = {without_full_blocks(marks), scratch};
  ced_word* start = (ced_word*)heap->old.start;
  ced_word* moving = (ced_word*)p.marks.old;
  const size_t mature_in_place = ced_min(heap->mature_bytes, ced_bytes_between(start, moving));
  const size_t mature_blocks = blocks_in(heap->mature_bytes - mature_in_place);
  ced_word* mature_end = plan_blocks(p, 0, mature_blocks, moving);
  ced_word* old_end = plan_blocks(p, mature_blocks, p.marks.old_blocks, mature_end);
  const ced_word* end = plan_blocks(p, p.marks.old_blocks, p.marks.blocks, old_end);
  update_in_place(p, marks.written, moving);
  slide(p, 0, p.marks.old_blocks);
  slide(p, p.marks.old_blocks, p.marks.blocks);
  ced_move_roots(rt, stack, (ced_fates){destination_of_root, &p});
  return (ced_survivors){ced_min(ced_bytes_between(start, mature_end), heap->mature_bytes),
                         ced_bytes_between(start, old_end), ced_bytes_between(old_end, end)};
}
