// The samples are the same for every function, so that compiling is deterministic.
#include "erase/passes/arithmetic/samples.h"

#include <algorithm>
#include <cmath>

#include "erase/ir/terms.h"
#include "erase/passes/arithmetic/interpreter.h"

namespace cedc::ir {
namespace {

// Wide ranges tell formulas apart, and narrow ones bring zeros and ties. Powers need the last.
constexpr uint32_t kWideRange = 25;
constexpr uint32_t kNarrowRange = 5;
constexpr uint32_t kRangeForPowers = 8;

struct Integers {
  using Number = int64_t;

  static bool less(int64_t a, int64_t b) { return a < b; }
  static bool equal(int64_t a, int64_t b) { return a == b; }
  static int64_t operate(Op op, int64_t a, int64_t b) {
    const std::optional<int64_t> result = compute(op, a, b);
    if (!result) throw Undecided{};
    return *result;
  }
};

Samples run(Global& function, unsigned counting_down, uint32_t range) {
  Samples samples;
  for (size_t i = 0; i < arity(function); ++i) {
    samples.counts_down.push_back((counting_down >> i & 1) != 0);
    samples.params.push_back({Formula::parameter(i)});
  }
  Integers integers;
  uint32_t seed = 1;
  for (size_t row = 0; row < kSamples; ++row) {
    std::vector<int64_t> args;
    for (Column& param : samples.params) {
      seed = (seed * 1664525) + 1013904223;
      param.values[row] =
          (seed >> 16) % (row < kSamples / 2 || (seed >> 12) % 3 == 0 ? range : kNarrowRange);
      args.push_back(flip_if(samples.counts_down[args.size()], param.values[row]));
    }
    samples.results.values[row] = Interpreter<Integers>(function, integers, kStepsPerRun).run(args);
  }
  return samples;
}

bool may_count_down(const Global& function) {
  bool found = false;
  for_each_node(function.body, [&](Expr* e) {
    const auto* match = as<Case>(e);
    found = found || (match != nullptr && !match->arms.empty() && !match->arms[0].fields.empty()) ||
            (e->kind == Kind::Prim && cast<Prim>(e).op == Op::Flip) ||
            (e->kind == Kind::Con && cast<Con>(e).constructor->position == 0);
  });
  return found;
}

// Solves by Gauss-Jordan elimination, one sample at a time, so that a bad guess fails early.
std::optional<std::vector<int64_t>> solve(std::span<const Column* const> terms,
                                          const Column& target, const SampleSet& subset) {
  constexpr double kZero = 1e-7;
  const size_t width = terms.size() + 1;
  std::vector<double> rows((width + 1) * width);  // Row i has its pivot in column i, if it has one.
  double* const row = &rows[width * width];
  const auto subtract = [&](double* from, const double* other, double factor) {
    for (size_t j = 0; factor != 0 && j < width; ++j) from[j] -= factor * other[j];
  };
  for (size_t sample = 0; sample < kSamples; ++sample) {
    if (!subset[sample]) continue;
    for (size_t i = 0; i < width; ++i)
      row[i] = static_cast<double>((i < terms.size() ? *terms[i] : target).values[sample]);
    for (size_t i = 0; i < terms.size(); ++i) subtract(row, &rows[i * width], row[i]);
    const auto pivot = static_cast<size_t>(
        std::find_if(row, row + width, [](double x) { return std::abs(x) > kZero; }) - row);
    if (pivot == terms.size()) return std::nullopt;
    if (pivot == width) continue;
    for (size_t j = 0; j < width; ++j) rows[(pivot * width) + j] = row[j] / row[pivot];
    for (size_t i = 0; i < terms.size(); ++i) {
      if (i != pivot) subtract(&rows[i * width], &rows[pivot * width], rows[(i * width) + pivot]);
    }
  }
  std::vector<int64_t> factors;
  for (size_t i = 0; i < terms.size(); ++i) {
    const double factor = rows[(i * width) + terms.size()];
    if (std::abs(factor - std::round(factor)) > kZero || std::abs(factor) > 1e15)
      return std::nullopt;
    factors.push_back(std::llround(factor));
  }
  return factors;
}

bool is_constant(const Formula& formula, int64_t value) {
  return formula.form == Formula::Form::Constant && formula.value == value;
}

Formula add(Formula a, Formula b) {
  if (is_constant(a, 0) || is_constant(b, 0))
    return is_constant(a, 0) ? std::move(b) : std::move(a);
  if (a.form == Formula::Form::Constant) std::swap(a, b);
  return Formula::operation(Op::Add, std::move(a), std::move(b));
}

}  // namespace

Column Column::constant(int64_t value) {
  Column column{Formula::constant(value)};
  column.values.fill(value);
  return column;
}

Column Column::operation(Op op, const Column& a, const Column& b) {
  Column column{Formula::operation(op, a.formula, b.formula)};
  for (size_t i = 0; i < kSamples; ++i)
    column.values[i] = compute(op, a.values[i], b.values[i]).value_or(kTooLarge);
  return column;
}

Column Column::sum(const Column& a, const Column& b) {
  return is_constant(a.formula, 0) ? b : operation(Op::Add, a, b);
}

std::optional<Samples> take_samples(Global& function) {
  for (const uint32_t range : {kWideRange, kRangeForPowers}) {
    for (unsigned mask = may_count_down(function) ? 1U << arity(function) : 1; mask-- > 0;) {
      try {
        return run(function, mask, range);
      } catch (const Undecided&) {
        continue;
      }
    }
  }
  return std::nullopt;
}

std::optional<Formula> fit(std::span<const Column* const> terms, const Column& target,
                           const SampleSet& subset) {
  const std::optional<std::vector<int64_t>> factors = solve(terms, target, subset);
  if (!factors) return std::nullopt;
  Formula added = Formula::constant(0);
  Formula taken = Formula::constant(0);
  for (size_t i = 0; i < terms.size(); ++i) {
    const int64_t size = std::abs((*factors)[i]);
    const Formula& term = terms[i]->formula;
    Formula& side = (*factors)[i] < 0 ? taken : added;
    side = add(std::move(side), size == 0 || is_constant(term, 1) ? Formula::constant(size)
                                : size == 1
                                    ? term
                                    : Formula::operation(Op::Mul, term, Formula::constant(size)));
  }
  return is_constant(taken, 0) ? added : Formula::operation(Op::Sub, added, taken);
}

}  // namespace cedc::ir
