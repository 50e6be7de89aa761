// The life of a callback: made with its closure, and released by the collection that finds that
// dead. Those whose closures are old are left alone by a minor collection.
#include <stdlib.h>

#include "runtime/state.h"

ced_status ced_callback_new(ced_runtime* rt, const ced_function* type, ced_word code, void* context,
                            ced_callback** result) {
  ced_callback* callback = malloc(sizeof *callback);
  if (callback == NULL) return CED_OUT_OF_MEMORY;
  ced_word closure = 0;
  const ced_status status = ced_enclose(rt, type->closure, callback, &closure);
  if (status != CED_OK) {
    free(callback);
    return status;
  }
  *callback = (ced_callback){rt->callbacks.young, closure, type, code, context, NULL};
  *result = rt->callbacks.young = callback;
  return CED_OK;
}

static void release_all(ced_callback* callback) {
  while (callback != NULL) {
    ced_callback* next = callback->next;
    if (callback->release != NULL) callback->release(callback->context);
    free(callback);
    callback = next;
  }
}

static void release_on_host(ced_runtime* rt, ced_word* words) {
  (void)rt;
  release_all((ced_callback*)words[0]);
}

static void sort_out(ced_callback* callback, ced_fates fates, ced_callback** alive,
                     ced_callback** dead) {
  while (callback != NULL) {
    ced_callback* next = callback->next;
    callback->closure = ced_fate(fates, callback->closure);
    ced_callback** list = callback->closure != 0 ? alive : dead;
    callback->next = *list;
    *list = callback;
    callback = next;
  }
}

void ced_follow_callbacks(ced_runtime* rt, ced_fates fates, bool major) {
  ced_callbacks* callbacks = &rt->callbacks;
  ced_callback* alive = major ? NULL : callbacks->old;
  ced_callback* dead = NULL;
  if (major) sort_out(callbacks->old, fates, &alive, &dead);
  sort_out(callbacks->young, fates, &alive, &dead);
  callbacks->young = NULL;
  callbacks->old = alive;
  if (dead == NULL) return;
  // The conversion of an argument collects too, and is on the host's stack already.
  ced_word words[] = {(ced_word)dead};
  if ((ced_word)__builtin_frame_address(0) - (ced_word)rt->stack.start < rt->stack.bytes) {
    ced_visit_host(rt, words, release_on_host);
  } else {
    release_all(dead);
  }
}

void ced_callbacks_free(ced_runtime* rt) {
  release_all(rt->callbacks.young);
  release_all(rt->callbacks.old);
}
