// The compiled Cedille that is timed. The generated headers exist only after a build, and lint
// comes before one, so this declares the same functions, with one type for every handle.
#pragma once

#include <cstdint>

#include "runtime/cedc.h"

namespace cedc::reuse {

struct Value;
using Make = ced_status(ced_runtime*, uint64_t size, Value** result);
using Count = ced_status(ced_runtime*, const Value*, uint64_t* size);
using Unary = ced_status(ced_runtime*, const Value*, Value** result);
using Binary = ced_status(ced_runtime*, const Value*, const Value*, Value** result);

// A plain type, its indexed counterpart, and the conversions between them.
struct Data {
  Make* make;
  Count* count;  // Visits the whole value, and so forces it.
  Unary* keep;
  Unary* forget_linear;
  Unary* enrich_linear;
  Unary* forget_free;
  Unary* enrich_free;
  Binary* append;  // Null unless it is a list.
};

// One function as written for its own type, and as reused from the other type in both ways.
template <typename Function>
struct Versions {
  Function* direct;
  Function* linear;
  Function* free;
};

struct Lists {
  Data data;
  Versions<Binary> append_lists;
  Versions<Binary> append_vectors;
};

struct Terms {
  Data data;
  Unary* step_raw;
  Versions<Unary> step;
};

#define CEDC_DECLARE_DATA(name)                                                                 \
  extern "C" Make name##_make;                                                                  \
  extern "C" Count name##_count;                                                                \
  extern "C" Unary name##_keep, name##_forget_linear, name##_enrich_linear, name##_forget_free, \
      name##_enrich_free

#define CEDC_DATA(name, append)                                                        \
  {name##_make,          name##_count,       name##_keep,        name##_forget_linear, \
   name##_enrich_linear, name##_forget_free, name##_enrich_free, append}

#define CEDC_LISTS(constant, name)                                                             \
  CEDC_DECLARE_DATA(name);                                                                     \
  extern "C" Binary name##_append_lists, name##_append_lists_linear, name##_append_lists_free, \
      name##_append_vectors, name##_append_vectors_linear, name##_append_vectors_free;         \
  inline constexpr Lists constant = {                                                          \
      CEDC_DATA(name, name##_append_lists),                                                    \
      {name##_append_lists, name##_append_lists_linear, name##_append_lists_free},             \
      {name##_append_vectors, name##_append_vectors_linear, name##_append_vectors_free}}

#define CEDC_TERMS(constant, name)                                                            \
  CEDC_DECLARE_DATA(name);                                                                    \
  extern "C" Unary name##_step_raw, name##_step_direct, name##_step_linear, name##_step_free; \
  inline constexpr Terms constant = {CEDC_DATA(name, nullptr),                                \
                                     name##_step_raw,                                         \
                                     {name##_step_direct, name##_step_linear, name##_step_free}}

CEDC_LISTS(kChurch, church_O2);
CEDC_LISTS(kChurchUnoptimised, church_O0);
CEDC_LISTS(kMendler, mendler_O2);
CEDC_LISTS(kMendlerUnoptimised, mendler_O0);
CEDC_LISTS(kDeclared, declared_O2);
CEDC_LISTS(kDeclaredUnoptimised, declared_O0);
CEDC_TERMS(kTerms, stlc_O2);
CEDC_TERMS(kTermsUnoptimised, stlc_O0);

}  // namespace cedc::reuse
