// Running a callback. No guess is ever beneath one, so nothing that a failure or a budget abandons
// has a frame of the host's in it, and a call back in is like any other call.
#include <string.h>

#include "runtime/crossings.h"
#include "runtime/state.h"

// A callback inside another is refused when the thread has less stack left than this, or than a
// quarter of what it began with. Lazy data can nest them as deeply as it is long.
static const size_t kHostReserve = 256 * CED_KIB;

void ced_visit_host(ced_runtime* rt, ced_word* words, ced_entry entry) {
  ced_registers* registers = &rt->registers;
  void* const native_stack = registers->native_stack;
  void* const host_stack = registers->host_stack;
  // The switch is the one that leads in, with the two stacks' parts exchanged.
  registers->native_stack = (void*)((ced_word)host_stack & -(ced_word)CED_STACK_ALIGNMENT);
  ced_enter(rt, words, entry);
  registers->native_stack = native_stack;
  registers->host_stack = host_stack;
}

static void find_host_stack(ced_callbacks* callbacks) {
  pthread_attr_t attributes;
  void* start = NULL;
  callbacks->thread = pthread_self();
  if (pthread_getattr_np(callbacks->thread, &attributes) != 0) {
    callbacks->stack_bytes = 1;  // Unknown, and not asked for again.
    return;
  }
  pthread_attr_getstack(&attributes, &start, &callbacks->stack_bytes);
  pthread_attr_destroy(&attributes);
  callbacks->stack_start = (ced_word)start;
}

// On a stack that is not the thread's own, such as a coroutine's, the room cannot be known.
static bool host_has_room(ced_runtime* rt) {
  ced_callbacks* callbacks = &rt->callbacks;
  if (callbacks->depth == 0) return true;
  if (callbacks->stack_bytes == 0 || !pthread_equal(callbacks->thread, pthread_self()))
    find_host_stack(callbacks);
  const size_t left = (ced_word)rt->registers.host_stack - callbacks->stack_start;
  return left >= ced_min(kHostReserve, callbacks->stack_bytes / 4);
}

// Counts in `done` the arguments that it has converted. They wait on the value stack, the last on
// top, since converting one may collect.
static ced_status pass_arguments(ced_runtime* rt, const char* crossings, size_t count,
                                 ced_word* arguments, size_t* done) {
  for (; *done < count; ++*done) {
    arguments[*done] = 0;
    CED_TRY(
        ced_cross_out(rt, crossings[*done], ced_peek(rt, count - 1 - *done), arguments + *done));
  }
  return CED_OK;
}

static ced_status invoke(ced_runtime* rt, const ced_callback* callback,
                         ced_invocation* invocation) {
  *invocation = (ced_invocation){.code = callback->code, .context = (ced_word)callback->context};
  rt->callbacks.depth++;
  ced_visit_host(rt, (ced_word*)invocation, callback->type->invoke);
  rt->callbacks.depth--;
  return (ced_status)invocation->status;
}

static ced_status take_result(ced_runtime* rt, char crossing, ced_word given, ced_word* value) {
  *value = given;
  const ced_status status = ced_cross_in(rt, crossing, value);
  if (ced_crosses_as_handle(crossing) && status != CED_BAD_ARGUMENT) ced_release((void*)given);
  return status;
}

static ced_status call_back(ced_runtime* rt, const ced_word* given, ced_invocation* invocation,
                            ced_word* result) {
  const ced_callback* callback = (ced_callback*)(ced_object(given[0])[1] - CED_TAG_IMMEDIATE);
  const char* crossings = callback->type->crossings;
  const size_t count = callback->type->count;
  ced_word* arguments = (ced_word*)(invocation + 1);
  // Pushing overwrites what was given. The closure stays pushed, so as not to die while it runs.
  const ced_word closure = given[0];
  memcpy(arguments, given + 1, count * sizeof *given);
  CED_TRY(ced_push(rt, closure));
  for (size_t i = 0; i < count; i++) CED_TRY(ced_push(rt, arguments[i]));

  size_t passed = 0;
  ced_status status = pass_arguments(rt, crossings + 1, count, arguments, &passed);
  if (status == CED_OK) status = invoke(rt, callback, invocation);
  if (status == CED_OK) status = take_result(rt, crossings[0], invocation->result, result);
  for (size_t i = 0; i < passed; i++) {
    if (ced_crosses_as_handle(crossings[i + 1])) ced_release((void*)arguments[i]);
  }
  return status;
}

ced_status ced_call_back(ced_runtime* rt, ced_word* heap, ced_word* stack,
                         ced_invocation* invocation) {
  ced_word* base = rt->registers.stack;
  rt->registers.heap = heap;
  rt->registers.stack = stack;
  ced_word result = 0;
  ced_status status = ced_is_demanded(rt);
  if (status == CED_OK && !host_has_room(rt)) status = CED_STACK_OVERFLOW;
  if (status == CED_OK) status = call_back(rt, stack, invocation, &result);
  *stack = result;
  rt->registers.stack = base;
  return status;
}
