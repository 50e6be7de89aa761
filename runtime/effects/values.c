#include "runtime/effects/values.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { NIL, CONS };
enum { FAILURE, SUCCESS };

ced_status ced_force_count(ced_runtime* rt, ced_word number, int64_t* count) {
  const ced_status status = ced_force_immediate(rt, number, count);
  if (status != CED_NUMBER_OVERFLOW) return status;
  *count = INT64_MAX;
  return CED_OK;
}

// The room doubles each time that the size reaches a power of two.
static ced_status gather(ced_drain* drain, char byte) {
  if ((drain->size & (drain->size - 1)) == 0) {
    char* grown = realloc(drain->bytes, (2 * drain->size) + 1);
    if (grown == NULL) return CED_OUT_OF_MEMORY;
    drain->bytes = grown;
  }
  drain->bytes[drain->size++] = byte;
  return CED_OK;
}

ced_status ced_drain_text(ced_runtime* rt, ced_word text, ced_drain* drain) {
  while (drain->sink == NULL || drain->sink->error == 0) {
    CED_TRY(ced_force_data(rt, text, &text));
    if (ced_position(text, 2) == NIL) break;
    const ced_word head = ced_field(text, 0);
    text = ced_field(text, 1);
    int64_t byte = ced_immediate_value(head);
    if (!ced_is_immediate(head)) {
      CED_TRY(ced_push(rt, text));
      CED_TRY(ced_force_count(rt, head, &byte));
      text = ced_pop(rt);
    }
    drain->not_bytes = byte > UCHAR_MAX;
    if (drain->not_bytes) break;
    if (drain->sink != NULL) {
      ced_sink_put(drain->sink, (char)byte);
    } else {
      CED_TRY(gather(drain, (char)byte));
    }
  }
  if (drain->sink != NULL) return CED_OK;
  CED_TRY(gather(drain, '\0'));
  --drain->size;
  return CED_OK;
}

ced_status ced_make_text(ced_runtime* rt, const char* bytes, size_t size, ced_word* text) {
  CED_TRY(ced_construct(rt, 2, NIL, NULL, 0, text));
  return ced_prepend_bytes(rt, (const unsigned char*)bytes, size, text);
}

ced_status ced_make_texts(ced_runtime* rt, char* const* texts, ced_word* list) {
  size_t count = 0;
  while (texts[count] != NULL) ++count;
  CED_TRY(ced_construct(rt, 2, NIL, NULL, 0, list));
  while (count-- > 0) {
    ced_word cell[2];
    CED_TRY(ced_push(rt, *list));
    CED_TRY(ced_make_text(rt, texts[count], strlen(texts[count]), &cell[0]));
    cell[1] = ced_pop(rt);
    CED_TRY(ced_construct(rt, 2, CONS, cell, 2, list));
  }
  return CED_OK;
}

ced_status ced_make_outcome(ced_runtime* rt, int error, ced_word value, ced_word* outcome) {
  if (error != 0) {
    const char* message = strerror(error);
    CED_TRY(ced_make_text(rt, message, strlen(message), &value));
  }
  return ced_construct(rt, 2, error != 0 ? FAILURE : SUCCESS, &value, 1, outcome);
}
