/* Gives C functions to calls.ced, from two threads at once. It prints nothing unless a check fails.
 * With an argument it uses sizes that a stressed collector can manage. */
#include "calls.h"

#include <pthread.h>
#include <string.h>
#include <sys/resource.h>

#include "check.h"

typedef struct probe {
  uint64_t calls, releases;
  uint64_t refused; /* An argument to fail on, if not 0. */
  void* held;       /* A handle that the context owns. */
} probe;

static void release(void* context) {
  probe* self = context;
  self->releases++;
  ced_release(self->held);
}

static ced_status triple(ced_runtime* rt, void* context, uint64_t n, uint64_t* result) {
  probe* self = context;
  CHECK(rt != NULL && self->releases == 0);
  self->calls++;
  *result = 3 * n;
  return n != 0 && n == self->refused ? CED_CALLBACK_FAILED : CED_OK;
}

static calls_Nat_to_Nat* tripler(ced_runtime* rt, probe* context) {
  calls_Nat_to_Nat* f = NULL;
  OK(calls_Nat_to_Nat_from_function(rt, triple, context, NULL, &f));
  return f;
}

static calls_List* range(ced_runtime* rt, uint64_t size) {
  calls_List* list = NULL;
  OK(calls_range(rt, size, &list));
  return list;
}

/* Every kind of argument and result. */

static ced_status wide(ced_runtime* rt, void* context, uint64_t a, uint64_t b, uint64_t c,
                       uint64_t d, uint64_t e, uint64_t f, bool g, uint64_t h, uint64_t i,
                       const calls_List* list, bool* result) {
  uint64_t total = 0;
  CHECK(a == 1 && b == 2 && c == 3 && d == 4 && e == 5 && f == 6 && !g && h == 8 && i == 2);
  CHECK(calls_sum(rt, list, &total) == CED_OK && total == 45);
  *result = *(bool*)context;
  return CED_OK;
}

static ced_status apply_to_41(ced_runtime* rt, void* context, const calls_Nat_to_Nat* f,
                              uint64_t* result) {
  (void)context;
  return calls_Nat_to_Nat_apply(rt, f, 41, result);
}

static ced_status plus(ced_runtime* rt, void* context, uint64_t m, uint64_t n, uint64_t* result) {
  (void)context;
  return calls_add(rt, m, n, result);
}

static ced_status three_numbers(ced_runtime* rt, void* context, calls_List** result) {
  (void)context;
  return calls_range(rt, 3, result);
}

static void types(ced_runtime* rt) {
  probe seen = {0};
  uint64_t n = 0;
  CHECK(calls_twice(rt, tripler(rt, &seen), 5, &n) == CED_OK && n == 45 && seen.calls == 2);
  CHECK(calls_Nat_to_Nat_apply(rt, tripler(rt, &seen), 7, &n) == CED_OK && n == 21);
  calls_Numeral_to_Numeral* encoded = NULL;
  OK(calls_Numeral_to_Numeral_from_function(rt, triple, &seen, NULL, &encoded));
  CHECK(calls_again(rt, encoded, 2, &n) == CED_OK && n == 18);
  calls_Down_to_Down* downward = NULL;
  OK(calls_Down_to_Down_from_function(rt, triple, &seen, NULL, &downward));
  CHECK(calls_lower(rt, downward, 2, &n) == CED_OK && n == 10);

  for (int i = 0; i < 2; i++) {
    bool wanted = i == 0, answer = !wanted;
    calls_Wide* many = NULL;
    OK(calls_Wide_from_function(rt, wide, &wanted, NULL, &many));
    CHECK(calls_wide(rt, many, &answer) == CED_OK && answer == wanted);
  }

  calls_Nat_to_Nat_to_Nat_2* higher = NULL;
  OK(calls_Nat_to_Nat_to_Nat_2_from_function(rt, apply_to_41, NULL, NULL, &higher));
  CHECK(calls_withSuccessor(rt, higher, &n) == CED_OK && n == 42);

  calls_Nat_to_Nat_to_Nat* binary = NULL;
  calls_List* list = NULL;
  OK(calls_Nat_to_Nat_to_Nat_from_function(rt, plus, NULL, NULL, &binary));
  OK(calls_partly(rt, binary, 100, range(rt, 4), &list));
  CHECK(calls_sum(rt, list, &n) == CED_OK && n == 406);

  calls_Given* constant = NULL;
  OK(calls_Given_from_function(rt, three_numbers, NULL, NULL, &constant));
  OK(calls_given(rt, constant, &list));
  CHECK(calls_sum(rt, list, &n) == CED_OK && n == 3);
}

