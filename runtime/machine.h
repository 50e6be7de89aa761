// Values as the rest of the runtime handles them: evaluate, apply, build, take apart.
//
// A call marked "collects" may move every object. It looks after the words passed to it, but any
// other ced_word in a C variable is stale afterwards. Keep those on the value stack meanwhile.
#pragma once

#include "runtime/layout.h"

#ifdef __cplusplus
extern "C" {
#endif

// Returns from the calling function if `call` fails.
#define CED_TRY(call)                  \
  do {                                 \
    const ced_status tried = (call);   \
    if (tried != CED_OK) return tried; \
  } while (0)

// Call before using a module's roots. Fails with CED_ABI_MISMATCH.
ced_status ced_load(ced_runtime* rt, const ced_module* module);

// Gives up finishing, in a later call, the thunks that a failed call left half run. In return no
// running thunk keeps its captures alive. For programs that end at their first failure.
void ced_set_single_use(ced_runtime* rt);

// Replaces limits of 0 by their defaults. `is_alone` says that no host shares the process.
void ced_choose_limits(ced_options* options, bool is_alone);

// The value stack. It is as deep as the runtime's stack limit allows, and failed calls leave it
// as it was. None of these collects.
ced_status ced_push(ced_runtime* rt, ced_word value);
ced_word ced_pop(ced_runtime* rt);
ced_word ced_peek(const ced_runtime* rt, size_t depth);  // 0 is the top.

// Weak head normal form. Collects.
ced_status ced_force(ced_runtime* rt, ced_word value, ced_word* result);

// A constructor or an immediate, seen through any η-expansion. Collects.
ced_status ced_force_data(ced_runtime* rt, ced_word value, ced_word* result);

// A numeral as an immediate or a large number, or a nullary constructor as its immediate. Collects.
ced_status ced_force_number(ced_runtime* rt, ced_word value, ced_word* result);

// Likewise, but a large number is CED_NUMBER_OVERFLOW. Numerals whose zero is declared second count
// down from -1.
ced_status ced_force_immediate(ced_runtime* rt, ced_word value, int64_t* result);

// The weak head normal form of an application to `count` >= 0 arguments. Collects.
ced_status ced_apply(ced_runtime* rt, ced_word function, const ced_word* arguments, size_t count,
                     ced_word* result);

// Constructor `position` of a datatype with `count` constructors, as an immediate where the shape
// is one. Collects.
ced_status ced_construct(ced_runtime* rt, size_t count, size_t position, const ced_word* fields,
                         size_t size, ced_word* result);

// Puts the bytes before a list whose empty constructor is declared first. Collects.
ced_status ced_prepend_bytes(ced_runtime* rt, const unsigned char* bytes, size_t size,
                             ced_word* list);

// The position and the fields of a result of ced_force_data. The fields may be thunks.
size_t ced_position(ced_word data, size_t count);
ced_word ced_field(ced_word data, size_t index);

// C code behind a thunk, for input that is read only as far as it is needed. `produce` gives a
// value in weak head normal form. It may construct, suspend, push and pop, but neither force nor
// apply, and has 64 KiB of stack. Embed the struct in a larger one to give it state.
typedef struct ced_producer {
  ced_status (*produce)(ced_runtime* rt, struct ced_producer* self, ced_word* result);
} ced_producer;

// For a producer that is about to wait or to fail: CED_OK if its value is needed. Otherwise it was
// only guessed to be, and the producer is to return this status and change nothing.
ced_status ced_is_demanded(ced_runtime* rt);

// A thunk that calls the producer when it is first forced. Collects.
ced_status ced_suspend(ced_runtime* rt, ced_producer* producer, ced_word* result);

// A closure whose one capture is an address outside the heap. Collects.
ced_status ced_enclose(ced_runtime* rt, const ced_info* info, void* address, ced_word* result);

// What the `main` of an executable calls. It is defined in runtime/text.
int ced_main(int argc, char** argv, const ced_module* module);

#ifdef __cplusplus
}
#endif
