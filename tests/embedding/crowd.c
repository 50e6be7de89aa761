/* Eight runtimes in one process: `crowd defaults` has them all at once, beside a large block of its
 * own, and `crowd threads` gives each a thread and a stack that lies close to the thread's. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sort.h"

enum { kRuntimes = 8, kMostItems = 20000 };

static bool sorts(ced_runtime* rt, size_t count) {
  uint64_t* items = calloc(count, sizeof *items);
  sort_List* list = NULL;
  size_t length = 0;
  if (items == NULL) return false;
  for (size_t i = 0; i < count; i++) items[i] = count - i;
  const bool is_sorted = sort_List_from_array(rt, items, count, &list) == CED_OK &&
                         sort_sort(rt, list, &list) == CED_OK &&
                         sort_List_to_array(rt, list, items, count, &length) == CED_OK &&
                         length == count && items[0] == 1;
  free(items);
  return is_sorted;
}

static void* work(void* result) {
  ced_runtime* rt = ced_runtime_new(&(ced_options){.stack_limit = 256 << 10});
  *(bool*)result = sorts(rt, 10);
  ced_runtime_free(rt);
  return NULL;
}

static void in_threads(bool* results) {
  pthread_t threads[kRuntimes];
  for (int i = 0; i < kRuntimes; i++) pthread_create(&threads[i], NULL, work, &results[i]);
  for (int i = 0; i < kRuntimes; i++) pthread_join(threads[i], NULL);
}

static void with_defaults(bool* results) {
  ced_runtime* runtimes[kRuntimes];
  for (int i = 0; i < kRuntimes; i++) runtimes[i] = ced_runtime_new(NULL);
  void* volatile own = malloc(128 << 20);
  for (int i = 0; i < kRuntimes; i++) results[i] = own != NULL && sorts(runtimes[i], kMostItems);
  for (int i = 0; i < kRuntimes; i++) ced_runtime_free(runtimes[i]);
  free(own);
}

int main(int argc, char** argv) {
  bool results[kRuntimes] = {false};
  int count = 0;
  (argc > 1 && strcmp(argv[1], "threads") == 0 ? in_threads : with_defaults)(results);
  for (int i = 0; i < kRuntimes; i++) count += results[i];
  printf("%d runtimes sorted\n", count);
  return 0;
}