static ced_status successor(ced_runtime* rt, void* context, const ced_number* n,
                            ced_number** result) {
  (void)context;
  return calls_large_next(rt, n, result);
}

static void large_numbers(ced_runtime* rt) {
  probe seen = {0};
  uint64_t n = 0;
  CHECK(calls_twice(rt, tripler(rt, &seen), UINT64_MAX / 9, &n) == CED_OK);
  CHECK(n == UINT64_MAX / 9 * 9);

  ced_number *big = NULL, *bigger = NULL;
  calls_Down_to_Down* f = NULL;
  char text[32];
  size_t length = 0;
  OK(ced_number_from_text(rt, "100000000000000000000", &big));
  CHECK(calls_large_twice(rt, tripler(rt, &seen), big, &bigger) == CED_NUMBER_OVERFLOW);
  CHECK(seen.calls == 2);
  OK(calls_large_Down_to_Down_from_function(rt, successor, NULL, NULL, &f));
  OK(calls_large_lower(rt, f, big, &bigger));
  OK(ced_number_to_text(rt, bigger, text, sizeof text, &length));
  CHECK(strcmp(text, "100000000000000000003") == 0);
}

/* Handles in and out. */

/* Gives the argument of the call before, and keeps this one's. */
static ced_status delay(ced_runtime* rt, void* context, const calls_List* list,
                        calls_List** result) {
  probe* self = context;
  *result = self->held;
  self->held = ced_duplicate(list);
  OK(ced_runtime_collect(rt));
  return CED_OK;
}

static ced_status same(ced_runtime* rt, void* context, const calls_List* list,
                       calls_List** result) {
  (void)rt, (void)context;
  *result = ced_duplicate(list);
  return CED_OK;
}

static void handles(ced_runtime* rt) {
  probe seen = {0};
  calls_List_to_List* f = NULL;
  calls_List* list = NULL;
  uint64_t n = 0;
  OK(calls_List_to_List_from_function(rt, delay, &seen, NULL, &f));
  CHECK(calls_through(rt, f, range(rt, 3), &list) == CED_BAD_ARGUMENT); /* It gave NULL. */
  OK(calls_through(rt, f, range(rt, 100), &list));
  CHECK(calls_sum(rt, list, &n) == CED_OK && n == 12);
  CHECK(ced_duplicate(NULL) == NULL);
  CHECK(calls_List_to_List_from_function(rt, NULL, NULL, NULL, &f) == CED_BAD_ARGUMENT);
  CHECK(calls_List_to_List_from_function(rt, same, &seen, release, NULL) == CED_BAD_ARGUMENT);
  CHECK(calls_List_to_List_from_function(NULL, same, &seen, release, &f) == CED_BAD_ARGUMENT);
  OK(ced_runtime_collect(rt));
  CHECK(seen.releases == 0);
}

/* When a callback runs. */

static void only_on_demand(ced_runtime* rt, uint64_t size) {
  probe seen = {0};
  calls_Nat_to_Nat* f = tripler(rt, &seen);
  calls_List* list = NULL;
  uint64_t n = 0;
  OK(calls_map(rt, f, range(rt, size), &list));
  CHECK(calls_length(rt, list, &n) == CED_OK && n == size && seen.calls == 0);
  CHECK(calls_List_cons_0(rt, list, &n) == CED_OK && n == 3 * (size - 1) && seen.calls == 1);
  for (int again = 0; again < 2; again++) {
    CHECK(calls_sum(rt, list, &n) == CED_OK && n == 3 * size * (size - 1) / 2);
    CHECK(seen.calls == size);
  }
  seen.calls = 0;
  CHECK(calls_sumAlternate(rt, f, range(rt, size), &n) == CED_OK && n == 3 * size * size / 4);
  CHECK(seen.calls == size / 2);
}

