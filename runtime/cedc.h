/* The C interface to compiled Cedille. Each generated header includes a copy of this file. */
#ifndef CEDC_H
#define CEDC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Changes whenever compiled code and the runtime would no longer understand each other. */
#define CED_ABI_VERSION 2

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define CED_API __attribute__((visibility("default")))
#else
#define CED_API
#endif

/* A heap, a stack and the values of constants. One thread at a time may use a runtime. */
typedef struct ced_runtime ced_runtime;

/* After any status but CED_OK the results are untouched and the runtime can be used again. */
typedef enum ced_status {
  CED_OK = 0,
  CED_OUT_OF_MEMORY = 1,
  CED_STACK_OVERFLOW = 2,
  CED_NUMBER_OVERFLOW = 3, /* A number does not fit its uint64_t or its byte. */
  CED_STUCK = 4,           /* A value lacked its type's shape: an erased precondition was false. */
  CED_BAD_ARGUMENT = 5,    /* NULL, a malformed number, or a handle that is not this runtime's. */
  CED_ABI_MISMATCH = 6,
  CED_CALLBACK_FAILED = 7 /* For a callback to return. The runtime itself never does. */
} ced_status;

/* Numbers up to this take no memory. Larger ones do, and have no limit. */
#define CED_NUMBER_MAX ((UINT64_C(1) << 62) - 1)

/* Zero in any member asks for its default. Under `ulimit -v` or `-d`, memory is what the process
 * has left, and the default stack is a sixteenth of that. */
typedef struct ced_options {
  size_t heap_limit;  /* Bytes, the collector's own included. Default: five eighths of memory. */
  size_t stack_limit; /* Bytes. Default: a quarter of memory. */
  bool stress;        /* Collect at every allocation, as CEDC_GC_STRESS=1 does. */
} ced_options;

typedef struct ced_stats {
  uint64_t allocated_bytes;
  uint64_t copied_bytes;
  uint64_t minor_collections;
  uint64_t major_collections;
  uint64_t collection_nanoseconds;
  uint64_t scanned_stack_bytes;
  uint64_t peak_live_bytes; /* The most that a full collection kept. */
  uint64_t peak_old_bytes;  /* The most that the old generation held. */
} ced_stats;

/* `options` may be NULL. Returns NULL when there is no memory for a runtime. */
CED_API ced_runtime* ced_runtime_new(const ced_options* options);

/* The macro tells the runtime which header its caller has. If they do not match, every call with
 * that runtime returns CED_ABI_MISMATCH. */
CED_API ced_runtime* ced_runtime_new_for_abi(const ced_options* options, int abi_version);
#define ced_runtime_new(...) ced_runtime_new_for_abi((__VA_ARGS__), CED_ABI_VERSION)

/* Frees the runtime and every handle that belongs to it, after calling each `release` that is still
 * due. Accepts NULL. */
CED_API void ced_runtime_free(ced_runtime* rt);

/* Collects all garbage now, and so calls each `release` whose value is dead. */
CED_API ced_status ced_runtime_collect(ced_runtime* rt);

/* A handle stands for a value, and stays valid through collections until it is released or its
 * runtime is freed. A function only borrows the handles that it is given, and each one that it
 * gives is new and the caller's to release. Accepts NULL. */
CED_API void ced_release(const void* handle);

/* Another handle for the same value, with a life of its own. Returns NULL for NULL, and when there
 * is no memory. */
CED_API void* ced_duplicate(const void* handle);

/* Callbacks. For each function type T, T_from_function(rt, callback, context, release, &result)
 * makes a value of a C function.
 *
 * - Evaluation is lazy, so the callback may run during any later call with this runtime, even one
 *   that only reads a field or an array. It runs only when its result is needed, on the calling
 *   thread and on that thread's stack.
 * - It should give equal results for equal arguments. Calls may be shared, reordered or repeated.
 * - It borrows its arguments until it returns. A handle that it gives becomes the runtime's, so
 * give a ced_duplicate of one that you keep.
 * - It may call back in with the same runtime, but must not free that, nor leave by longjmp or by
 * an exception.
 * - It may fail, with any status. The call that needed its result then returns that status, and a
 *   later call that needs it runs the callback again.
 * - `release` may be NULL. Otherwise it is called once with `context`: by the collection that finds
 *   the value dead, or else by ced_runtime_free. All that it may do with the runtime is
 * ced_release. It is not called if T_from_function fails. */

/* Whether two handles stand for the very same object, as after a zero-cost conversion. */
CED_API bool ced_same_object(const void* first, const void* second);

/* A handle for a natural number of any size, which the functions named LIBRARY_large_NAME take and
 * give. */
typedef struct ced_number ced_number;

/* From decimal digits, and from `length` bytes with the most significant first. */
CED_API ced_status ced_number_from_text(ced_runtime* rt, const char* digits, ced_number** result);
CED_API ced_status ced_number_from_bytes(ced_runtime* rt, const uint8_t* bytes, size_t length,
                                         ced_number** result);

/* Each gives the length of the whole in `length`, and fills the buffer only if that has room: for
 * text, room for a final zero too. Zero has no bytes. */
CED_API ced_status ced_number_to_text(ced_runtime* rt, const ced_number* number, char* digits,
                                      size_t capacity, size_t* length);
CED_API ced_status ced_number_to_bytes(ced_runtime* rt, const ced_number* number, uint8_t* bytes,
                                       size_t capacity, size_t* length);

/* Totals since the runtime was made. */
CED_API ced_stats ced_runtime_stats(const ced_runtime* rt);

/* A sentence without a final period, in static storage. */
CED_API const char* ced_status_message(ced_status status);

#ifdef __cplusplus
}
#endif

#endif
