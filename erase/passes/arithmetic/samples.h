// Runs of a function on small numbers, and the fitting of formulas to them.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <vector>

#include "erase/passes/arithmetic/budgets.h"
#include "erase/passes/arithmetic/formula.h"

namespace cedc::ir {

using SampleSet = std::bitset<kSamples>;

// A formula, with its value in each sample.
struct Column {
  // In place of a value that is too large.
  static constexpr int64_t kTooLarge = INT64_MIN;

  Formula formula;
  std::array<int64_t, kSamples> values{};

  static Column constant(int64_t value);
  static Column operation(Op op, const Column& a, const Column& b);
  // Leaves out an addend of zero.
  static Column sum(const Column& a, const Column& b);
};

template <class Test>
SampleSet samples_where(Test test) {
  SampleSet set;
  for (size_t i = 0; i < kSamples; ++i) set[i] = test(i);
  return set;
}

struct Samples {
  std::vector<bool> counts_down;  // For each parameter.
  std::vector<Column> params;     // As counts.
  Column results;                 // As immediates.
};

// Nothing if the function is stuck or too slow, whichever way its parameters count.
std::optional<Samples> take_samples(Global& function);

// The sum of whole multiples of `terms` that gives `target` on the subset, if there is one.
std::optional<Formula> fit(std::span<const Column* const> terms, const Column& target,
                           const SampleSet& subset);

}  // namespace cedc::ir
