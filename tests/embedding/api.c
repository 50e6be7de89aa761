/* Uses all of the C interface on api.ced, from several threads at once. It prints nothing unless a
 * check fails. With an argument it leaves out the checks that would take too long under stress. */
#include "api.h"

#include <pthread.h>
#include <signal.h>
#include <string.h>

#include "check.h"

static void scalars(ced_runtime* rt) {
  uint64_t n = 0;
  bool b = false;
  CHECK(api_answer(rt, &n) == CED_OK && n == 2);
  CHECK(api_add(rt, 20, 22, &n) == CED_OK && n == 42);
  CHECK(api_further(rt, 6, &n) == CED_OK && n == 7);
  CHECK(api_turn(rt, true, &b) == CED_OK && b);
  CHECK(api_turn(rt, false, &b) == CED_OK && !b);
  CHECK(api_ninth(rt, 1, 2, 3, 4, 5, 6, 7, true, 9, 10, &n) == CED_OK && n == 9);
  CHECK(api_ninth(rt, 1, 2, 3, 4, 5, 6, 7, false, 9, 10, &n) == CED_OK && n == 1);
  CHECK(api_square(rt, 12, &n) == CED_OK && n == 144);
}

static void datatypes(ced_runtime* rt) {
  api_Colour* colour = NULL;
  api_Tree *leaf = NULL, *node = NULL, *part = NULL;
  api_Tree_case which = api_Tree_is_leaf;
  api_Colour_case shade = api_Colour_is_red;
  uint64_t n = 0;
  OK(api_Colour_black(rt, &colour));
  OK(api_Tree_leaf(rt, &leaf));
  OK(api_grow(rt, 3, 1, &part));
  OK(api_Tree_node(rt, colour, leaf, 100, part, &node));
  CHECK(api_total(rt, node, &n) == CED_OK && n == 112);
  CHECK(api_Tree_match(rt, node, &which) == CED_OK && which == api_Tree_is_node);
  CHECK(api_Tree_node_2(rt, node, &n) == CED_OK && n == 100);
  CHECK(api_Tree_node_2(rt, leaf, &n) == CED_BAD_ARGUMENT && n == 100);
  OK(api_Tree_node_0(rt, node, &colour));
  CHECK(api_Colour_match(rt, colour, &shade) == CED_OK && shade == api_Colour_is_black);
  OK(api_Tree_node_3(rt, node, &leaf));
  CHECK(ced_same_object(leaf, part) && !ced_same_object(node, part));
}

static void arrays(ced_runtime* rt) {
  bool truths[3] = {false, true, true};
  api_Stack *stack = NULL, *higher = NULL;
  size_t length = 0;
  OK(api_Stack_from_array(rt, truths, 2, &stack));
  OK(api_pushed(rt, true, stack, &higher));
  CHECK(api_Stack_to_array(rt, higher, NULL, 0, &length) == CED_OK && length == 3);
  truths[2] = false;
  CHECK(api_Stack_to_array(rt, higher, truths, 2, &length) == CED_OK && length == 3);
  CHECK(truths[0] && !truths[1] && !truths[2]);

  api_Tree* trees[2] = {NULL, NULL};
  api_Tree* tree = NULL;
  api_List_Tree* forest = NULL;
  OK(api_grow(rt, 2, 0, &tree));
  OK(api_forest(rt, tree, &forest));
  CHECK(api_List_Tree_to_array(rt, forest, trees, 2, &length) == CED_OK && length == 2);
  CHECK(ced_same_object(trees[0], tree));
}

static void type_variables(ced_runtime* rt) {
  api_A* items[2] = {NULL, NULL};
  api_List_A *list = NULL, *longer = NULL;
  size_t length = 0;
  uint64_t n = 0;
  OK(api_A_from_number(rt, 77, &items[0]));
  OK(api_List_A_from_array(rt, items, 1, &list));
  OK(api_twice(rt, list, &longer));
  CHECK(api_List_A_to_array(rt, longer, items, 2, &length) == CED_OK && length == 2);
  CHECK(api_A_to_number(rt, items[1], &n) == CED_OK && n == 77);
}

