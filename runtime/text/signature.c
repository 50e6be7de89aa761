// Unpacks the signature. The compiler wrote it, so it is well formed.
#include "runtime/text/signature.h"

#include <stdlib.h>
#include <string.h>

static const char* next_word(const char** cursor) {
  const char* word = *cursor;
  *cursor += strlen(word) + 1;
  return word;
}

static size_t next_number(const char** cursor) { return strtoul(next_word(cursor), NULL, 10); }

// Reads a count and makes a zeroed array that long. On failure the count is left alone.
static void* next_array(const char** cursor, size_t* count, size_t item_size) {
  const size_t wanted = next_number(cursor);
  void* items = calloc(wanted + 1, item_size);
  if (items != NULL) *count = wanted;
  return items;
}

static ced_text_slot next_slot(const char** cursor) {
  const size_t type = next_number(cursor);
  return (ced_text_slot){type, next_word(cursor)};
}

static bool load_type(ced_text_type* type, const char** cursor) {
  type->shape = (enum ced_shape)next_number(cursor);
  type->name = next_word(cursor);
  type->constructors = next_array(cursor, &type->count, sizeof *type->constructors);
  for (size_t i = 0; i < type->count; ++i) {
    ced_text_constructor* constructor = &type->constructors[i];
    constructor->name = next_word(cursor);
    constructor->fields = next_array(cursor, &constructor->size, sizeof *constructor->fields);
    if (constructor->fields == NULL) return false;
    for (size_t j = 0; j < constructor->size; ++j) constructor->fields[j] = next_number(cursor);
  }
  return type->constructors != NULL;
}

bool ced_signature_load(ced_signature* signature, const char* data) {
  *signature = (ced_signature){.mode = (enum ced_mode)next_number(&data)};
  signature->types = next_array(&data, &signature->type_count, sizeof *signature->types);
  if (signature->types == NULL) return false;
  for (size_t i = 0; i < signature->type_count; ++i) {
    if (!load_type(&signature->types[i], &data)) return false;
  }
  signature->arguments =
      next_array(&data, &signature->argument_count, sizeof *signature->arguments);
  if (signature->arguments == NULL) return false;
  for (size_t i = 0; i < signature->argument_count; ++i) signature->arguments[i] = next_slot(&data);
  signature->result = next_slot(&data);
  return true;
}

void ced_signature_free(ced_signature* signature) {
  for (size_t i = 0; i < signature->type_count; ++i) {
    const ced_text_type* type = &signature->types[i];
    for (size_t j = 0; j < type->count; ++j) free(type->constructors[j].fields);
    free(type->constructors);
  }
  free(signature->types);
  free(signature->arguments);
}
