// How a collection tells those who watch an object, without keeping it alive, what became of it.
#pragma once

#include "runtime/layout.h"

typedef struct ced_fates {
  ced_word (*find)(const void* context, ced_word value);
  const void* context;
} ced_fates;

// The value as it is now, or 0 if its object is dead. Either way the object can still be read.
static inline ced_word ced_fate(ced_fates fates, ced_word value) {
  return fates.find(fates.context, value);
}
