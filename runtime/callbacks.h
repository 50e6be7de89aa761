// C functions as Cedille values. Each is a closure that takes its arguments as one tuple, and whose
// one capture points to a ced_callback outside the heap.
//
// Code of the host's runs on the host's own stack, below the call that entered the runtime, as a
// comparator does below qsort. So it has the room, the guard page and the tools that C expects.
#pragma once

#include <pthread.h>

#include "runtime/collector/fates.h"
#include "runtime/exports.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { CED_STACK_ALIGNMENT = 16 };

typedef struct ced_callback {
  struct ced_callback* next;
  ced_word closure;  // Watched, but not kept alive.
  const ced_function* type;
  ced_word code;
  void* context;
  void (*release)(void* context);
} ced_callback;

typedef struct ced_callbacks {
  ced_callback* young;
  ced_callback* old;
  size_t depth;  // How many are running.
  // The stack of the last thread on which one ran inside another.
  pthread_t thread;
  ced_word stack_start;
  size_t stack_bytes;
} ced_callbacks;

// The words that a ced_function's `invoke` is given. It sets `native_stack` to just below
// `host_stack`, so that calls back in leave the waiting frames alone, and then calls `code`.
typedef struct ced_invocation {
  ced_word code;
  ced_word context;
  ced_word result;
  ced_word status;
  // The arguments follow.
} ced_invocation;

// callback_lives.c.

// A closure that will run `code`, with nothing to release yet. Collects.
ced_status ced_callback_new(ced_runtime* rt, const ced_function* type, ced_word code, void* context,
                            ced_callback** result);
// Releases those that a collection has found dead.
void ced_follow_callbacks(ced_runtime* rt, ced_fates fates, bool major);
void ced_callbacks_free(ced_runtime* rt);

// callback_calls.c.

// From the runtime's stack, runs `entry` on the host's. It may be a C function.
void ced_visit_host(ced_runtime* rt, ced_word* words, ced_entry entry);

// Compiled code calls this by name, with the closure and then the evaluated arguments just above
// the stack. The result goes in the closure's place. `invocation` has room for the arguments.
ced_status ced_call_back(ced_runtime* rt, ced_word* heap, ced_word* stack,
                         ced_invocation* invocation);

#ifdef __cplusplus
}
#endif
