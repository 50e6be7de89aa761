// The values that a runtime has found for top-level constants. They are keyed by the address of the
// constant's static thunk, so libraries that know nothing of each other cannot collide.
#include <stdlib.h>

#include "runtime/state.h"

// The slot that holds the thunk's entry, or the empty one where it belongs.
static uint32_t* find_slot(const ced_constants* constants, ced_word thunk) {
  size_t mask = 2 * constants->capacity - 1;
  size_t at = thunk * UINT64_C(0x9e3779b97f4a7c15) >> 32 & mask;
  while (constants->index[at] != 0 && constants->entries[constants->index[at] - 1].thunk != thunk) {
    at = (at + 1) & mask;
  }
  return &constants->index[at];
}

static bool grow(ced_constants* constants) {
  size_t capacity = ced_max(2 * constants->capacity, 16);
  ced_constant* entries = realloc(constants->entries, capacity * sizeof *entries);
  if (entries == NULL) return false;
  constants->entries = entries;
  uint32_t* index = calloc(2 * capacity, sizeof *index);
  if (index == NULL) return false;
  free(constants->index);
  constants->index = index;
  constants->capacity = capacity;
  for (uint32_t i = 0; i < constants->count; i++) *find_slot(constants, entries[i].thunk) = i + 1;
  return true;
}

ced_word ced_find_constant(ced_runtime* rt, ced_word thunk) {
  uint32_t found = rt->constants.count > 0 ? *find_slot(&rt->constants, thunk) : 0;
  if (found == 0) return 0;
  ced_constant entry = rt->constants.entries[found - 1];
  rt->registers.constant_cache[ced_object(thunk)[1]] = entry;
  return entry.value;
}

ced_status ced_define_constant(ced_runtime* rt, ced_word thunk, ced_word value) {
  // Nothing asks twice for the result of an executable, which may be a stream.
  if (rt->single_use && thunk == rt->registers.module->roots[0]) return CED_OK;
  ced_constants* constants = &rt->constants;
  if (constants->count == constants->capacity && !grow(constants)) return CED_OUT_OF_MEMORY;
  constants->entries[constants->count++] = (ced_constant){thunk, value};
  *find_slot(constants, thunk) = constants->count;
  return CED_OK;
}
