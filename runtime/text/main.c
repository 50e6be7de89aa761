// The life of an executable: read the limits and the arguments, apply the entry point, print its
// result, and turn what went wrong into a message and an exit status.
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "runtime/effects/effects.h"
#include "runtime/text/text.h"
#include "runtime/text/usage.h"

enum { EXIT_WRONG_CALL = 2, EXIT_EXHAUSTED = 3 };

typedef struct {
  const char* program;
  char** words;  // The arguments.
  const ced_module* module;
  ced_signature signature;
  ced_runtime* rt;
  long long not_a_byte;
  uint64_t started;  // When the entry point was called.
  int exit_status;   // What an action asked for.
  ced_sink output;
  ced_byte_source input;
} process;

static uint64_t nanoseconds_now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return ((uint64_t)time.tv_sec * 1000000000) + (uint64_t)time.tv_nsec;
}

// Reads a number of bytes with an optional K, M or G. An unset variable leaves `size` alone.
static bool read_size(const char* program, const char* variable, size_t* size) {
  const char* text = getenv(variable);
  if (text == NULL || *text == '\0') return true;
  static const char units[] = "KMG";
  char* end = NULL;
  const unsigned long long number = strtoull(text, &end, 10);
  const char* unit = *end != '\0' ? strchr(units, toupper((unsigned char)*end)) : NULL;
  const int shift = unit != NULL ? 10 * (int)(unit - units + 1) : 0;
  if (isdigit((unsigned char)*text) && end[unit != NULL] == '\0' && number > 0 &&
      number <= CED_NUMBER_MAX >> shift) {
    *size = number << shift;
    return true;
  }
  fprintf(stderr, "%s: %s must be a size such as 65536, 512M or 2G\n", program, variable);
  return false;
}

static ced_status push_arguments(process* p) {
  const ced_signature* signature = &p->signature;
  if (signature->mode == CED_MODE_BYTES) {
    return ced_read_bytes(p->rt, signature, signature->arguments[0].type, STDIN_FILENO, &p->output,
                          &p->input);
  }
  for (size_t i = 0; i < signature->argument_count; ++i) {
    ced_read_error error;
    const ced_status status =
        ced_read_value(p->rt, signature, signature->arguments[i].type, p->words[i], &error);
    if (status == CED_BAD_ARGUMENT) {
      ced_print_read_error(stderr, p->program, i, p->words[i], &error);
      ced_print_usage(stderr, p->program, signature);
    }
    CED_TRY(status);
  }
  return CED_OK;
}

// The arguments leave the value stack first, so that only the entry point keeps them alive.
static ced_status apply_entry(process* p, ced_word* result) {
  const size_t count = p->signature.argument_count;
  ced_word* arguments = malloc((count + 1) * sizeof *arguments);
  if (arguments == NULL) return CED_OUT_OF_MEMORY;
  for (size_t i = count; i-- > 0;) arguments[i] = ced_pop(p->rt);
  const ced_status status = ced_apply(p->rt, p->module->roots[0], arguments, count, result);
  free(arguments);
  return status;
}

static ced_status evaluate(process* p) {
  ced_set_single_use(p->rt);
  CED_TRY(ced_load(p->rt, p->module));
  CED_TRY(push_arguments(p));
  ced_word result = 0;
  p->started = nanoseconds_now();
  CED_TRY(apply_entry(p, &result));
  if (p->signature.mode == CED_MODE_ACTION) {
    return ced_perform(p->rt, result, (ced_world){p->words, &p->output, &p->exit_status});
  }
  const size_t type = p->signature.result.type;
  if (p->signature.mode == CED_MODE_BYTES) {
    return ced_write_bytes(p->rt, &p->signature, type, result, &p->output, &p->not_a_byte);
  }
  CED_TRY(ced_print_value(p->rt, &p->signature, type, result, &p->output));
  ced_sink_put(&p->output, '\n');
  return CED_OK;
}

