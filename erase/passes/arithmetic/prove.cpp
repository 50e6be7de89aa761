// Proves a claim by induction on its measure.
//
// The function's body is run on unknowns, once for each feasible outcome of its comparisons. A
// recursive call must have a smaller measure. If that is zero, the call is unfolded, and otherwise
// the claim itself answers it. On every path the result must equal the formula, and the arguments
// that the claim speaks of must have been evaluated, so that it is no stricter than the recursion.
#include <algorithm>

#include "erase/passes/arithmetic/budgets.h"
#include "erase/passes/arithmetic/claims.h"
#include "erase/passes/arithmetic/interpreter.h"
#include "erase/passes/arithmetic/polynomial.h"

namespace cedc::ir {
namespace {

// The path's own assumptions contradict each other, so there is nothing to show on it.
struct Impossible {};

struct Decision {
  bool outcome;
  bool has_alternative;
};

// Symbolic numbers along one path. `decisions` replays the path so far, and is extended.
class Path {
 public:
  using Number = Polynomial;

  explicit Path(std::vector<Decision>& decisions) : decisions_(decisions) {}

  Number unknown() { return Polynomial::unknown(unknowns_++); }

  bool less(const Number& a, const Number& b) { return !is_natural(a - b); }
  bool equal(const Number& a, const Number& b) { return !less(a, b) && !less(b, a); }

  // Linear reasoning cannot relate two unknown quotients, so one is expressed by another if it can
  // be.
  Number quotient(const Number& a, const Number& b) {
    const auto earlier = std::ranges::find(quotients_, b, &Quotient::divisor);
    if (earlier != quotients_.end()) {
      for (const int step : {0, -1, 1}) {
        Number near = earlier->value + Number(step);
        if (!less(a, near * b) && less(a, (near * b) + b)) return near;
      }
    }
    Number value(0);
    if (!less(a, b)) {
      value = unknown() + Number(1);
      facts_.push_back(a - (value * b));
      facts_.push_back((value * b) + b - Number(1) - a);
    }
    quotients_.push_back({b, value});
    return value;
  }

 private:
  struct Quotient {
    Number divisor;
    Number value;
  };

  bool allows(const Number& fact) const {
    std::vector<Polynomial> all = facts_;
    all.push_back(fact);
    return may_be_satisfiable(std::move(all));
  }

  bool is_natural(const Number& number) {
    if (std::ranges::all_of(number.terms, [](const auto& term) { return term.second > 0; }))
      return true;
    const Number opposite = Number(-1) - number;
    if (taken_ == decisions_.size()) {
      const bool may_hold = allows(number);
      const bool may_fail = allows(opposite);
      if (!may_hold && !may_fail) throw Impossible{};
      decisions_.push_back({may_hold, may_hold && may_fail});
    }
    const bool outcome = decisions_[taken_++].outcome;
    facts_.push_back(outcome ? number : opposite);
    return outcome;
  }

  std::vector<Decision>& decisions_;
  size_t taken_ = 0;
  uint32_t unknowns_ = 0;
  std::vector<Polynomial> facts_;  // Each is at least 0.
  std::vector<Quotient> quotients_;
};

class Induction : public Interpreter<Path> {
 public:
  Induction(Global& function, const Claim& claim, Path& path)
      : Interpreter(function, path, kStepsPerPath), claim_(claim), path_(path) {}

  bool holds(bool at_zero) {
    std::vector<Number> counts;
    std::vector<Number> args;
    for (size_t i = 0; i < claim_.counts_down.size(); ++i) {
      counts.push_back(path_.unknown());
      if (i == claim_.measure) counts[i] = at_zero ? Number(0) : counts[i] + Number(1);
      args.push_back(flip_if(claim_.counts_down[i], counts[i]));
    }
    measure_ = counts[claim_.measure];
    const bool admitted = admits(counts);
    const Number expected = admitted ? claim_.formula.evaluate(path_, counts) : Number(0);
    const Number result = flip_if(claim_.result_counts_down, run(args));
    return evaluated == claim_.parameters() &&
           (admitted ? path_.equal(result, expected) : !path_.less(result, Number(0)));
  }

 private:
  bool admits(const std::vector<Number>& counts) {
    return std::ranges::all_of(claim_.guards,
                               [&](const Guard& guard) { return guard.admits(path_, counts); });
  }

  Number count(const std::vector<Cell*>& args, size_t i) {
    Number number = flip_if(claim_.counts_down[i], force(args[i]).number);
    if (path_.less(number, Number(0))) throw Undecided{};
    return number;
  }

  Value recurse(const std::vector<Cell*>& args) override {
    // Finding the measure evaluates it. That is what the call does too, since the proof at zero
    // and the claim above zero both show that the function evaluates its measure.
    const Number measure = count(args, claim_.measure);
    if (!path_.less(measure, measure_)) throw Undecided{};
    if (path_.equal(measure, Number(0))) return enter(args);
    std::vector<Number> counts;
    counts.reserve(args.size());
    for (size_t i = 0; i < args.size(); ++i) {
      counts.push_back((claim_.parameters() >> i & 1) != 0 ? count(args, i) : Number(0));
    }
    return {flip_if(claim_.result_counts_down,
                    admits(counts) ? claim_.formula.evaluate(path_, counts) : path_.unknown())};
  }

  const Claim& claim_;
  Path& path_;
  Number measure_{0};
};

struct Outcome {
  bool holds = true;
  unsigned always_evaluated = ~0U;
  unsigned used_as_number = 0;
};

Outcome explore(Global& function, const Claim& claim, bool at_zero) {
  Outcome outcome;
  std::vector<Decision> decisions;
  for (size_t paths = 0; paths < kMostPaths; ++paths) {
    Path path(decisions);
    Induction induction(function, claim, path);
    try {
      outcome.holds = induction.holds(at_zero) && outcome.holds;
      outcome.always_evaluated &= induction.evaluated;
      outcome.used_as_number |= induction.used_as_number;
    } catch (const Impossible&) {  // NOLINT(bugprone-empty-catch): such a path holds.
    }
    if (!outcome.holds && !at_zero) return outcome;
    while (!decisions.empty() && !decisions.back().has_alternative) decisions.pop_back();
    if (decisions.empty()) return outcome;
    decisions.back() = {false, false};
  }
  throw Undecided{};
}

}  // namespace

Proved prove(Global& function, const Claim& claim) {
  try {
    const Outcome above = explore(function, claim, false);
    // A parameter that is only handed back could be of any type, and must not be made a number.
    if (!above.holds || above.used_as_number != claim.parameters()) return Proved::No;
    const Outcome zero = explore(function, claim, true);
    if ((zero.always_evaluated >> claim.measure & 1) == 0) return Proved::No;
    return zero.holds ? Proved::Everywhere : Proved::AboveZero;
  } catch (const Undecided&) {
    return Proved::No;
  }
}

}  // namespace cedc::ir
