// Carries out a value of `IO`, as library/std/effects.ced declares it.
#pragma once

#include "runtime/text/text.h"

typedef struct ced_world {
  char** arguments;  // Ends with NULL.
  ced_sink* output;  // Standard output. The caller flushes it at the end.
  int* exit_status;  // Written only by `exit`.
} ced_world;

// Returns once the action is done or has asked to exit, or nobody reads the output any more.
// Collects.
ced_status ced_perform(ced_runtime* rt, ced_word action, ced_world world);
