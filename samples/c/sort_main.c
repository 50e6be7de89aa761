/* Sorts the numbers on the command line with the merge sort that sort.ced proves right. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "sort.h"

static ced_status sort_array(ced_runtime* rt, uint64_t* numbers, size_t count) {
  sort_List* given = NULL;
  sort_List* sorted = NULL;
  ced_status status = sort_List_from_array(rt, numbers, count, &given);
  if (status == CED_OK) status = sort_sort(rt, given, &sorted);
  ced_release(given);
  if (status == CED_OK) status = sort_List_to_array(rt, sorted, numbers, count, &count);
  ced_release(sorted);
  return status;
}

static bool read_number(const char* text, uint64_t* number) {
  char* end = NULL;
  errno = 0;
  *number = strtoull(text, &end, 10);
  if (*text >= '0' && *text <= '9' && *end == '\0' && errno == 0) return true;
  fprintf(stderr, "sort: %s is not a number from 0 to %" PRIu64 "\n", text, UINT64_MAX);
  return false;
}

int main(int argc, char** argv) {
  const size_t count = (size_t)argc - 1;
  uint64_t* numbers = calloc(count + 1, sizeof *numbers);
  ced_runtime* rt = ced_runtime_new(NULL);
  ced_status status = numbers != NULL && rt != NULL ? CED_OK : CED_OUT_OF_MEMORY;
  for (size_t i = 0; i < count && status == CED_OK; i++) {
    if (!read_number(argv[i + 1], &numbers[i])) status = CED_BAD_ARGUMENT;
  }
  if (status == CED_OK) status = sort_array(rt, numbers, count);
  for (size_t i = 0; i < count && status == CED_OK; i++) {
    printf("%" PRIu64 "%c", numbers[i], i + 1 < count ? ' ' : '\n');
  }
  if (status != CED_OK && status != CED_BAD_ARGUMENT) {
    fprintf(stderr, "sort: %s\n", ced_status_message(status));
  }
  ced_runtime_free(rt);
  free(numbers);
  return status == CED_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