static void failure(ced_runtime* rt) {
  probe seen = {.refused = 40};
  calls_List* list = NULL;
  uint64_t n = 7;
  OK(calls_map(rt, tripler(rt, &seen), range(rt, 100), &list));
  CHECK(calls_sum(rt, list, &n) == CED_CALLBACK_FAILED && n == 7);
  CHECK(calls_sum(rt, list, &n) == CED_CALLBACK_FAILED);
  seen.refused = 0;
  CHECK(calls_sum(rt, list, &n) == CED_OK && n == 3 * 4950 && seen.calls == 102);
  CHECK(strstr(ced_status_message(CED_CALLBACK_FAILED), "callback") != NULL);
}

/* Calling back in. */

/* The sum of the numbers below n + 1, by way of itself. */
static ced_status triangle(ced_runtime* rt, void* context, uint64_t n, uint64_t* result) {
  probe* self = context;
  *result = 0;
  if (n == 0) return self->refused != 0 ? CED_STUCK : CED_OK;
  const ced_status status = calls_Nat_to_Nat_apply(rt, self->held, n - 1, result);
  *result += n;
  return status;
}

/* Reads the element that is waiting for it, whose second evaluation succeeds. */
static ced_status peek(ced_runtime* rt, void* context, uint64_t n, uint64_t* result) {
  probe* self = context;
  *result = n;
  if (self->calls++ > 0) return CED_OK;
  const ced_status status = calls_List_cons_0(rt, self->held, result);
  if (self->refused != 0) OK(ced_runtime_collect(rt));
  return status;
}

static void nesting(ced_runtime* rt) {
  probe seen = {.refused = 1};
  calls_Nat_to_Nat* f = NULL;
  uint64_t n = 0;
  OK(calls_Nat_to_Nat_from_function(rt, triangle, &seen, NULL, &f));
  seen.held = f;
  CHECK(calls_twice(rt, f, 10, &n) == CED_STUCK);
  seen.refused = 0;
  CHECK(calls_twice(rt, f, 10, &n) == CED_OK && n == 1540);

  for (uint64_t collects = 0; collects < 2; collects++) {
    calls_List* list = NULL;
    OK(calls_Nat_to_Nat_from_function(rt, peek, &seen, NULL, &f));
    OK(calls_map(rt, f, range(rt, 5), &list));
    seen = (probe){.held = list, .refused = collects};
    OK(ced_runtime_collect(rt));
    CHECK(calls_List_cons_0(rt, list, &n) == CED_OK && n == 4);
    OK(ced_runtime_collect(rt));
    CHECK(calls_sum(rt, list, &n) == CED_OK && n == 10);
  }
}

/* Stacks. */

/* At the bottom of a deep recursion: a large frame, and a call that fails for want of stack. */
static ced_status plus_at_depth(ced_runtime* rt, void* context, uint64_t m, uint64_t n,
                                uint64_t* result) {
  probe* self = context;
  if (self->calls++ == 0) {
    volatile char large[1 << 20];
    for (size_t i = 0; i < sizeof large; i++) large[i] = 0x55;
    CHECK(calls_flicker(rt, 1000000000, result) == CED_STACK_OVERFLOW);
  }
  *result = m + n;
  return CED_OK;
}

static ced_status force_tail(ced_runtime* rt, void* context, const calls_List* list,
                             calls_List** result) {
  size_t length = 0;
  const ced_status status = calls_List_to_array(rt, list, NULL, 0, &length);
  return status == CED_OK ? same(rt, context, list, result) : status;
}

static void stacks(void) {
  enum { kDepth = 200000 };
  ced_runtime* rt = ced_runtime_new(&(ced_options){.stack_limit = 128 << 20});
  probe seen = {0};
  calls_Nat_to_Nat_to_Nat* f = NULL;
  uint64_t n = 0;
  OK(calls_Nat_to_Nat_to_Nat_from_function(rt, plus_at_depth, &seen, NULL, &f));
  CHECK(calls_fold(rt, f, range(rt, kDepth), &n) == CED_OK);
  CHECK(n == (uint64_t)kDepth * (kDepth - 1) / 2);

  calls_List_to_List* nests = NULL;
  calls_List* list = NULL;
  OK(calls_List_to_List_from_function(rt, force_tail, NULL, NULL, &nests));
  OK(calls_chain(rt, nests, kDepth, &list));
  CHECK(calls_length(rt, list, &n) == CED_STACK_OVERFLOW);
  OK(calls_chain(rt, nests, 100, &list));
  CHECK(calls_length(rt, list, &n) == CED_OK && n == 100);
  ced_runtime_free(rt);
}

