// The interpreter of actions. What is to be done after the current one is a list in the heap, so
// binds take no stack however they are nested. Its head is the top of the value stack.
#include "runtime/effects/effects.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "runtime/effects/files.h"
#include "runtime/effects/values.h"

// The constructors of `IO`. frontend/interface/actions.cpp has their types.
enum { PURE, BIND, LOOP, FORCE, EXIT, ARGUMENTS, ENVIRONMENT, CLOCK, OPEN, READ, WRITE, CLOSE };
enum { ACTIONS = CLOSE + 1 };
// The cells of the list of what waits for a value. The last two hold a function and the rest.
enum { NOTHING_WAITS, BIND_WAITS, LOOP_WAITS, WAITERS };
enum { LEFT, RIGHT };
enum { NOTHING, JUST };
// A piece is small enough that its list mostly dies in the nursery.
enum { PIECE_BYTES = 4096, LARGEST_STATUS = 255 };

typedef struct {
  ced_runtime* rt;
  ced_world world;
  ced_files files;
  bool interactive;  // Standard output is a terminal.
  bool over;
  ced_sink scratch;  // For the files whose writes are not held back.
} performer;

static ced_word unit(void) { return ced_immediate(0); }

// Paths and names of variables. `text` gets NULL for one that C cannot spell.
static ced_status c_string(performer* p, ced_word value, char** text) {
  ced_drain drain = {0};
  const ced_status status = ced_drain_text(p->rt, value, &drain);
  const bool usable = status == CED_OK && !drain.not_bytes && strlen(drain.bytes) == drain.size;
  if (!usable) free(drain.bytes);
  *text = usable ? drain.bytes : NULL;
  return status;
}

static ced_status file_number(performer* p, ced_word file, int64_t* number) {
  CED_TRY(ced_force_data(p->rt, file, &file));
  return ced_force_count(p->rt, ced_field(file, 0), number);
}

// A failure stays in the sink, for the next write or the end of the program to report.
static void flush_output(performer* p) {
  ced_sink_flush(p->world.output);
  if (p->world.output->error == EPIPE) p->over = true;
}

static int take_error(performer* p, ced_sink* sink) {
  const int error = sink->error;
  sink->error = 0;
  if (error != 0) sink->size = 0;  // The rest of a failed write must not follow later.
  if (error == EPIPE && sink->descriptor <= STDERR_FILENO) p->over = true;
  return error;
}

static ced_status get_variable(performer* p, ced_word action, ced_word* result) {
  char* name = NULL;
  CED_TRY(c_string(p, ced_field(action, 0), &name));
  const char* value = name != NULL && strchr(name, '=') == NULL ? getenv(name) : NULL;
  free(name);
  if (value == NULL) return ced_construct(p->rt, 2, NOTHING, NULL, 0, result);
  ced_word text = 0;
  CED_TRY(ced_make_text(p->rt, value, strlen(value), &text));
  return ced_construct(p->rt, 2, JUST, &text, 1, result);
}

static ced_word read_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return ced_immediate(((int64_t)now.tv_sec * 1000000000) + now.tv_nsec);
}

static ced_status open_file(performer* p, ced_word action, ced_word* result) {
  static const int flags[] = {O_RDONLY, O_WRONLY | O_CREAT | O_TRUNC,
                              O_WRONLY | O_CREAT | O_APPEND};
  int64_t access = 0;
  char* path = NULL;
  CED_TRY(ced_push(p->rt, ced_field(action, 1)));
  CED_TRY(ced_force_immediate(p->rt, ced_field(action, 0), &access));
  CED_TRY(c_string(p, ced_pop(p->rt), &path));
  flush_output(p);  // Opening a named pipe waits for its other end.
  int64_t number = 0;
  const int error = path != NULL ? ced_file_open(&p->files, path, flags[access], &number) : EINVAL;
  free(path);
  ced_word file = ced_immediate(number);
  CED_TRY(ced_construct(p->rt, 1, 0, &file, 1, &file));
  return ced_make_outcome(p->rt, error, file, result);
}

static ced_status read_piece(performer* p, ced_word action, ced_word* result) {
  int64_t number = 0;
  CED_TRY(file_number(p, ced_field(action, 0), &number));
  flush_output(p);
  if (p->over) return CED_OK;
  char bytes[PIECE_BYTES];
  const ssize_t size = ced_read_some(ced_file_descriptor(&p->files, number), bytes, sizeof bytes);
  if (size < 0) return ced_make_outcome(p->rt, errno, unit(), result);
  ced_word text = 0;
  CED_TRY(ced_make_text(p->rt, bytes, (size_t)size, &text));
  return ced_make_outcome(p->rt, 0, text, result);
}