static int conclude(process* p, ced_status status) {
  // Half a value would only mislead, while the bytes of a stream are each right.
  if (status == CED_OK || p->signature.mode != CED_MODE_TEXT) ced_sink_flush(&p->output);
  if (p->output.error == EPIPE) return p->exit_status;
  if (p->output.error != 0 || p->input.error != 0) {
    fprintf(stderr, "%s: cannot %s: %s\n", p->program,
            p->output.error != 0 ? "write the output" : "read the input",
            strerror(p->output.error != 0 ? p->output.error : p->input.error));
    return EXIT_WRONG_CALL;
  }
  if (status == CED_OK) return p->exit_status;
  if (status == CED_BAD_ARGUMENT) return EXIT_WRONG_CALL;
  if (p->not_a_byte < 0) {
    fprintf(stderr, "%s: the result holds a large number, which is not a byte\n", p->program);
    return EXIT_EXHAUSTED;
  }
  if (p->not_a_byte != 0) {
    fprintf(stderr, "%s: the result holds %lld, which is not a byte\n", p->program, p->not_a_byte);
    return EXIT_EXHAUSTED;
  }
  fprintf(stderr, "%s: %s%s\n", p->program, ced_status_message(status),
          status == CED_OUT_OF_MEMORY    ? " (CEDC_HEAP_LIMIT sets the limit)"
          : status == CED_STACK_OVERFLOW ? " (CEDC_STACK_LIMIT sets the limit)"
                                         : "");
  return EXIT_EXHAUSTED;
}

static void print_stats(const ced_runtime* rt, uint64_t run_nanoseconds) {
  const char* wanted = getenv("CEDC_STATS");
  if (wanted == NULL || strcmp(wanted, "1") != 0) return;
  const ced_stats stats = ced_runtime_stats(rt);
#define PRINT_STAT(name) fprintf(stderr, #name "=%" PRIu64 "\n", stats.name)
  PRINT_STAT(allocated_bytes);
  PRINT_STAT(copied_bytes);
  PRINT_STAT(minor_collections);
  PRINT_STAT(major_collections);
  PRINT_STAT(collection_nanoseconds);
  PRINT_STAT(scanned_stack_bytes);
  PRINT_STAT(peak_live_bytes);
  PRINT_STAT(peak_old_bytes);
#undef PRINT_STAT
  fprintf(stderr, "run_nanoseconds=%" PRIu64 "\n", run_nanoseconds);
}

static int run(process* p, size_t given) {
  if (p->signature.mode == CED_MODE_ACTION) given = 0;  // Its words are its own affair.
  if (given == 1 && strcmp(p->words[0], "--help") == 0) {
    ced_print_usage(stdout, p->program, &p->signature);
    return EXIT_SUCCESS;
  }
  const size_t wanted = p->signature.mode == CED_MODE_BYTES ? 0 : p->signature.argument_count;
  if (given != wanted) {
    fprintf(stderr, "%s: expected %zu argument%s, but got %zu\n", p->program, wanted,
            wanted == 1 ? "" : "s", given);
    ced_print_usage(stderr, p->program, &p->signature);
    return EXIT_WRONG_CALL;
  }
  ced_options options = {0};
  if (!read_size(p->program, "CEDC_HEAP_LIMIT", &options.heap_limit) ||
      !read_size(p->program, "CEDC_STACK_LIMIT", &options.stack_limit)) {
    return EXIT_WRONG_CALL;
  }
  ced_choose_limits(&options, true);
  p->rt = ced_runtime_new(&options);
  if (p->rt == NULL) return conclude(p, CED_OUT_OF_MEMORY);
  const ced_status status = evaluate(p);
  const uint64_t run_nanoseconds = p->started == 0 ? 0 : nanoseconds_now() - p->started;
  const int exit_status = conclude(p, status);
  print_stats(p->rt, run_nanoseconds);
  return exit_status;
}

int ced_main(int argc, char** argv, const ced_module* module) {
  // Static because of its buffers. The runtime is left for the process's end to free.
  static process p;
  p.program = argc > 0 ? argv[0] : "program";
  p.words = argv + (argc > 0);
  p.module = module;
  p.output.descriptor = STDOUT_FILENO;
  // Both then show as a failed write.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  const int exit_status = ced_signature_load(&p.signature, module->data)
                              ? run(&p, argc > 0 ? (size_t)argc - 1 : 0)
                              : conclude(&p, CED_OUT_OF_MEMORY);
  ced_signature_free(&p.signature);
  return exit_status;
}
