// Values as text, and lists of numbers as bytes. docs/values.md gives the syntax.
#pragma once

#include "runtime/machine.h"
#include "runtime/text/signature.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ced_read_error {
  size_t offset;                      // In bytes, from the start of the text.
  const char* expected;               // Such as "a number".
  const ced_text_type* constructors;  // If not null, what is expected is one of its constructors.
} ced_read_error;

// Pushes the value that `text` spells. CED_BAD_ARGUMENT fills in `error`. A failure leaves the
// value stack as it was. Collects.
ced_status ced_read_value(ced_runtime* rt, const ced_signature* signature, size_t type,
                          const char* text, ced_read_error* error);

// A buffer in front of a file descriptor. After a failed write it drops what it is given.
typedef struct ced_sink {
  int descriptor;
  int error;  // The errno of the failed write, or 0.
  size_t size;
  char buffer[1 << 16];
} ced_sink;

void ced_sink_flush(ced_sink* sink);

static inline void ced_sink_put(ced_sink* sink, char byte) {
  if (sink->size == sizeof sink->buffer) ced_sink_flush(sink);
  sink->buffer[sink->size++] = byte;
}

// Evaluates `value` as far as it is printed, and stops early if the sink fails. Collects.
ced_status ced_print_value(ced_runtime* rt, const ced_signature* signature, size_t type,
                           ced_word value, ced_sink* sink);

// A file descriptor's bytes as a list of numbers, read as the list is needed.
typedef struct ced_byte_source {
  ced_producer producer;
  const ced_text_type* list;
  const ced_text_type* number;
  ced_sink* echo;  // Flushed before each read, so that a filter answers before it waits.
  int descriptor;
  int error;  // The errno of a failed read, which makes evaluation fail with CED_BAD_ARGUMENT.
  size_t next;
  size_t size;
  unsigned char buffer[1 << 16];
} ced_byte_source;

// Pushes the list, whose type is `type`. The source must outlive the runtime's use of it. Collects.
ced_status ced_read_bytes(ced_runtime* rt, const ced_signature* signature, size_t type,
                          int descriptor, ced_sink* echo, ced_byte_source* source);

// Writes a list of numbers as bytes. At an element above 255 it leaves that, or -1 for a large
// number, in `not_a_byte` and fails with CED_NUMBER_OVERFLOW. Collects.
ced_status ced_write_bytes(ced_runtime* rt, const ced_signature* signature, size_t type,
                           ced_word list, ced_sink* sink, long long* not_a_byte);

#ifdef __cplusplus
}
#endif