static ced_status write_piece(performer* p, ced_word action, ced_word* result) {
  int64_t number = 0;
  CED_TRY(ced_push(p->rt, ced_field(action, 1)));
  CED_TRY(file_number(p, ced_field(action, 0), &number));
  const ced_word text = ced_pop(p->rt);
  const int descriptor = ced_file_descriptor(&p->files, number);
  if (descriptor < 0) return ced_make_outcome(p->rt, EBADF, unit(), result);
  if (descriptor == STDERR_FILENO) flush_output(p);  // The two often go to one place.
  p->scratch.descriptor = descriptor;
  ced_drain drain = {.sink = descriptor == STDOUT_FILENO ? p->world.output : &p->scratch};
  CED_TRY(ced_drain_text(p->rt, text, &drain));
  if (drain.sink == &p->scratch || p->interactive) ced_sink_flush(drain.sink);
  const int error = take_error(p, drain.sink);
  return ced_make_outcome(p->rt, drain.not_bytes ? ERANGE : error, unit(), result);
}

static ced_status close_file(performer* p, ced_word action, ced_word* result) {
  int64_t number = 0;
  CED_TRY(file_number(p, ced_field(action, 0), &number));
  int unwritten = 0;
  if (number == STDOUT_FILENO) {
    flush_output(p);
    unwritten = take_error(p, p->world.output);
  }
  const int error = ced_file_close(&p->files, number);
  return ced_make_outcome(p->rt, unwritten != 0 ? unwritten : error, unit(), result);
}

static ced_status leave(performer* p, ced_word action) {
  int64_t status = 0;
  CED_TRY(ced_force_count(p->rt, ced_field(action, 0), &status));
  *p->world.exit_status = status < LARGEST_STATUS ? (int)status : LARGEST_STATUS;
  p->over = true;
  return CED_OK;
}

// The value of an action that holds no other.
static ced_status primitive(performer* p, ced_word action, ced_word* result) {
  switch (ced_position(action, ACTIONS)) {
    case PURE: *result = ced_field(action, 0); return CED_OK;
    case FORCE: return ced_force(p->rt, ced_field(action, 0), result);
    case EXIT: return leave(p, action);
    case ARGUMENTS: return ced_make_texts(p->rt, p->world.arguments, result);
    case ENVIRONMENT: return get_variable(p, action, result);
    case CLOCK: *result = read_clock(); return CED_OK;
    case OPEN: return open_file(p, action, result);
    case READ: return read_piece(p, action, result);
    case WRITE: return write_piece(p, action, result);
    case CLOSE: return close_file(p, action, result);
    default: return CED_STUCK;
  }
}

// Makes the function in the action's second field wait, and gives its first field.
static ced_status postpone(performer* p, size_t waiter, ced_word action, ced_word* first) {
  const ced_word cell[] = {ced_field(action, 1), ced_pop(p->rt)};
  ced_word waiting = 0;
  CED_TRY(ced_push(p->rt, ced_field(action, 0)));
  CED_TRY(ced_construct(p->rt, WAITERS, waiter, cell, 2, &waiting));
  *first = ced_pop(p->rt);
  return ced_push(p->rt, waiting);
}

// The action that the waiting loop makes of a state.
static ced_status take_step(performer* p, ced_word state, ced_word* action) {
  return ced_apply(p->rt, ced_field(ced_peek(p->rt, 0), 0), &state, 1, action);
}

// Hands a value to what waits for it, and gives the next action unless that was the end.
static ced_status resume(performer* p, ced_word value, ced_word* action) {
  while (ced_position(ced_peek(p->rt, 0), WAITERS) == LOOP_WAITS) {
    CED_TRY(ced_force_data(p->rt, value, &value));
    if (ced_position(value, 2) == LEFT) return take_step(p, ced_field(value, 0), action);
    value = ced_field(value, 0);
    CED_TRY(ced_push(p->rt, ced_field(ced_pop(p->rt), 1)));
  }
  p->over = ced_position(ced_peek(p->rt, 0), WAITERS) == NOTHING_WAITS;
  if (p->over) return CED_OK;
  const ced_word waiting = ced_pop(p->rt);
  CED_TRY(ced_push(p->rt, ced_field(waiting, 1)));
  return ced_apply(p->rt, ced_field(waiting, 0), &value, 1, action);
}

static ced_status perform_all(performer* p, ced_word action) {
  CED_TRY(ced_push(p->rt, ced_immediate(NOTHING_WAITS)));
  while (!p->over) {
    CED_TRY(ced_force_data(p->rt, action, &action));
    ced_word value = 0;
    switch (ced_position(action, ACTIONS)) {
      case BIND: CED_TRY(postpone(p, BIND_WAITS, action, &action)); break;
      case LOOP:
        CED_TRY(postpone(p, LOOP_WAITS, action, &value));
        CED_TRY(take_step(p, value, &action));
        break;
      default:
        CED_TRY(primitive(p, action, &value));
        if (!p->over) CED_TRY(resume(p, value, &action));
    }
  }
  return CED_OK;
}

ced_status ced_perform(ced_runtime* rt, ced_word action, ced_world world) {
  performer p = {.rt = rt, .world = world, .interactive = isatty(STDOUT_FILENO)};
  const ced_status status = ced_files_init(&p.files) ? perform_all(&p, action) : CED_OUT_OF_MEMORY;
  ced_files_free(&p.files);
  return status;
}