static void encodings(ced_runtime* rt) {
  uint64_t numbers[4] = {5, 6, 0, 0};
  api_Church_Nat *list = NULL, *longer = NULL, *inner = NULL;
  api_Church_Church_Nat* nested = NULL;
  size_t length = 0;
  OK(api_Church_Nat_from_array(rt, numbers, 2, &list));
  OK(api_doubled(rt, list, &longer));
  OK(api_single(rt, longer, &nested));
  CHECK(api_Church_Church_Nat_to_array(rt, nested, &inner, 1, &length) == CED_OK && length == 1);
  CHECK(ced_same_object(inner, longer));
  CHECK(api_Church_Nat_to_array(rt, inner, numbers, 4, &length) == CED_OK && length == 4);
  CHECK(numbers[2] == 5 && numbers[3] == 6);
}

static void bytes(ced_runtime* rt) {
  const uint64_t numbers[2] = {255, 256};
  uint64_t wide[6] = {0};
  uint8_t text[7] = "......";
  api_Church_Nat *list = NULL, *longer = NULL;
  size_t length = 0;
  OK(api_Church_Nat_from_bytes(rt, (const uint8_t*)"a\0\xff", 3, &list));
  OK(api_doubled(rt, list, &longer));
  CHECK(api_Church_Nat_to_bytes(rt, longer, text, 5, &length) == CED_OK && length == 6);
  CHECK(memcmp(text,
               "a\0\xff"
               "a\0.",
               7) == 0);
  CHECK(api_Church_Nat_to_array(rt, longer, wide, 6, &length) == CED_OK && wide[5] == 255);
  OK(api_Church_Nat_from_array(rt, numbers, 2, &list));
  CHECK(api_Church_Nat_to_bytes(rt, list, text, 2, &length) == CED_NUMBER_OVERFLOW && length == 6);
  CHECK(api_Church_Nat_from_bytes(rt, NULL, 1, &list) == CED_BAD_ARGUMENT);
  OK(api_Church_Nat_from_bytes(rt, NULL, 0, &list));
  CHECK(api_Church_Nat_to_bytes(rt, list, NULL, 0, &length) == CED_OK && length == 0);

  api_List_Down *downs = NULL, *raised = NULL;
  OK(api_List_Down_from_bytes(rt, (const uint8_t*)"\0HAL", 4, &downs));
  OK(api_allFurther(rt, downs, &raised));
  CHECK(api_List_Down_to_bytes(rt, raised, text, 4, &length) == CED_OK && length == 4);
  CHECK(memcmp(text, "\1IBM", 4) == 0);
}

static void functions(ced_runtime* rt) {
  api_List_Nat_to_Nat* list = NULL;
  api_Nat_to_Nat* function = NULL;
  uint64_t n = 0;
  OK(api_adder(rt, 40, &list));
  OK(api_List_Nat_to_Nat_cons_0(rt, list, &function));
  CHECK(api_Nat_to_Nat_apply(rt, function, 1, &n) == CED_OK && n == 41);
  CHECK(api_onAnswer(rt, function, &n) == CED_OK && n == 42);
}

static void handles_outlive_collections(ced_runtime* rt) {
  enum { kCount = 300 };
  api_Tree* trees[kCount];
  uint64_t n = 0;
  for (int i = 0; i < kCount; i++) {
    OK(api_grow(rt, 2, i, &trees[i]));
    if (i % 3 == 1) ced_release(trees[i - 1]);
  }
  const uint64_t before = ced_runtime_stats(rt).major_collections;
  while (ced_runtime_stats(rt).major_collections < before + 2) {
    api_Tree* garbage = NULL;
    OK(api_grow(rt, 6, 0, &garbage));
    OK(api_total(rt, garbage, &n));
  }
  for (int i = 0; i < kCount; i++) {
    CHECK(i % 3 == 0 || (api_total(rt, trees[i], &n) == CED_OK && n == 3u * i + 1));
  }
}

