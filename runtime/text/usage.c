// The usage line and the messages about arguments, each kept to a readable length.
#include "runtime/text/usage.h"

#include <string.h>

enum { MOST_CONSTRUCTORS_SHOWN = 12, MOST_BYTES_QUOTED = 24 };

static void print_constructors(FILE* out, const ced_text_type* type) {
  if (type->count == 0) fputs("it has none", out);
  for (size_t i = 0; i < type->count && i < MOST_CONSTRUCTORS_SHOWN; ++i) {
    fprintf(out, "%s%s", i > 0 ? " | " : "", type->constructors[i].name);
    for (size_t j = 0; j < type->constructors[i].size; ++j) fputs(" _", out);
  }
  if (type->count > MOST_CONSTRUCTORS_SHOWN) fputs(" | ...", out);
}

static void print_syntax(FILE* out, const ced_signature* signature, const ced_text_slot* slot) {
  const ced_text_type* type = &signature->types[slot->type];
  fprintf(out, "  <%s>: ", slot->name);
  if (type->shape == CED_SHAPE_NUMBER) {
    fputs("a number, as in 42", out);
  } else if (type->shape == CED_SHAPE_DATA) {
    print_constructors(out, type);
  } else if (signature->types[ced_element_type(type)].shape == CED_SHAPE_NUMBER) {
    fputs("a list of numbers, as in '[3, 1, 2]'", out);
  } else {
    fprintf(out, "a list of %s, as in '[a, b]'", signature->types[ced_element_type(type)].name);
  }
  fputc('\n', out);
}

void ced_print_usage(FILE* out, const char* program, const ced_signature* signature) {
  if (signature->mode == CED_MODE_BYTES) {
    fprintf(out, "usage: %s < INPUT > OUTPUT\n", program);
    return;
  }
  const ced_text_slot* arguments = signature->arguments;
  fprintf(out, "usage: %s", program);
  for (size_t i = 0; i < signature->argument_count; ++i) fprintf(out, " <%s>", arguments[i].name);
  fprintf(out, "   (prints %s)\n", signature->result.name);
  for (size_t i = 0; i < signature->argument_count; ++i) {
    size_t first = 0;
    while (strcmp(arguments[first].name, arguments[i].name) != 0) ++first;
    if (first == i) print_syntax(out, signature, &arguments[i]);
  }
}

static bool continues_character(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

static void print_quoted(FILE* out, const char* text) {
  fputc('`', out);
  size_t i = 0;
  for (; text[i] != '\0'; ++i) {
    if (i >= MOST_BYTES_QUOTED + (continues_character(text[i]) ? 3 : 0)) break;
    const unsigned char byte = (unsigned char)text[i];
    fprintf(out, byte < ' ' || byte == 0x7F ? "\\x%02x" : "%c", byte);
  }
  fputs(text[i] != '\0' ? "...`" : "`", out);
}

void ced_print_read_error(FILE* out, const char* program, size_t index, const char* text,
                          const ced_read_error* error) {
  size_t column = 1;
  for (size_t i = 0; i < error->offset; ++i) column += !continues_character(text[i]);
  fprintf(out, "%s: argument %zu, character %zu: expected %s", program, index + 1, column,
          error->expected);
  if (error->constructors != NULL) {
    fprintf(out, " of %s (", error->constructors->name);
    print_constructors(out, error->constructors);
    fputc(')', out);
  }
  if (text[error->offset] == '\0') {
    fputs(", but the argument ends\n", out);
    return;
  }
  fputs(", but found ", out);
  print_quoted(out, text + error->offset);
  fputc('\n', out);
}
