// The verified sort of samples/c beside qsort, on the same random numbers, from an array and back.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <vector>

#include "runtime/cedc.h"

// As sort.h has them. That header exists only after a build, and lint comes before one.
extern "C" {
struct sort_List;
struct sort_Nat_to_Nat;
ced_status sort_sort(ced_runtime* rt, const sort_List* list, sort_List** result);
ced_status sort_sortFrom(ced_runtime* rt, const sort_Nat_to_Nat* item, uint64_t count,
                         sort_List** result);
ced_status sort_List_from_array(ced_runtime* rt, const uint64_t* items, size_t length,
                                sort_List** result);
ced_status sort_List_to_array(ced_runtime* rt, const sort_List* list, uint64_t* items,
                              size_t capacity, size_t* length);
ced_status sort_Nat_to_Nat_from_function(
    ced_runtime* rt, ced_status (*callback)(ced_runtime*, void*, uint64_t, uint64_t*),
    void* context, void (*release)(void*), sort_Nat_to_Nat** result);
}

namespace {

using Numbers = std::vector<uint64_t>;

constexpr size_t kCount = 10'000'000;

template <class Sort>
void measure_sort(benchmark::State& state, Sort sort) {
  Numbers numbers(kCount);
  for ([[maybe_unused]] auto step : state) {
    state.PauseTiming();
    std::ranges::generate(numbers, std::mt19937());  // NOLINT(cert-msc*): the same for each sort.
    state.ResumeTiming();
    sort(numbers);
  }
  if (!std::ranges::is_sorted(numbers)) state.SkipWithError("the numbers are not in order");
}

void by_qsort(benchmark::State& state) {
  measure_sort(state, [](Numbers& numbers) {
    std::qsort(numbers.data(), numbers.size(), sizeof(uint64_t), [](const void* a, const void* b) {
      const uint64_t first = *static_cast<const uint64_t*>(a);
      const uint64_t second = *static_cast<const uint64_t*>(b);
      return static_cast<int>(first > second) - static_cast<int>(first < second);
    });
  });
}

sort_List* from_list(ced_runtime* rt, Numbers& numbers) {
  sort_List* given = nullptr;
  sort_List* sorted = nullptr;
  if (sort_List_from_array(rt, numbers.data(), numbers.size(), &given) == CED_OK)
    sort_sort(rt, given, &sorted);
  ced_release(given);
  return sorted;
}

sort_List* from_callback(ced_runtime* rt, Numbers& numbers) {
  const auto read = [](ced_runtime*, void* array, uint64_t index, uint64_t* result) {
    *result = static_cast<uint64_t*>(array)[index];
    return CED_OK;
  };
  sort_Nat_to_Nat* item = nullptr;
  sort_List* sorted = nullptr;
  if (sort_Nat_to_Nat_from_function(rt, read, numbers.data(), nullptr, &item) == CED_OK)
    sort_sortFrom(rt, item, numbers.size(), &sorted);
  return sorted;
}

// A call that fails leaves the numbers out of order.
void by_sample(benchmark::State& state, decltype(&from_list) sort) {
  measure_sort(state, [&](Numbers& numbers) {
    ced_runtime* rt = ced_runtime_new(nullptr);
    size_t length = 0;
    sort_List_to_array(rt, sort(rt, numbers), numbers.data(), numbers.size(), &length);
    ced_runtime_free(rt);
  });
}

BENCHMARK(by_qsort)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(by_sample, list, from_list)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(by_sample, callback, from_callback)->Unit(benchmark::kMillisecond);

}  // namespace
