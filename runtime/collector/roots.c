// The references into the heap from outside it, as they are kept up once objects have moved.
#include "runtime/collector/collector.h"
#include "runtime/collector/objects.h"

static void empty_constant_cache(ced_runtime* rt) {
  for (size_t i = 0; i < CED_CONSTANT_CACHE_SIZE; i++) rt->registers.constant_cache[i].thunk = 0;
}

void ced_forget_young_roots(ced_runtime* rt) {
  for (struct ced_handle* handle = rt->handles.young; handle != NULL;) {
    struct ced_handle* next = handle->next_young;
    handle->next_young = NULL;
    handle = next != handle ? next : NULL;
  }
  rt->handles.young = NULL;
  if (rt->constants.old_count < rt->constants.count) empty_constant_cache(rt);
  rt->constants.old_count = rt->constants.count;
  rt->registers.remembered = 0;
  rt->registers.filled = NULL;
}

static void move(ced_word* slot, ced_fates fates) {
  if (!ced_is_immediate(*slot)) *slot = ced_fate(fates, *slot);
}

void ced_move_roots(ced_runtime* rt, const ced_word* stack, ced_fates fates) {
  for (ced_word* slot = (ced_word*)rt->stack.start; slot < stack; slot++) move(slot, fates);
  for (ced_handle_block* block = rt->handles.blocks; block != NULL; block = block->next) {
    for (size_t i = 0; i < CED_HANDLES_PER_BLOCK; i++) move(&block->handles[i].value, fates);
  }
  for (size_t i = 0; i < rt->constants.count; i++) move(&rt->constants.entries[i].value, fates);
  if (rt->constants.count > 0) empty_constant_cache(rt);
  ced_follow_probes(rt, fates);
  ced_follow_callbacks(rt, fates, true);
}

typedef struct relocation {
  ced_word from, bytes, distance;
} relocation;

static ced_word relocated(const void* context, ced_word value) {
  const relocation* r = context;
  return ced_points_into(value, r->from, r->bytes) ? value + r->distance : value;
}

void ced_relocate(ced_runtime* rt, const ced_word* stack, const char* from, ced_word* words,
                  size_t bytes) {
  const relocation r = {(ced_word)from, bytes, (ced_word)words - (ced_word)from};
  for (size_t i = 0; i < bytes / sizeof *words; i++) words[i] = relocated(&r, words[i]);
  ced_move_roots(rt, stack, (ced_fates){relocated, &r});
}
