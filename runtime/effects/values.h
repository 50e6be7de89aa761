// The values that actions take and give, as C sees them. Every function here collects.
#pragma once

#include "runtime/text/text.h"

// Bytes on their way out of a `Text`: to the sink if there is one, and else into `bytes`.
typedef struct ced_drain {
  ced_sink* sink;
  char* bytes;  // Ends with a zero byte. The caller frees it.
  size_t size;
  bool not_bytes;  // It stopped at a number above 255.
} ced_drain;

ced_status ced_drain_text(ced_runtime* rt, ced_word text, ced_drain* drain);

ced_status ced_make_text(ced_runtime* rt, const char* bytes, size_t size, ced_word* text);
// `texts` ends with NULL.
ced_status ced_make_texts(ced_runtime* rt, char* const* texts, ced_word* list);

// `failure` with the system's message for an errno that is not 0, and else `success value`.
ced_status ced_make_outcome(ced_runtime* rt, int error, ced_word value, ced_word* outcome);

// A natural number, or INT64_MAX for one that is no immediate.
ced_status ced_force_count(ced_runtime* rt, ced_word number, int64_t* count);
