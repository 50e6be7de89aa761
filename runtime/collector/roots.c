// The references into the heap from outside it, as they are kept up once objects have moved.
#include "runtime/collector/collector.h"

static void empty_constant_cache(ced_runtime* rt) {
  for (size_t i = 0; i < CED_CONSTANT_CACHE_SIZE; i++) rt->registers.constant_cache[i].thunk = 0;
}

static void note_written(ced_heap* heap, const ced_word* field) {
  heap->closed_bytes = ced_min(heap->closed_bytes, (ced_word)field - (ced_word)heap->old.start);
}

// The links go too, since a partial collection would take them for values.
static void forget_remembered(ced_runtime* rt) {
  ced_registers* registers = &rt->registers;
  for (ced_word* thunk = ced_object(registers->remembered); thunk != NULL;) {
    ced_word* next = ced_object(thunk[0]);
    thunk[0] = CED_THUNK_DONE;
    note_written(&rt->heap, thunk + 1);
    thunk = next;
  }
  for (const ced_filled* note = registers->filled; note != NULL; note = note->next)
    note_written(&rt->heap, note->field);
  registers->remembered = 0;
  registers->filled = NULL;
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
  forget_remembered(rt);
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
