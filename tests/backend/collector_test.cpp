// The collector's promises, shown by what it counts: work in proportion to the live data, bounded
// space, and a runtime that survives running out of it.
#include <sys/resource.h>

#include <array>
#include <fstream>
#include <utility>

#include "tests/backend/machine.h"

namespace cedc {
namespace {

ced_stats stats_of(const std::string& name, const std::vector<int64_t>& arguments) {
  TestMachine machine;
  machine.call(name, arguments);
  return machine.stats();
}

// With a collection at each step of the recursion. The optimisations would make `append` a loop.
TEST(Collector, TenTimesTheDepthIsAboutTenTimesTheWork) {
  const auto work = [](int64_t depth) {
    TestMachine machine({.stress = true}, plain_module);
    machine.call("appended_sum", {depth});
    return machine.stats().scanned_stack_bytes + machine.stats().copied_bytes;
  };
  EXPECT_LT(work(200000), 15 * work(20000));
}

TEST(Collector, CopyingIsInProportionToTheLiveData) {
  for (const int64_t length : {50000, 500000, 5000000}) {
    const size_t live = length * 3 * sizeof(ced_word);
    EXPECT_LT(stats_of("summed_twice", {length}).copied_bytes, 3 * live);
  }
}

TEST(Collector, TheOldGenerationStaysWithinTwiceTheLiveData) {
  const ced_stats stats = stats_of("keep_and_churn", {21, 30});
  EXPECT_GT(stats.major_collections, 1);
  EXPECT_LE(stats.peak_old_bytes, 2 * stats.peak_live_bytes);
}

// The short-lived trees outlast the nursery of this heap, so major collections keep coming.
TEST(Collector, MostMajorCollectionsSpareWhatLivesLong) {
  TestMachine with({.heap_limit = 16 * kMiB});
  with.call("keep_and_churn", {17, 300});
  TestMachine without({.heap_limit = 16 * kMiB});
  without.call("churn", {300, 15, 0});
  const size_t kept = (size_t{1} << 17) * 4 * sizeof(ced_word);
  EXPECT_GT(with.stats().major_collections, 16);
  EXPECT_LT(with.stats().copied_bytes,
            without.stats().copied_bytes + with.stats().major_collections * kept / 2);
}

// The marker leaves an element waiting for each link of this list, far more than its stack holds.
TEST(Collector, AListThatLeansLeftSurvivesWhole) {
  constexpr int64_t kLength = 200000;
  const TestMachine machine;
  ced_runtime* rt = machine.runtime();
  ASSERT_EQ(ced_push(rt, ced_immediate(0)), CED_OK);
  for (int64_t i = 0; i < kLength; ++i) {
    std::array<ced_word, 2> link = {0, ced_immediate(i)};
    ASSERT_EQ(ced_construct(rt, 1, 0, &link[1], 1, &link[1]), CED_OK);
    link[0] = ced_pop(rt);
    ASSERT_EQ(ced_construct(rt, 1, 0, link.data(), 2, link.data()), CED_OK);
    ASSERT_EQ(ced_push(rt, link[0]), CED_OK);
  }
  ASSERT_EQ(ced_runtime_collect(rt), CED_OK);
  EXPECT_EQ(machine.stats().peak_live_bytes, kLength * 5 * sizeof(ced_word));
  int64_t sum = 0;
  for (ced_word link = ced_pop(rt); !ced_is_immediate(link); link = ced_field(link, 0))
    sum += ced_immediate_value(ced_field(ced_field(link, 1), 0));
  EXPECT_EQ(sum, sum_below(kLength));
}

TEST(Collector, StressMovesOldObjectsToo) {
  const TestMachine machine({.stress = true});
  ced_runtime* rt = machine.runtime();
  ced_word box = ced_immediate(7);
  ASSERT_EQ(ced_construct(rt, 1, 0, &box, 1, &box), CED_OK);
  ASSERT_EQ(ced_push(rt, box), CED_OK);
  for (int i = 0; i < 4; ++i) {
    ASSERT_EQ(ced_runtime_collect(rt), CED_OK);
    EXPECT_NE(std::exchange(box, ced_peek(rt, 0)), ced_peek(rt, 0));
    EXPECT_EQ(ced_field(box, 0), ced_immediate(7));
  }
}

TEST(Collector, AStreamIsConsumedInConstantSpace) {
  for (const ced_module* module : kModules) {
    TestMachine machine({.heap_limit = 4 * kMiB}, *module);
    EXPECT_EQ(machine.call("stream_sum", {500000}), sum_below(500000));
    EXPECT_LT(machine.stats().copied_bytes, machine.stats().allocated_bytes / 100);
  }
}

TEST(Collector, StressCollectsAtEveryAllocation) {
  TestMachine machine({.stress = true}, plain_module);
  machine.call("deep_sum", {500});
  EXPECT_EQ(machine.stats().minor_collections + machine.stats().major_collections, 500);
}

TEST(Limits, TwoThirdsOfTheHeapCanBeLive) {
  constexpr size_t kLimit = 36 * kMiB;
  constexpr int64_t kLength = kLimit / 3 * 2 / (3 * sizeof(ced_word));
  TestMachine machine({.heap_limit = kLimit});
  EXPECT_EQ(machine.call("summed_twice", {kLength}), 2 * sum_below(kLength));
  EXPECT_LT(machine.stats().peak_old_bytes, kLimit);
}

TEST(Limits, TheRuntimeWorksAfterTheHeapRanOut) {
  for (const ced_module* module : kModules) {
    TestMachine machine({.heap_limit = 8 * kMiB}, *module);
    EXPECT_EQ(machine.try_call("summed_twice", {1000000}), CED_OUT_OF_MEMORY);
    EXPECT_EQ(machine.call("summed_twice", {50000}), 2 * sum_below(50000));
  }
}

TEST(Limits, TheRuntimeWorksAfterTheStackRanOut) {
  for (const ced_module* module : kModules) {
    TestMachine machine({.stack_limit = kMiB}, *module);
    EXPECT_EQ(machine.try_call("shared", {1000000}), CED_STACK_OVERFLOW);
    EXPECT_EQ(machine.call("shared", {1000}), 1);
  }
}

// The depths step through every point at which the stack can run out inside the constant's thunk.
TEST(Limits, AThunkThatWasCutShortRunsAgain) {
  TestMachine machine({.stack_limit = kMiB, .stress = true});
  int failures = 0;
  int64_t depth = 140000;
  for (; machine.try_call("pending_after", {depth}) == CED_STACK_OVERFLOW; depth -= 250) ++failures;
  EXPECT_GT(failures, 0);
  EXPECT_EQ(machine.call("pending_after", {depth}), 500);
}

TEST(Limits, AModuleOfAnotherAbiIsRefused) {
  ced_module other = optimized_module;
  ++other.abi_version;
  EXPECT_EQ(ced_load(TestMachine().runtime(), &other), CED_ABI_MISMATCH);
}

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
// Leaves too little address space for the nursery's window to be cut out of one mapping.
[[noreturn]] void run_in_tight_address_space() {
  size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlimit limit = {pages * 4096 + 48 * kMiB, RLIM_INFINITY};
  setrlimit(RLIMIT_AS, &limit);
  TestMachine machine({.stack_limit = kMiB});
  const bool as_promised = machine.try_call("summed_twice", {100000000}) == CED_OUT_OF_MEMORY &&
                           machine.call("summed_twice", {1000}) == 2 * sum_below(1000);
  _exit(as_promised ? 0 : 1);
}

TEST(LimitsDeathTest, AddressSpaceRunsOutAsTheHeapDoes) {
  EXPECT_EXIT(run_in_tight_address_space(), testing::ExitedWithCode(0), "");
}
#endif

}  // namespace
}  // namespace cedc
