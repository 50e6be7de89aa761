// How values lie in memory. The runtime and the code generator both take it from here.
//
// A value is one word, and its low three bits say what it is:
//
//   xx1  an immediate: a signed 63-bit integer (erase/ir/ir.h says which constructors these are)
//   010  a constructor   [ position, size, kind, 1 | field ... ]
//   100  a closure       [ ced_info*               | capture ... ]
//   000  a thunk         [ ced_info*, state        | capture ... ]   at least two words
//
// A number beyond the immediates is a constructor of its own kind. Its position is that of its
// successor, and its fields are its digits as immediates, the least significant first.
//
// Every word after a header is a value. Objects outside the heap are static data, which refers
// only to static data and is never written.
#pragma once

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/cedc.h"

typedef uint64_t ced_word;
static_assert(sizeof(void*) == sizeof(ced_word), "a word holds a pointer");

enum {
  CED_TAG_MASK = 7,
  CED_TAG_THUNK = 0,
  CED_TAG_IMMEDIATE = 1,
  CED_TAG_CONSTRUCTOR = 2,
  CED_TAG_CLOSURE = 4,
};

// The low bits of a thunk's header. They are 0 until it is first entered.
enum {
  // The second word is the value. The rest of the header links the remembered set.
  CED_THUNK_DONE = 2,
  // Entered and not finished, so the collector may drop the captures.
  CED_THUNK_RUNNING = 4,
  // Static: it stands for a top-level constant, whose value each runtime keeps for itself.
  // The second word is its index in the constant cache.
  CED_THUNK_CONSTANT = 6,
};

enum {
  CED_KIND_SUCCESSOR = 2,  // The shape (2, position, 1), when it is no immediate.
  CED_KIND_LARGE = 4,      // A large number.
  CED_SIZE_SHIFT = 3,
  CED_POSITION_SHIFT = 26,
  CED_MAX_FIELDS = (1 << (CED_POSITION_SHIFT - CED_SIZE_SHIFT)) - 1,
};

// What closures or thunks with the same code have in common.
typedef struct ced_info {
  const void* code;
  // At most CED_REGISTER_ARGUMENTS; a longer function is curried. For a thunk it is 0, or i + 1 if
  // the thunk only selects field i of its one capture, which the collector can do for it.
  uint32_t arity;
  uint32_t size;  // Words after the header.
} ced_info;

enum {
  CED_REGISTER_ARGUMENTS = 8,
  // Bytes kept free between the two stacks, for the collector and the host's signal handlers.
  CED_STACK_MARGIN = 256 * 1024,
  // Ends a frame of the value stack. The runtime overwrites it to show how far it has looked.
  CED_FRAME_MARK = 0,
  CED_CONSTANT_CACHE_SIZE = 128,
};

// A guess is a call whose frame ends, in place of the mark, in the caller's native stack pointer
// with this tag and the number of the site above it. If it is abandoned, it returns CED_ABANDONED.
enum {
  CED_GUESS_TAG = 6,
  CED_SITE_SHIFT = 48,
  CED_SITES = 1024,  // Sites share numbers beyond that, which only blurs what is known of them.
  CED_POLL_SITE = 0,
  CED_ABANDONED = 0,
};

// What compiled code counts down for each site. It asks the runtime when both are spent.
typedef struct ced_counters {
  int64_t permits;  // Guesses that it may make.
  int64_t rest;     // Thunks that it is to make in place of guesses.
} ced_counters;

// The nursery ends in the middle of an aligned window of addresses, and a short tail follows it. So
// one bit of the heap pointer says that the nursery is full, and the rest lead to the runtime,
// which therefore needs no register.
enum {
  CED_NURSERY_FULL = 1 << 26,
  CED_WINDOW_BYTES = 2 * CED_NURSERY_FULL,
  CED_TAIL_BYTES = 64 * 1024,
  // Where in the window a pointer to the ced_runtime is: the tail's last word.
  CED_OWNER_OFFSET = CED_NURSERY_FULL + CED_TAIL_BYTES - 8,
  // The ced_counters are just before that, and objects may have the rest of the tail.
  CED_COUNTERS_OFFSET = CED_OWNER_OFFSET - CED_SITES * sizeof(ced_counters),
  // So much before the nursery belongs to nothing, so an object this near the heap pointer is
  // young.
  CED_NEAR_BYTES = 64 * 1024,
  // Words that may be allocated after one test has found the nursery not full.
  CED_HEAP_SLACK = 256,
};

