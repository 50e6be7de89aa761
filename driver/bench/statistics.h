// What is made of repeated measurements: their centre, their spread, and their growth with size.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cedc::driver::bench {

// `values` must not be empty.
double median(std::vector<double> values);

// The median distance from the median, as a fraction of it. One slow run does not move it.
double spread(std::span<const double> values);

struct Sample {
  double size;  // At least 1.
  double value;
};

struct Growth {
  double exponent = 0;  // Of the size.
  bool exponential = false;

  // Such as `O(1)`, `O(n^2)` or `O(c^n)`.
  std::string text() const;
};

// Fits a + b·n^k to samples of distinct sizes. Nothing if there are fewer than two.
std::optional<Growth> fit_growth(std::span<const Sample> samples);

// The growth of a count, if that of the time is above it by no more than the caches explain.
// Otherwise that of the time.
std::optional<Growth> unbent(std::optional<Growth> time, std::optional<Growth> count);

}  // namespace cedc::driver::bench
