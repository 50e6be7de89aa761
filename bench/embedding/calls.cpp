// What it costs C to call an exported function, beside a plain call of a C function.
#include <benchmark/benchmark.h>

#include "runtime/cedc.h"

// As trivial.h has them. That header exists only after a build, and lint comes before one.
extern "C" {
struct trivial_List;
struct trivial_Nat_to_Nat;
uint64_t plain_next(uint64_t n);
ced_status trivial_next(ced_runtime* rt, uint64_t n, uint64_t* result);
ced_status trivial_first(ced_runtime* rt, const trivial_List* list, uint64_t* result);
ced_status trivial_same(ced_runtime* rt, const trivial_List* list, trivial_List** result);
ced_status trivial_List_from_array(ced_runtime* rt, const uint64_t* items, size_t length,
                                   trivial_List** result);
ced_status trivial_once(ced_runtime* rt, const trivial_Nat_to_Nat* f, uint64_t n, uint64_t* result);
ced_status trivial_Nat_to_Nat_from_function(
    ced_runtime* rt, ced_status (*callback)(ced_runtime*, void*, uint64_t, uint64_t*),
    void* context, void (*release)(void*), trivial_Nat_to_Nat** result);
}

namespace {

void plain_call(benchmark::State& state) {
  for ([[maybe_unused]] auto step : state) benchmark::DoNotOptimize(plain_next(41));
}

template <class Call>
void measure(benchmark::State& state, Call call) {
  ced_runtime* rt = ced_runtime_new(nullptr);
  const uint64_t item = 41;
  trivial_List* list = nullptr;
  int failures = trivial_List_from_array(rt, &item, 1, &list);
  for ([[maybe_unused]] auto step : state) failures |= call(rt, list);
  if (failures != 0) state.SkipWithError("a call failed");
  ced_runtime_free(rt);
}

void number_to_number(benchmark::State& state) {
  uint64_t result = 0;
  measure(state, [&](ced_runtime* rt, trivial_List*) { return trivial_next(rt, 41, &result); });
}

void handle_to_number(benchmark::State& state) {
  uint64_t result = 0;
  measure(state,
          [&](ced_runtime* rt, trivial_List* list) { return trivial_first(rt, list, &result); });
}

void handle_to_handle_and_release(benchmark::State& state) {
  measure(state, [](ced_runtime* rt, trivial_List* list) {
    trivial_List* result = nullptr;
    const ced_status status = trivial_same(rt, list, &result);
    ced_release(result);
    return status;
  });
}

void number_through_callback(benchmark::State& state) {
  const auto next = [](ced_runtime*, void*, uint64_t n, uint64_t* result) {
    *result = n + 1;
    return CED_OK;
  };
  trivial_Nat_to_Nat* f = nullptr;
  uint64_t result = 0;
  measure(state, [&](ced_runtime* rt, trivial_List*) {
    if (f == nullptr) trivial_Nat_to_Nat_from_function(rt, next, nullptr, nullptr, &f);
    return trivial_once(rt, f, 41, &result);
  });
}

BENCHMARK(plain_call);
BENCHMARK(number_to_number);
BENCHMARK(handle_to_number);
BENCHMARK(handle_to_handle_and_release);
BENCHMARK(number_through_callback);

}  // namespace
