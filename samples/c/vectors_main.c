/* Appends two vectors with the code for lists, and shows that a conversion copies nothing. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "vectors.h"

static void check(ced_status status) {
  if (status == CED_OK) return;
  fprintf(stderr, "vectors: %s\n", ced_status_message(status));
  exit(EXIT_FAILURE);
}

int main(void) {
  static const uint64_t front[] = {1, 2, 3};
  static const uint64_t back[] = {4, 5};
  ced_runtime* rt = ced_runtime_new(NULL);
  if (rt == NULL) check(CED_OUT_OF_MEMORY);

  vectors_Vec* xs = NULL;
  vectors_Vec* ys = NULL;
  vectors_Vec* both = NULL;
  check(vectors_Vec_from_array(rt, front, 3, &xs));
  check(vectors_Vec_from_array(rt, back, 2, &ys));
  check(vectors_append(rt, xs, ys, &both));

  uint64_t items[5];
  size_t length = 0;
  check(vectors_Vec_to_array(rt, both, items, 5, &length));
  for (size_t i = 0; i < length; i++)
    printf("%" PRIu64 "%c", items[i], i + 1 < length ? ' ' : '\n');

  /* `head` asks for a vector that is not empty, which here is ours to make sure of. */
  uint64_t first = 0;
  check(vectors_head(rt, both, &first));
  printf("head: %" PRIu64 "\n", first);

  vectors_List* list = NULL;
  check(vectors_to_list(rt, both, &list));
  printf("as a list: %s\n", ced_same_object(both, list) ? "the same object" : "a copy");

  ced_runtime_free(rt); /* And with it every handle. */
  return EXIT_SUCCESS;
}
