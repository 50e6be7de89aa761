// Reads a value by its type. Finished parts wait on the value stack, and the brackets and
// constructors that are still open wait in an array, so nesting costs no C stack.
//
//   value = atom | NAME atom ...
//   atom  = NUMBER | NAME | "[" [value {"," value}] "]" | "(" value ")"
#include <stdlib.h>
#include <string.h>

#include "runtime/numbers/numbers.h"
#include "runtime/text/text.h"

typedef enum { OPEN_PARENTHESIS, OPEN_LIST, OPEN_CONSTRUCTOR } open_kind;

typedef struct {
  open_kind kind;
  const ced_text_type* type;
  size_t position;  // Of the constructor.
  size_t parts;     // How many fields or elements are finished.
} open_value;

typedef struct {
  ced_runtime* rt;
  const ced_signature* signature;
  const char* text;
  const char* cursor;
  ced_read_error* error;
  open_value* open;  // Each has consumed a character, so the text's length bounds them.
  size_t depth;
  ced_word* fields;  // Likewise.
  size_t pushed;
  const ced_text_type*
      wanted;  // The type of the value to read next, or null if one has just ended.
  bool atom;   // Whether that value must be an atom.
} reader;

static const char kSpaces[] = " \t\n\r";

static void skip_spaces(reader* r) { r->cursor += strspn(r->cursor, kSpaces); }

static bool accept(reader* r, char symbol) {
  skip_spaces(r);
  if (*r->cursor != symbol) return false;
  ++r->cursor;
  return true;
}

static size_t word_length(const char* word) { return strcspn(word, " \t\n\r()[],"); }

static ced_status expected(reader* r, const char* what) {
  *r->error = (ced_read_error){(size_t)(r->cursor - r->text), what, NULL};
  return CED_BAD_ARGUMENT;
}

static void want(reader* r, size_t type, bool atom) {
  r->wanted = &r->signature->types[type];
  r->atom = atom;
}

static ced_status finish(reader* r, ced_word value) {
  CED_TRY(ced_push(r->rt, value));
  ++r->pushed;
  r->wanted = NULL;
  return CED_OK;
}

static ced_word take(reader* r) {
  --r->pushed;
  return ced_pop(r->rt);
}

static ced_status finish_constructor(reader* r, const ced_text_type* type, size_t position) {
  const size_t size = type->constructors[position].size;
  for (size_t i = size; i-- > 0;) r->fields[i] = take(r);
  ced_word value = 0;
  CED_TRY(ced_construct(r->rt, type->count, position, r->fields, size, &value));
  return finish(r, value);
}

static ced_status finish_list(reader* r, const ced_text_type* type, size_t length) {
  const size_t empty = ced_base_position(type);
  CED_TRY(finish_constructor(r, type, empty));
  for (size_t i = 0; i < length; ++i) CED_TRY(finish_constructor(r, type, 1 - empty));
  return CED_OK;
}

static ced_status start_number(reader* r) {
  const size_t length = word_length(r->cursor);
  if (length == 0 || strspn(r->cursor, "0123456789") != length) return expected(r, "a number");
  ced_word number = 0;
  CED_TRY(
      ced_number_of_digits(r->rt, r->cursor, length, ced_base_position(r->wanted) == 1, &number));
  r->cursor += length;
  return finish(r, number);
}

static ced_status start_list(reader* r) {
  if (!accept(r, '[')) return expected(r, "a list in square brackets");
  if (accept(r, ']')) return finish_list(r, r->wanted, 0);
  r->open[r->depth++] = (open_value){OPEN_LIST, r->wanted, 0, 0};
  want(r, ced_element_type(r->wanted), false);
  return CED_OK;
}

static ced_status start_constructor(reader* r) {
  const ced_text_type* type = r->wanted;
  const size_t length = word_length(r->cursor);
  for (size_t position = 0; position < type->count; ++position) {
    const ced_text_constructor* constructor = &type->constructors[position];
    if (strncmp(constructor->name, r->cursor, length) != 0 || constructor->name[length] != '\0') {
      continue;
    }
    if (constructor->size > 0 && r->atom) {
      return expected(r, "parentheses around this constructor and its fields");
    }
    r->cursor += length;
    if (constructor->size == 0) return finish_constructor(r, type, position);
    r->open[r->depth++] = (open_value){OPEN_CONSTRUCTOR, type, position, 0};
    want(r, constructor->fields[0], true);
    return CED_OK;
  }
  const ced_status status = expected(r, "a constructor");
  r->error->constructors = type;
  return status;
}

static ced_status start_value(reader* r) {
  if (accept(r, '(')) {
    r->open[r->depth++] = (open_value){OPEN_PARENTHESIS, NULL, 0, 0};
    r->atom = false;
    return CED_OK;
  }
  if (r->wanted->shape == CED_SHAPE_NUMBER) return start_number(r);
  return r->wanted->shape == CED_SHAPE_LIST ? start_list(r) : start_constructor(r);
}

// Hands the value that has just ended to the innermost open one.
static ced_status resume(reader* r) {
  open_value* top = &r->open[r->depth - 1];
  ++top->parts;
  if (top->kind == OPEN_PARENTHESIS) {
    --r->depth;
    return accept(r, ')') ? CED_OK : expected(r, "`)`");
  }
  if (top->kind == OPEN_LIST) {
    if (accept(r, ',')) {
      want(r, ced_element_type(top->type), false);
      return CED_OK;
    }
    --r->depth;
    return accept(r, ']') ? finish_list(r, top->type, top->parts) : expected(r, "`,` or `]`");
  }
  const ced_text_constructor* constructor = &top->type->constructors[top->position];
  if (top->parts < constructor->size) {
    want(r, constructor->fields[top->parts], true);
    return CED_OK;
  }
  --r->depth;
  return finish_constructor(r, top->type, top->position);
}

static ced_status read_all(reader* r) {
  if (r->open == NULL || r->fields == NULL) return CED_OUT_OF_MEMORY;
  while (r->wanted != NULL || r->depth > 0) {
    CED_TRY(r->wanted != NULL ? start_value(r) : resume(r));
  }
  skip_spaces(r);
  return *r->cursor == '\0' ? CED_OK : expected(r, "the end of the argument");
}

ced_status ced_read_value(ced_runtime* rt, const ced_signature* signature, size_t type,
                          const char* text, ced_read_error* error) {
  const size_t bound = strlen(text) + 2;
  reader r = {.rt = rt, .signature = signature, .text = text, .cursor = text, .error = error};
  r.open = malloc(bound * sizeof *r.open);
  r.fields = malloc(bound * sizeof *r.fields);
  want(&r, type, false);
  const ced_status status = read_all(&r);
  while (status != CED_OK && r.pushed > 0) take(&r);
  free(r.open);
  free(r.fields);
  return status;
}
