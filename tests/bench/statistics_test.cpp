// The fit of growth, on made-up measurements, since real times would make a test depend on its
// machine.
#include "driver/bench/statistics.h"

#include <gtest/gtest.h>

#include "driver/bench/results.h"

namespace cedc::driver::bench {
namespace {

std::string fitted(const std::vector<Sample>& samples) {
  const std::optional<Growth> growth = fit_growth(samples);
  return growth ? growth->text() : "none";
}

TEST(Statistics, OneSlowRunMovesNeitherMedianNorSpread) {
  const std::vector<double> runs = {102, 98, 100, 101, 9000};
  EXPECT_EQ(median(runs), 101);
  EXPECT_DOUBLE_EQ(spread(runs), 1.0 / 101);
  EXPECT_EQ(median({4, 1, 2, 3}), 2.5);
}

TEST(Growth, NeedsTwoSizes) {
  EXPECT_EQ(fitted({{10, 5}}), "none");
  EXPECT_EQ(fitted({{10, 100}, {1000, 10'000}}), "O(n)");
  EXPECT_EQ(fitted({{10, 100}, {20, 400}}), "O(n^2)");
}

TEST(Growth, NoiseAndZeroAreConstant) {
  EXPECT_EQ(fitted({{10, 50}, {1000, 44}, {100'000, 71}}), "O(1)");
  EXPECT_EQ(fitted({{10, 0}, {1000, 0}, {100'000, 0}}), "O(1)");
}

TEST(Growth, AFixedCostDoesNotHideTheExponent) {
  EXPECT_EQ(fitted({{10, 20'010}, {1000, 21'000}, {100'000, 120'000}}), "O(n)");
  EXPECT_EQ(fitted({{10, 20'100}, {100, 30'000}, {1000, 1'020'000}}), "O(n^2)");
}

TEST(Growth, CachesDoNotChangeTheClass) {
  EXPECT_EQ(fitted({{10, 10}, {1000, 1000}, {100'000, 250'000}}), "O(n)");
}

TEST(Growth, ACountUnbendsTheTimeButHidesNoDegree) {
  EXPECT_EQ(unbent(Growth{1.4}, Growth{1}).value_or(Growth{}).text(), "O(n)");
  EXPECT_EQ(unbent(Growth{2}, Growth{1}).value_or(Growth{}).text(), "O(n^2)");
  EXPECT_EQ(unbent(Growth{0.5}, Growth{0}).value_or(Growth{}).text(), "O(n^0.5)");
}

TEST(Growth, OtherExponentsShow) {
  EXPECT_EQ(fitted({{100, 1000}, {10'000, 1e6}, {1e6, 1e9}}), "O(n^1.5)");
  EXPECT_EQ(fitted({{10, 1e4}, {20, 1.6e5}, {40, 2.56e6}, {80, 4.096e7}}), "O(n^4)");
  EXPECT_EQ(fitted({{10, 1024}, {15, 32'768}, {20, 1'048'576}, {25, 33'554'432}}), "O(c^n)");
}

TEST(Durations, HaveThreeDigitsAndAUnit) {
  EXPECT_EQ(duration_text(12), "12 ns");
  EXPECT_EQ(duration_text(999.7), "1 µs");
  EXPECT_EQ(duration_text(12'345'678), "12.3 ms");
  EXPECT_EQ(duration_text(4e12), "4000 s");
}

}  // namespace
}  // namespace cedc::driver::bench
