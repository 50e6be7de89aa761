// What both kinds of collection do with an object that they reach.
//
// A running thunk has read its captures, so they are garbage unless a failure makes it start again.
// That can happen only under a guess, or if it outlives the failed call through a handle or a
// constant. Those roots therefore go first, and a running thunk that only the rest of the stack
// reaches loses its captures.
#pragma once

#include "runtime/state.h"

#define CED_ALWAYS_INLINE static inline __attribute__((always_inline))

// The words after the header. Every object in the heap has at least one.
CED_ALWAYS_INLINE size_t ced_size_of(ced_word header) {
  return (header & 1) != 0 ? ced_header_size(header) : ((const ced_info*)ced_object(header))->size;
}

// The rotation takes an immediate's low bit to the top, and so out of any range. No header of a
// live object points into the heap either, so words can be told apart without parsing objects.
CED_ALWAYS_INLINE bool ced_points_into(ced_word value, ced_word start, ced_word bytes) {
  const ced_word distance = value - start;
  return (distance >> 1 | distance << 63) < bytes >> 1;
}

// Follows what has run or moved, without copying anything.
static inline ced_word ced_settled(ced_word value) {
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
static inline bool ced_select_field(ced_word* thunk) {
  const size_t field = ((const ced_info*)thunk[0])->arity;
  const ced_word tuple = ced_settled(thunk[1]);
  if ((tuple & CED_TAG_MASK) != CED_TAG_CONSTRUCTOR || ced_header_size(*ced_object(tuple)) < field)
    return false;
  thunk[0] = CED_THUNK_DONE;
  thunk[1] = ced_object(tuple)[field];
  return true;
}

// Whether this is a thunk whose second word can take its place.
CED_ALWAYS_INLINE bool ced_gives_way(ced_word value, ced_word header) {
  const ced_word state = header & CED_TAG_MASK;
  if (state != 0) return state == CED_THUNK_DONE;
  return (value & CED_TAG_MASK) == CED_TAG_THUNK && ((const ced_info*)header)->arity != 0 &&
         ced_select_field(ced_object(value));
}

// Gives the object's header. `abandoned` is NULL while running thunks keep their captures.
CED_ALWAYS_INLINE ced_word ced_drop_captures(ced_word* object, ced_word header,
                                             const ced_info* abandoned) {
  if ((header & CED_TAG_MASK) != CED_THUNK_RUNNING || abandoned == NULL) return header;
  object[1] = ced_immediate(0);
  return object[0] = (ced_word)abandoned | CED_THUNK_RUNNING;
}

static inline const ced_info* ced_abandoned_info(const ced_runtime* rt) {
  return rt->registers.module != NULL ? rt->registers.module->abandoned : NULL;
}

// The end of the part of the value stack that is beneath every guess.
static inline ced_word* ced_demanded_end(const ced_runtime* rt, ced_word* stack) {
  return rt->guesses.count > 0 ? rt->guesses.stack[0].mark + 1 : stack;
}