typedef struct ced_constant {
  ced_word thunk;  // The static thunk that names it.
  ced_word value;
} ced_constant;

// A field that was filled after its object may have become old. The note itself is in the nursery.
typedef struct ced_filled {
  struct ced_filled* next;
  ced_word* field;
} ced_filled;

// The start of a ced_runtime: the part that compiled code reads and writes.
typedef struct ced_registers {
  uint64_t abi_version;
  ced_word* heap;   // The next free word. Compiled code keeps it in a register,
  ced_word* stack;  // and likewise the top of the value stack.
  ced_word nursery;
  ced_word nursery_bytes;
  ced_word remembered;              // The old thunk that was updated last, or 0.
  struct ced_filled* filled;        // The last field that was filled late, or NULL.
  void* native_stack;               // Where compiled code's native stack starts,
  void* host_stack;                 // and where the host's was left.
  const struct ced_module* module;  // Whose operations the runtime uses.
  ced_constant constant_cache[CED_CONSTANT_CACHE_SIZE];
} ced_registers;

// Compiled code as C can call it, though only through ced_enter. It reads its arguments from
// `words` and leaves its result in words[0].
typedef void (*ced_entry)(ced_runtime* rt, ced_word* words);

// One compiled program.
typedef struct ced_module {
  uint64_t abi_version;
  const ced_word* roots;  // Static values, in the order of ir::Program::roots.
  uint64_t root_count;
  const char* data;  // backend::Options::data, followed by a zero byte.
  uint64_t data_size;
  // The operations that need compiled code's calling convention. Any module's serve for all.
  ced_entry force;
  ced_entry force_data;
  ced_entry force_number;
  ced_entry apply;
  const ced_info* suspension;  // Of a thunk that calls a ced_producer.
  const ced_info* abandoned;   // Of a running thunk whose captures were dropped.
} ced_module;

static inline bool ced_is_immediate(ced_word value) { return (value & CED_TAG_IMMEDIATE) != 0; }
static inline ced_word ced_immediate(int64_t number) { return (ced_word)number << 1 | 1; }
static inline int64_t ced_immediate_value(ced_word value) { return (int64_t)value >> 1; }

// The shape (2, position, 1) of `field`, if that is an immediate.
static inline bool ced_successor(size_t position, ced_word field, ced_word* result) {
  const int64_t number = ced_immediate_value(field);
  const int64_t distance = position == 1 ? number : -1 - number;
  if (!ced_is_immediate(field) || distance < 0 || distance == (int64_t)CED_NUMBER_MAX) return false;
  *result = ced_immediate(position == 1 ? number + 1 : number - 1);
  return true;
}

static inline ced_word* ced_object(ced_word value) {
  return (ced_word*)(value & ~(ced_word)CED_TAG_MASK);
}

// Of constructor `position` in a datatype that has `count`.
static inline ced_word ced_constructor_header(uint64_t count, uint64_t position, uint64_t size) {
  const ced_word kind = count == 2 && size == 1 ? CED_KIND_SUCCESSOR : 0;
  return position << CED_POSITION_SHIFT | size << CED_SIZE_SHIFT | kind | 1;
}
static inline bool ced_has_kind(ced_word value, ced_word kind) {
  return (value & CED_TAG_MASK) == CED_TAG_CONSTRUCTOR && (ced_object(value)[0] & kind) != 0;
}
static inline size_t ced_header_position(ced_word header) { return header >> CED_POSITION_SHIFT; }
static inline size_t ced_header_size(ced_word header) {
  return header >> CED_SIZE_SHIFT & CED_MAX_FIELDS;
}
