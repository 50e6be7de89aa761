// Streams for --bytes. Input becomes list cells a few at a time and output leaves as it is made, so
// a filter that forgets what it has passed runs in constant space.
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <unistd.h>

#include "runtime/text/text.h"

// Enough to spread the cost of a suspension, and few enough to die in the nursery.
enum { CELLS_AT_ONCE = 256 };

// A fast writer's next bytes come within this time, and waiting for them saves a guess its work.
enum { PATIENCE_MILLISECONDS = 1 };

static ced_status refill(ced_runtime* rt, ced_byte_source* source) {
  struct pollfd input = {.fd = source->descriptor, .events = POLLIN};
  if (poll(&input, 1, PATIENCE_MILLISECONDS) <= 0) CED_TRY(ced_is_demanded(rt));
  ced_sink_flush(source->echo);
  ssize_t size = 0;
  while ((size = read(source->descriptor, source->buffer, sizeof source->buffer)) < 0) {
    const int error = errno;
    if (error == EINTR) continue;
    CED_TRY(ced_is_demanded(rt));
    if (error != EAGAIN) {
      source->error = error;
      return CED_BAD_ARGUMENT;
    }
    poll(&input, 1, -1);
  }
  source->next = 0;
  source->size = (size_t)size;
  return CED_OK;
}

static ced_status produce_cells(ced_runtime* rt, ced_producer* self, ced_word* result) {
  ced_byte_source* source = (ced_byte_source*)self;
  const size_t empty = ced_base_position(source->list);
  if (source->next == source->size) CED_TRY(refill(rt, source));
  if (source->size == 0) return ced_construct(rt, 2, empty, NULL, 0, result);

  const size_t first = source->next;
  const size_t end = source->size - first > CELLS_AT_ONCE ? first + CELLS_AT_ONCE : source->size;
  ced_word list = 0;
  CED_TRY(ced_suspend(rt, self, &list));
  for (size_t i = end; i-- > first;) {
    const ced_word cell[] = {ced_immediate(ced_orient(source->number, source->buffer[i])), list};
    CED_TRY(ced_construct(rt, 2, 1 - empty, cell, 2, &list));
  }
  source->next = end;
  *result = list;
  return CED_OK;
}

ced_status ced_read_bytes(ced_runtime* rt, const ced_signature* signature, size_t type,
                          int descriptor, ced_sink* echo, ced_byte_source* source) {
  source->producer.produce = produce_cells;
  source->list = &signature->types[type];
  source->number = &signature->types[ced_element_type(source->list)];
  source->echo = echo;
  source->descriptor = descriptor;
  source->error = 0;
  source->next = source->size = 0;
  ced_word list = 0;
  CED_TRY(ced_suspend(rt, &source->producer, &list));
  return ced_push(rt, list);
}

ced_status ced_write_bytes(ced_runtime* rt, const ced_signature* signature, size_t type,
                           ced_word list, ced_sink* sink, long long* not_a_byte) {
  const size_t empty = ced_base_position(&signature->types[type]);
  const ced_text_type* number = &signature->types[ced_element_type(&signature->types[type])];
  while (sink->error == 0) {
    CED_TRY(ced_force_data(rt, list, &list));
    if (ced_position(list, 2) == empty) break;
    const ced_word head = ced_field(list, 0);
    list = ced_field(list, 1);
    int64_t immediate = ced_immediate_value(head);
    if (!ced_is_immediate(head)) {
      CED_TRY(ced_push(rt, list));
      const ced_status status = ced_force_immediate(rt, head, &immediate);
      if (status == CED_NUMBER_OVERFLOW) *not_a_byte = -1;
      CED_TRY(status);
      list = ced_pop(rt);
    }
    const long long byte = ced_orient(number, immediate);
    if (byte < 0) return CED_STUCK;
    if (byte > UCHAR_MAX) {
      *not_a_byte = byte;
      return CED_NUMBER_OVERFLOW;
    }
    ced_sink_put(sink, (char)byte);
  }
  return CED_OK;
}
