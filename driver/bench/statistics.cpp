// The fit weighs errors relative to each value, or the largest size would decide alone. Its
// constant term keeps a fixed cost at small sizes from flattening the exponent.
#include "driver/bench/statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace cedc::driver::bench {
namespace {

constexpr double kNoise = 0.15;  // The relative error that a good fit may leave.
constexpr int kStepsPerDegree = 20;
constexpr int kLargestDegree = 12;
constexpr int kLargestUsualDegree = 3;
// Caches slow a large run by enough to add this much to an exponent.
constexpr double kRounding = 0.25;
// Data that outgrows the caches and the nursery can add this much, where a count shows no more
// work.
constexpr double kBend = 0.75;

// A count of bytes may be zero, and an error relative to zero means nothing.
double positive(const Sample& sample) { return std::max(sample.value, 1.0); }

template <typename Model>
double relative_error(std::span<const Sample> samples, const Model& model) {
  double sum = 0;
  for (const Sample& sample : samples)
    sum += std::pow(std::log(model(sample.size) / positive(sample)), 2);
  return std::sqrt(sum / static_cast<double>(samples.size()));
}

// The error of the best a + b·n^k with neither coefficient negative.
double power_error(std::span<const Sample> samples, double exponent) {
  const double largest = std::ranges::max(samples, {}, &Sample::size).size;
  const auto power = [&](double size) { return std::pow(size / largest, exponent); };
  // The normal equations of a·u + b·v = 1, where u and v are the two terms over the value.
  double uu = 0;
  double uv = 0;
  double vv = 0;
  double u_sum = 0;
  double v_sum = 0;
  for (const Sample& sample : samples) {
    const double u = 1 / positive(sample);
    const double v = power(sample.size) * u;
    uu += u * u;
    uv += u * v;
    vv += v * v;
    u_sum += u;
    v_sum += v;
  }
  const double determinant = (uu * vv) - (uv * uv);
  // With two samples, a constant term would let every large exponent fit.
  const bool has_constant = samples.size() > 2 && exponent > 0 && determinant > 0;
  double a = has_constant ? ((u_sum * vv) - (v_sum * uv)) / determinant : 0;
  double b = has_constant ? ((v_sum * uu) - (u_sum * uv)) / determinant : 0;
  if (a <= 0 || b <= 0) {
    a = 0;
    b = v_sum / vv;
  }
  return relative_error(samples, [&](double size) { return a + (b * power(size)); });
}

// The error of the best b·c^n.
double exponential_error(std::span<const Sample> samples) {
  const auto count = static_cast<double>(samples.size());
  double mean_size = 0;
  double mean_log = 0;
  for (const Sample& sample : samples) {
    mean_size += sample.size / count;
    mean_log += std::log(positive(sample)) / count;
  }
  double covariance = 0;
  double variance = 0;
  for (const Sample& sample : samples) {
    covariance += (sample.size - mean_size) * (std::log(positive(sample)) - mean_log);
    variance += std::pow(sample.size - mean_size, 2);
  }
  return relative_error(samples, [&](double size) {
    return std::exp(mean_log + (covariance / variance * (size - mean_size)));
  });
}

// The multiple of 1 / `steps` up to `degree` that fits best.
double best_exponent(std::span<const Sample> samples, int degree, int steps) {
  double best = 0;
  for (int step = 1; step <= degree * steps; ++step) {
    const double exponent = static_cast<double>(step) / steps;
    if (power_error(samples, exponent) < power_error(samples, best)) best = exponent;
  }
  return best;
}

// A machine's noise alone can double a short time, so less than that over a wide range is no
// growth.
bool is_level(std::span<const Sample> samples) {
  const auto [smallest, largest] = std::ranges::minmax(samples, {}, &Sample::size);
  const double rise = positive(largest) / positive(smallest);
  return rise < std::min(2.0, std::pow(largest.size / smallest.size, kRounding));
}

}  // namespace

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

double spread(std::span<const double> values) {
  std::vector<double> distances(values.begin(), values.end());
  const double centre = median(distances);
  for (double& distance : distances) distance = std::abs(distance - centre);
  return centre > 0 ? median(distances) / centre : 0;
}

std::string Growth::text() const {
  if (exponential) return "O(c^n)";
  if (exponent == 0) return "O(1)";
  if (exponent == 1) return "O(n)";
  return fmt::format("O(n^{:.2g})", exponent);
}

std::optional<Growth> fit_growth(std::span<const Sample> samples) {
  if (samples.size() < 2) return std::nullopt;
  if (is_level(samples)) return Growth{};
  const double whole = best_exponent(samples, kLargestUsualDegree, 1);
  if (power_error(samples, whole) <= kNoise) return Growth{whole};
  const double exponent = best_exponent(samples, kLargestDegree, kStepsPerDegree);
  const bool exponential =
      samples.size() > 2 && exponent > kLargestUsualDegree + kRounding &&
      exponential_error(samples) <= std::max(kNoise, power_error(samples, exponent));
  const double rounded = std::round(exponent);
  return Growth{rounded > 0 && std::abs(exponent - rounded) <= kRounding ? rounded : exponent,
                exponential};
}

std::optional<Growth> unbent(std::optional<Growth> time, std::optional<Growth> count) {
  const bool compares = time && count && !time->exponential && count->exponent >= 1;
  return compares && time->exponent > count->exponent && time->exponent < count->exponent + kBend
             ? count
             : time;
}

}  // namespace cedc::driver::bench
