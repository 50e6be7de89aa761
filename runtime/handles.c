// Handles: roots at fixed addresses. They come in blocks, and are reused through a free list.
#include <stdlib.h>

#include "runtime/state.h"

static void put_back(ced_handles* handles, struct ced_handle* handle) {
  handle->value = ced_immediate(0);
  handle->owner = NULL;
  handle->next_free = handles->free;
  handles->free = handle;
}

static bool add_block(ced_handles* handles) {
  ced_handle_block* block = calloc(1, sizeof *block);
  if (block == NULL) return false;
  block->next = handles->blocks;
  handles->blocks = block;
  handles->block_count++;
  for (size_t i = CED_HANDLES_PER_BLOCK; i-- > 0;) put_back(handles, &block->handles[i]);
  return true;
}

struct ced_handle* ced_handle_new(ced_runtime* rt, ced_word value) {
  ced_handles* handles = &rt->handles;
  if (handles->free == NULL && !add_block(handles)) return NULL;
  struct ced_handle* handle = handles->free;
  handles->free = handle->next_free;
  handle->value = value;
  handle->owner = rt;
  if (handle->next_young == NULL) {
    handle->next_young = handles->young != NULL ? handles->young : handle;
    handles->young = handle;
  }
  return handle;
}

void ced_handles_free(ced_handles* handles) {
  while (handles->blocks != NULL) {
    ced_handle_block* block = handles->blocks;
    handles->blocks = block->next;
    free(block);
  }
}

void ced_release(const void* handle) {
  struct ced_handle* own = (struct ced_handle*)handle;
  if (own != NULL && own->owner != NULL) put_back(&own->owner->handles, own);
}

void* ced_duplicate(const void* handle) {
  const struct ced_handle* own = handle;
  return own != NULL && own->owner != NULL ? ced_handle_new(own->owner, own->value) : NULL;
}

bool ced_same_object(const void* first, const void* second) {
  const struct ced_handle* a = first;
  const struct ced_handle* b = second;
  return a != NULL && b != NULL && a->owner != NULL && a->owner == b->owner && a->value == b->value;
}