static void large_numbers(ced_runtime* rt) {
  uint64_t n = 0;
  OK(api_next(rt, CED_NUMBER_MAX, &n));
  CHECK(n == CED_NUMBER_MAX + 1);
  OK(api_further(rt, UINT64_MAX - 1, &n));
  CHECK(n == UINT64_MAX);

  ced_number *given = NULL, *up = NULL, *down = NULL;
  char text[32] = "untouched";
  uint8_t bytes[9] = {0};
  size_t length = 0;
  CHECK(ced_number_from_text(rt, "12a", &given) == CED_BAD_ARGUMENT);
  OK(ced_number_from_text(rt, "18446744073709551615", &given));
  OK(api_large_next(rt, given, &up));
  OK(api_large_further(rt, up, &down));
  OK(ced_number_to_text(rt, down, text, 20, &length));
  CHECK(length == 20 && strcmp(text, "untouched") == 0);
  OK(ced_number_to_text(rt, down, text, sizeof text, &length));
  CHECK(strcmp(text, "18446744073709551617") == 0);
  OK(ced_number_to_bytes(rt, down, bytes, sizeof bytes, &length));
  CHECK(length == 9 && memcmp(bytes, "\1\0\0\0\0\0\0\0\1", 9) == 0);
  OK(ced_number_from_bytes(rt, bytes, 9, &given));
  OK(ced_number_to_text(rt, given, text, sizeof text, &length));
  CHECK(strcmp(text, "18446744073709551617") == 0);
}

static void bad_arguments(ced_runtime* rt) {
  ced_runtime* other = ced_runtime_new(NULL);
  api_Tree* tree = NULL;
  api_List_Tree* forest = NULL;
  uint64_t n = 9;
  CHECK(api_next(NULL, 1, &n) == CED_BAD_ARGUMENT);
  CHECK(api_next(rt, 1, NULL) == CED_BAD_ARGUMENT);
  CHECK(api_next(rt, UINT64_MAX, &n) == CED_NUMBER_OVERFLOW);
  CHECK(api_further(rt, UINT64_MAX, &n) == CED_NUMBER_OVERFLOW);
  CHECK(api_unreachable(rt, &n) == CED_STUCK);
  CHECK(api_total(rt, NULL, &n) == CED_BAD_ARGUMENT);
  OK(api_Tree_leaf(other, &tree));
  CHECK(api_total(rt, tree, &n) == CED_BAD_ARGUMENT);
  CHECK(api_List_Tree_from_array(rt, &tree, 1, &forest) == CED_BAD_ARGUMENT && forest == NULL);
  ced_release(tree);
  CHECK(api_total(other, tree, &n) == CED_BAD_ARGUMENT);
  CHECK(n == 9);
  ced_release(NULL);
  ced_runtime_free(other);
}

static void exhaustion(void) {
  ced_runtime* rt = ced_runtime_new(&(ced_options){.heap_limit = 4 << 20, .stack_limit = 1 << 20});
  uint64_t n = 0;
  for (int round = 0; round < 2; round++) {
    CHECK(api_totalTwice(rt, 22, &n) == CED_OUT_OF_MEMORY);
    CHECK(api_totalTwice(rt, 3, &n) == CED_OK && n == 10);
    CHECK(api_flicker(rt, 100000000, &n) == CED_STACK_OVERFLOW);
    CHECK(api_flicker(rt, 1001, &n) == CED_OK && n == 1000);
  }
  CHECK(strstr(ced_status_message(CED_OUT_OF_MEMORY), "memory") != NULL);
  ced_runtime_free(rt);
}

static void* use_everything(void* is_brief) {
  ced_runtime* rt = ced_runtime_new(NULL);
  scalars(rt);
  datatypes(rt);
  arrays(rt);
  type_variables(rt);
  encodings(rt);
  bytes(rt);
  functions(rt);
  large_numbers(rt);
  bad_arguments(rt);
  handles_outlive_collections(rt);
  ced_runtime_free(rt);
  if (!*(bool*)is_brief) exhaustion();
  return NULL;
}

static void ignore(int number) { (void)number; }

int main(int argc, char** argv) {
  (void)argv;
  bool is_brief = argc > 1;
  static const int signals[] = {SIGSEGV, SIGBUS, SIGPIPE, SIGFPE};
  struct sigaction ours = {.sa_handler = ignore, .sa_flags = SA_RESETHAND};
  for (int i = 0; i < 4; i++) sigaction(signals[i], &ours, NULL);
  pthread_t threads[3];
  for (int i = 0; i < 3; i++)
    CHECK(pthread_create(&threads[i], NULL, use_everything, &is_brief) == 0);
  for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
  for (int i = 0; i < 4; i++) {
    CHECK(sigaction(signals[i], NULL, &ours) == 0 && ours.sa_handler == ignore);
  }
  return 0;
}
