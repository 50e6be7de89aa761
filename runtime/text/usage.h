// What an executable says about how to call it.
#pragma once

#include <stdio.h>

#include "runtime/text/text.h"

// The usage line, and how a value of each argument's type is written.
void ced_print_usage(FILE* out, const char* program, const ced_signature* signature);

// Why `text`, which is argument `index` counting from 0, could not be read.
void ced_print_read_error(FILE* out, const char* program, size_t index, const char* text,
                          const ced_read_error* error);
