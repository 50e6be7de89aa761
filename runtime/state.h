// The whole of a ced_runtime, and what the runtime's own files call in one another.
#pragma once

#include "runtime/callbacks.h"
#include "runtime/exports.h"
#include "runtime/guess.h"
#include "runtime/machine.h"
#include "runtime/memory.h"
#include "runtime/numbers/numbers.h"

enum { CED_HANDLES_PER_BLOCK = 127 };

enum {
  // What a CED_FRAME_MARK becomes once the guesses below it are known, and once nothing below it is
  // young. Compiled code writes a fresh mark for each call, so one of these that is still there
  // means
  // that no frame below has run since.
  CED_SEEN_MARK = 4,
  CED_SCANNED_MARK = 2,
  // The low bits of a header that holds the address of the object's copy. Only static thunks have
  // them otherwise, and the collector never looks at those.
  CED_FORWARDED = CED_THUNK_CONSTANT,
};

typedef struct ced_handle_block {
  struct ced_handle_block* next;
  struct ced_handle handles[CED_HANDLES_PER_BLOCK];
} ced_handle_block;

typedef struct ced_handles {
  ced_handle_block* blocks;
  size_t block_count;
  struct ced_handle* free;
  struct ced_handle* young;  // The last one on the list points to itself.
} ced_handles;

// The constants evaluated so far, in that order, under an open-addressed index.
typedef struct ced_constants {
  ced_constant* entries;
  uint32_t* index;  // 2 * capacity slots, each 0 or an entry's position plus one.
  size_t count;
  size_t capacity;
  size_t old_count;  // The entries before this one hold nothing young.
} ced_constants;

typedef struct ced_heap {
  ced_region nursery;    // Reserved at its largest size, with its tail.
  size_t nursery_bytes;  // This much before the tail is in use,
  ced_word* young;       // and holds objects from here up to the heap pointer.
  ced_counters* counters;
  unsigned calm;   // Collections in a row that found next to nothing alive.
  ced_region old;  // Always has room for all that the nursery may hold.
  size_t old_bytes;
  size_t old_limit;     // What the heap limit leaves for that region.
  ced_region tables;    // For a major collection.
  size_t mature_bytes;  // What the last full collection kept. A partial one leaves it be.
  size_t closed_bytes;  // So much of that was not written since, and refers to nothing newer.
  size_t freed_bytes;   // Of the old generation, since then.
  unsigned partials;    // How many of the next major collections may be partial.
  size_t major_at;      // The size of the old generation that calls for a major collection.
  size_t last_survivors;
  bool wants_major;  // The host has asked for one.
} ced_heap;

struct ced_runtime {
  ced_registers registers;
  ced_region stack;         // Values grow up from its start, and native frames down from its end.
  ced_word valgrind_stack;  // Its number there.
  ced_heap heap;
  ced_constants constants;
  ced_handles handles;
  ced_guesses guesses;
  ced_callbacks callbacks;
  struct ced_large* large;  // Working space for large numbers, once there are any.
  ced_stats stats;
  bool stress;
  bool single_use;
};

// collector/heap.c
bool ced_heap_init(ced_runtime* rt, size_t limit);
void ced_heap_free(ced_runtime* rt);
// Makes room for `words`, and for CED_HEAP_SLACK in any case. Whether or not it succeeds, the new
// heap pointer is in the registers.
ced_status ced_collect(ced_runtime* rt, ced_word* heap, ced_word* stack, size_t words);
size_t ced_largest_object(const ced_runtime* rt);  // In words.

// handles.c. NULL when there is no memory. It does not collect.
struct ced_handle* ced_handle_new(ced_runtime* rt, ced_word value);
void ced_handles_free(ced_handles* handles);

// The processor's file. Runs compiled code on the runtime's stack.
ced_status ced_enter(ced_runtime* rt, ced_word* words, ced_entry entry);
// A client request, which does nothing outside Valgrind. Its header would be one more package to
// build.
ced_word ced_ask_valgrind(const ced_word request[6]);

// Compiled code calls the rest, by name.

// Abandons a guess, or with none all compiled code, and then the pending ced_enter returns
// `status`.
_Noreturn void ced_unwind(ced_runtime* rt, ced_status status, ced_word* heap, ced_word* stack);

// As ced_collect, unless a guess is over its budget.
ced_status ced_refill(ced_runtime* rt, ced_word* heap, ced_word* stack, size_t words);

// The value of the constant that a static thunk names, or 0 if it has none yet.
ced_word ced_find_constant(ced_runtime* rt, ced_word thunk);
ced_status ced_define_constant(ced_runtime* rt, ced_word thunk, ced_word value);

// Runs the producer that a suspension holds. It is just above the stack, where its result goes.
ced_status ced_produce(ced_runtime* rt, ced_word* heap, ced_word* stack);
