// Proves a claim by induction on its measure.
//
// The function's body is run on unknowns, once for each feasible outcome of its comparisons. A
// recursive call must have a smaller measure. If that is zero, the call is unfolded, and otherwise
// the claim itself answers it. On every path the result must equal the formula, and the arguments
// that the claim needs there must have been evaluated, so that it is no stricter than the
// recursion.
#include "erase/passes/arithmetic/budgets.h"
#include "erase/passes/arithmetic/claims.h"
#include "erase/passes/arithmetic/interpreter.h"
#include "erase/passes/arithmetic/path.h"

namespace cedc::ir {
namespace {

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
    unsigned needed = 1U << claim_.measure;
    const std::optional<Number> expected = answer([&](size_t i) {
      needed |= 1U << i;
      return counts[i];
    });
    const Number result = flip_if(claim_.result_counts_down, run(args));
    return ((needed | postponed) & ~evaluated) == 0 &&
           (expected ? path_.equal(result, *expected) : !path_.less(result, Number(0)));
  }

 private:
  // The formula's value, if the guards hold.
  std::optional<Number> answer(FunctionRef<Number(size_t)> argument) {
    for (const Guard& guard : claim_.guards) {
      if (path_.equal(guard.test().evaluate(path_, argument), Number(0)) != guard.holds)
        return std::nullopt;
    }
    return claim_.formula.evaluate(path_, argument);
  }

  Value recurse(const std::vector<Cell*>& args) override {
    const auto count = [&](size_t i) {
      Number number = flip_if(claim_.counts_down[i], force(args[i]).number);
      if (path_.less(number, Number(0))) throw Undecided{};
      return number;
    };
    // Finding the measure evaluates it. That is what the call does too, since the proof at zero
    // and the claim above zero both show that the function evaluates its measure.
    const Number measure = count(claim_.measure);
    if (!path_.less(measure, measure_)) throw Undecided{};
    if (path_.equal(measure, Number(0))) return enter(args);
    const std::optional<Number> result = answer(count);
    return {flip_if(claim_.result_counts_down, result ? *result : path_.unknown())};
  }

  const Claim& claim_;
  Path& path_;
  Number measure_{0};
};

struct Outcome {
  bool holds = true;
  unsigned always_evaluated = ~0U;
  unsigned always_divided = ~0U;
};

Outcome explore(Global& function, const Claim& claim, bool at_zero, size_t& budget) {
  Outcome outcome;
  std::vector<Decision> decisions;
  for (size_t paths = 0; paths < kMostPaths; ++paths) {
    Path path(decisions, budget);
    Induction induction(function, claim, path);
    try {
      outcome.holds = induction.holds(at_zero) && outcome.holds;
      outcome.always_evaluated &= induction.evaluated;
      outcome.always_divided &= induction.divided;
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

std::optional<Proof> prove(Global& function, const Claim& claim, size_t& budget) {
  try {
    const Outcome above = explore(function, claim, false, budget);
    if (!above.holds) return std::nullopt;
    const Outcome zero = explore(function, claim, true, budget);
    if ((zero.always_evaluated >> claim.measure & 1) == 0) return std::nullopt;
    return Proof{zero.holds, above.always_divided & (zero.holds ? zero.always_divided : ~0U)};
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

}  // namespace cedc::ir