/* Release. */

/* Lets go of its own value, which must outlast the call. */
static ced_status let_go(ced_runtime* rt, void* context, uint64_t n, uint64_t* result) {
  probe* self = context;
  ced_release(self->held);
  self->held = NULL;
  OK(ced_runtime_collect(rt));
  return triple(rt, context, n, result);
}

static void lifetimes(void) {
  enum { kDropped, kCaptured, kOld, kRunning, kOwner, kOwned, kKept, kCount };
  ced_runtime* rt = ced_runtime_new(NULL);
  probe seen[kCount] = {{0}};
  calls_Nat_to_Nat* f[kCount];
  calls_List* list = NULL;
  uint64_t n = 0;
  for (int i = 0; i < kCount; i++) {
    OK(calls_Nat_to_Nat_from_function(rt, i == kRunning ? let_go : triple, &seen[i], release,
                                      &f[i]));
  }
  seen[kOwner].held = f[kOwned];
  seen[kKept].held = range(rt, 3);
  OK(calls_map(rt, f[kCaptured], range(rt, 3), &list));
  ced_release(f[kDropped]);
  ced_release(f[kCaptured]);
  OK(ced_runtime_collect(rt));
  for (int i = 0; i < kCount; i++) CHECK(seen[i].releases == (i == kDropped));

  CHECK(calls_sum(rt, list, &n) == CED_OK && n == 9);
  seen[kRunning].held = f[kRunning];
  CHECK(calls_Nat_to_Nat_apply(rt, f[kRunning], 2, &n) == CED_OK && n == 6);
  ced_release(f[kOld]);
  ced_release(f[kOwner]);
  OK(ced_runtime_collect(rt));
  CHECK(seen[kOwner].releases == 1 && seen[kOwned].releases == 0);
  OK(ced_runtime_collect(rt));
  for (int i = 0; i < kCount; i++) CHECK(seen[i].releases == (i != kKept));
  ced_runtime_free(rt);
  for (int i = 0; i < kCount; i++) CHECK(seen[i].releases == 1);
}

/* Nothing asks for these collections, and they begin both in compiled code and outside it. */
static void churn(uint64_t count) {
  ced_runtime* rt = ced_runtime_new(NULL);
  probe dead = {0}, alive = {0};
  calls_Nat_to_Nat *f = NULL, *kept = NULL;
  uint64_t n = 0;
  OK(calls_Nat_to_Nat_from_function(rt, triple, &alive, release, &kept));
  for (uint64_t i = 0; i < count; i++) {
    OK(calls_Nat_to_Nat_from_function(rt, triple, &dead, release, &f));
    ced_release(f);
    CHECK(calls_twice(rt, kept, 1, &n) == CED_OK && n == 9);
  }
  CHECK(dead.releases > count / 2 && alive.releases == 0);
  ced_runtime_free(rt);
  CHECK(dead.releases == count && alive.releases == 1);
}

static void* use_everything(void* is_brief) {
  ced_runtime* rt = ced_runtime_new(NULL);
  types(rt);
  large_numbers(rt);
  handles(rt);
  only_on_demand(rt, *(bool*)is_brief ? 300 : 1000);
  failure(rt);
  nesting(rt);
  ced_runtime_free(rt);
  lifetimes();
  churn(*(bool*)is_brief ? 300 : 100000);
  if (!*(bool*)is_brief) stacks();
  return NULL;
}

int main(int argc, char** argv) {
  (void)argv;
  bool is_brief = argc > 1;
  pthread_t other;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  /* On stacks of the usual size, callbacks nest more deeply than ThreadSanitizer can follow. */
  const struct rlimit stack = {2 << 20, 2 << 20};
  CHECK(setrlimit(RLIMIT_STACK, &stack) == 0);
  pthread_attr_setstacksize(&attributes, stack.rlim_cur);
  CHECK(pthread_create(&other, &attributes, use_everything, &is_brief) == 0);
  use_everything(&is_brief);
  return pthread_join(other, NULL);
}
