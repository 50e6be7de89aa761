// The types of an executable's arguments and result, as far as their text depends on them. The
// compiler has already put conversions around encoded data, so all of it is declared data.
//
// ced_module::data holds the signature as words that each end in a zero byte:
//
//   signature   = mode  count type...  count (index name)...  index name
//   type        = shape name  count constructor...
//   constructor = name  count index...
//
// Numbers are decimal, and an index picks one of the types. The last two parts are the arguments
// and the result. backend/signature.cpp writes it.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum ced_mode { CED_MODE_TEXT, CED_MODE_BYTES, CED_MODE_ACTION };
enum ced_shape { CED_SHAPE_DATA, CED_SHAPE_NUMBER, CED_SHAPE_LIST };

typedef struct ced_text_constructor {
  const char* name;
  size_t size;
  size_t* fields;
} ced_text_constructor;

typedef struct ced_text_type {
  enum ced_shape shape;
  const char* name;
  size_t count;
  ced_text_constructor* constructors;
} ced_text_type;

typedef struct ced_text_slot {
  size_t type;
  const char* name;  // The type as the user wrote it, indices included.
} ced_text_slot;

typedef struct ced_signature {
  enum ced_mode mode;
  size_t type_count;
  ced_text_type* types;
  size_t argument_count;
  ced_text_slot* arguments;
  ced_text_slot result;
} ced_signature;

// The names point into `data`. False if there is no memory. Free the signature either way.
bool ced_signature_load(ced_signature* signature, const char* data);
void ced_signature_free(ced_signature* signature);

// For a number or a list: the position of zero or of the empty list. The other is 1 minus this.
static inline size_t ced_base_position(const ced_text_type* type) {
  return type->constructors[0].size == 0 ? 0 : 1;
}

static inline size_t ced_element_type(const ced_text_type* list) {
  return list->constructors[1 - ced_base_position(list)].fields[0];
}

// From a number to its immediate, and equally from the immediate to the number.
static inline long long ced_orient(const ced_text_type* number, long long value) {
  return ced_base_position(number) == 0 ? value : -1 - value;
}

#ifdef __cplusplus
}
#endif
