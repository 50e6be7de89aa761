// Making and freeing a runtime, and what it reports.
#include <stdlib.h>
#include <string.h>

#include "runtime/state.h"

// Untold, Valgrind takes a switch to a stack nearby for a large frame.
enum { kValgrindRegisterStack = 0x1501, kValgrindDeregisterStack = 0x1502 };

static bool reserve_stack(ced_runtime* rt, size_t limit) {
  size_t bytes = ced_min(limit, SIZE_MAX / 2) + CED_STACK_MARGIN;
  if (!ced_region_grow(&rt->stack, CED_STACK_MARGIN + 64 * CED_KIB, bytes)) return false;
  ced_region_prefer_huge_pages(rt->stack, 512 * CED_KIB, 512 * CED_KIB);
  rt->registers.stack = (ced_word*)rt->stack.start;
  // Both ends are busy, so they are kept from sharing cache sets.
  rt->registers.native_stack = rt->stack.start + rt->stack.bytes - 1024;
  const ced_word start = (ced_word)rt->stack.start;
  rt->valgrind_stack =
      ced_ask_valgrind((ced_word[6]){kValgrindRegisterStack, start, start + rt->stack.bytes - 1});
  return true;
}

void ced_choose_limits(ced_options* options, bool is_alone) {
  if (options->heap_limit != 0 && options->stack_limit != 0) return;
  const size_t memory = ced_available_memory();
  // The stack and the nursery are reserved whole, and `ulimit -v` counts that. So a runtime in a
  // host takes only a part of what is left.
  const size_t left = is_alone ? SIZE_MAX : ced_unused_address_space();
  if (options->heap_limit == 0) options->heap_limit = ced_min(memory, left) / 8 * 5;
  if (options->stack_limit == 0) options->stack_limit = ced_min(memory / 4, left / 16);
}

ced_runtime*(ced_runtime_new)(const ced_options* options) {
  ced_options chosen = options != NULL ? *options : (ced_options){0};
  ced_choose_limits(&chosen, false);
  ced_runtime* rt = calloc(1, sizeof *rt);
  if (rt == NULL) return NULL;
  rt->registers.abi_version = CED_ABI_VERSION;
  const char* stress = getenv("CEDC_GC_STRESS");
  rt->stress = chosen.stress || (stress != NULL && strcmp(stress, "1") == 0);
  if (!ced_heap_init(rt, chosen.heap_limit) || !reserve_stack(rt, chosen.stack_limit)) {
    ced_runtime_free(rt);
    return NULL;
  }
  return rt;
}

ced_runtime* ced_runtime_new_for_abi(const ced_options* options, int abi_version) {
  // Options of another version cannot be read. The runtime then serves only to report the mismatch.
  ced_runtime* rt = (ced_runtime_new)(abi_version == CED_ABI_VERSION ? options : NULL);
  if (rt != NULL && abi_version != CED_ABI_VERSION) rt->registers.abi_version = 0;
  return rt;
}

void ced_runtime_free(ced_runtime* rt) {
  if (rt == NULL) return;
  ced_callbacks_free(rt);  // First, since a context may hold handles.
  ced_handles_free(&rt->handles);
  ced_guesses_free(&rt->guesses);
  ced_large_free(rt);
  free(rt->constants.entries);
  free(rt->constants.index);
  ced_heap_free(rt);
  if (rt->stack.bytes > 0)
    ced_ask_valgrind((ced_word[6]){kValgrindDeregisterStack, rt->valgrind_stack});
  ced_region_shrink(&rt->stack, 0);
  free(rt);
}

ced_status ced_runtime_collect(ced_runtime* rt) {
  if (rt == NULL) return CED_BAD_ARGUMENT;
  if (rt->registers.abi_version != CED_ABI_VERSION) return CED_ABI_MISMATCH;
  rt->heap.wants_major = true;
  const ced_status status = ced_collect(rt, rt->registers.heap, rt->registers.stack, 0);
  rt->heap.wants_major = false;
  return status;
}

ced_status ced_load(ced_runtime* rt, const ced_module* module) {
  if (module->abi_version != rt->registers.abi_version) return CED_ABI_MISMATCH;
  if (rt->registers.module == NULL) rt->registers.module = module;
  return CED_OK;
}

void ced_set_single_use(ced_runtime* rt) { rt->single_use = true; }

ced_stats ced_runtime_stats(const ced_runtime* rt) {
  ced_stats stats = rt->stats;
  stats.allocated_bytes += (rt->registers.heap - rt->heap.young) * sizeof(ced_word);
  return stats;
}

const char* ced_status_message(ced_status status) {
  switch (status) {
    case CED_OK: return "success";
    case CED_OUT_OF_MEMORY: return "out of memory: the heap has reached its limit";
    case CED_STACK_OVERFLOW: return "out of stack: the recursion is too deep";
    case CED_NUMBER_OVERFLOW: return "number out of range: the result does not fit its C type";
    case CED_STUCK: return "evaluation is stuck: a value does not have the shape of its type";
    case CED_BAD_ARGUMENT:
      return "bad argument: a null pointer, a malformed number, or the wrong handle";
    case CED_ABI_MISMATCH:
      return "the header, the library and the runtime do not all have the same ABI version";
    case CED_CALLBACK_FAILED: return "a callback failed";
  }
  return "unknown status";
}
