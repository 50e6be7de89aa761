// Prints a value by its type. What remains to be printed waits on the value stack as pairs of a
// value and a task, so depth costs no C stack, and a list is printed in constant space.
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/numbers/numbers.h"
#include "runtime/text/text.h"

// A task is an immediate that holds one of these and a number: a type, or how many parentheses.
typedef enum { TASK_VALUE, TASK_FIELD, TASK_LIST_REST, TASK_CLOSE, TASK_KINDS } task_kind;

typedef struct {
  ced_runtime* rt;
  const ced_signature* signature;
  ced_sink* sink;
  size_t tasks;
} printer;

void ced_sink_flush(ced_sink* sink) {
  for (size_t done = 0; done < sink->size && sink->error == 0;) {
    const ssize_t written = write(sink->descriptor, sink->buffer + done, sink->size - done);
    if (written >= 0) done += (size_t)written;
    if (written < 0 && errno == EAGAIN) {
      poll(&(struct pollfd){.fd = sink->descriptor, .events = POLLOUT}, 1, -1);
    } else if (written < 0 && errno != EINTR) {
      sink->error = errno;
    }
  }
  sink->size = 0;
}

static void put_text(printer* p, const char* text) {
  for (; *text != '\0'; ++text) ced_sink_put(p->sink, *text);
}

static ced_status add_task(printer* p, task_kind kind, size_t number, ced_word value) {
  CED_TRY(ced_push(p->rt, value));
  ++p->tasks;
  return ced_push(p->rt, ced_immediate((int64_t)(number * TASK_KINDS + kind)));
}

// Closing parentheses that follow one another share a task, so a value that is deep in its last
// field needs no stack.
static ced_status add_close(printer* p) {
  size_t count = 1;
  if (p->tasks > 0 && ced_immediate_value(ced_peek(p->rt, 0)) % TASK_KINDS == TASK_CLOSE) {
    count += (size_t)ced_immediate_value(ced_pop(p->rt)) / TASK_KINDS;
    ced_pop(p->rt);
    --p->tasks;
  }
  return add_task(p, TASK_CLOSE, count, ced_immediate(0));
}

static ced_status print_number(printer* p, const ced_text_type* type, ced_word value) {
  CED_TRY(ced_force_number(p->rt, value, &value));
  if (ced_counts_down(value) != (ced_base_position(type) == 1)) return CED_STUCK;
  if (!ced_is_immediate(value)) {
    char* text = ced_number_digits(p->rt, value);
    if (text == NULL) return CED_OUT_OF_MEMORY;
    put_text(p, text);
    free(text);
    return CED_OK;
  }
  long long number = ced_orient(type, ced_immediate_value(value));
  char digits[24] = {0};
  char* first = digits + sizeof digits - 1;
  do {
    *--first = (char)('0' + number % 10);
    number /= 10;
  } while (number > 0);
  put_text(p, first);
  return CED_OK;
}

static ced_status print_list(printer* p, size_t index, ced_word value, bool first) {
  const ced_text_type* type = &p->signature->types[index];
  CED_TRY(ced_force_data(p->rt, value, &value));
  if (first) put_text(p, "[");
  if (ced_position(value, 2) == ced_base_position(type)) {
    put_text(p, "]");
    return CED_OK;
  }
  if (!first) put_text(p, ", ");
  CED_TRY(add_task(p, TASK_LIST_REST, index, ced_field(value, 1)));
  return add_task(p, TASK_VALUE, ced_element_type(type), ced_field(value, 0));
}

static ced_status print_data(printer* p, const ced_text_type* type, ced_word value, bool atom) {
  CED_TRY(ced_force_data(p->rt, value, &value));
  const size_t position = ced_position(value, type->count);
  if (position >= type->count) return CED_STUCK;
  const ced_text_constructor* constructor = &type->constructors[position];
  if (atom && constructor->size > 0) {
    put_text(p, "(");
    CED_TRY(add_close(p));
  }
  put_text(p, constructor->name);
  for (size_t i = constructor->size; i-- > 0;) {
    CED_TRY(add_task(p, TASK_FIELD, constructor->fields[i], ced_field(value, i)));
  }
  return CED_OK;
}

static ced_status run_task(printer* p) {
  const size_t task = (size_t)ced_immediate_value(ced_pop(p->rt));
  const ced_word value = ced_pop(p->rt);
  --p->tasks;
  const task_kind kind = (task_kind)(task % TASK_KINDS);
  const size_t number = task / TASK_KINDS;
  if (kind == TASK_CLOSE) {
    for (size_t i = 0; i < number; ++i) put_text(p, ")");
    return CED_OK;
  }
  if (kind == TASK_FIELD) put_text(p, " ");
  const ced_text_type* type = &p->signature->types[number];
  if (type->shape == CED_SHAPE_NUMBER) return print_number(p, type, value);
  if (type->shape == CED_SHAPE_LIST) return print_list(p, number, value, kind != TASK_LIST_REST);
  return print_data(p, type, value, kind == TASK_FIELD);
}

ced_status ced_print_value(ced_runtime* rt, const ced_signature* signature, size_t type,
                           ced_word value, ced_sink* sink) {
  printer p = {rt, signature, sink, 0};
  CED_TRY(add_task(&p, TASK_VALUE, type, value));
  while (p.tasks > 0 && sink->error == 0) CED_TRY(run_task(&p));
  return CED_OK;
}
