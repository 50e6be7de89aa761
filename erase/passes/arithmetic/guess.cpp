// Runs a function on small numbers, and lists the formulas that give the same answers. Nothing here
// is trusted: a wrong guess only fails to be proved.
#include <algorithm>
#include <bitset>
#include <map>
#include <set>

#include "erase/passes/arithmetic/budgets.h"
#include "erase/passes/arithmetic/claims.h"
#include "erase/passes/arithmetic/interpreter.h"

namespace cedc::ir {
namespace {

constexpr int64_t kLargestFactor = int64_t{1} << 30;

using Args = std::vector<int64_t>;
using SampleSet = std::bitset<kSamples>;

struct Integers {
  using Number = int64_t;

  // Every operand passes through here, so bounding it keeps sums and products from overflowing.
  static bool less(int64_t a, int64_t b) {
    if (std::abs(a) > kLargestFactor) throw Undecided{};
    return a < b;
  }
  static bool equal(int64_t a, int64_t b) { return a == b; }
  static int64_t quotient(int64_t a, int64_t b) { return a / b; }
};

Formula sum(Formula a, Formula b) {
  if (a.form == Formula::Form::Constant && a.value == 0) return b;
  return Formula::operation(Op::Add, std::move(a), std::move(b));
}

class Guesser {
 public:
  // Throws Undecided if the parameters do not count as `counts_down` says, or a run is too long.
  Guesser(Global& function, std::vector<bool> counts_down)
      : function_(function), count_(arity(function)), counts_down_(std::move(counts_down)) {
    uint32_t seed = 1;
    for (size_t i = 0; i < kSamples; ++i) {
      Args args(count_);
      for (int64_t& arg : args) {
        seed = (seed * 1664525) + 1013904223;
        // Wide ranges tell formulas apart, and narrow ones bring zeros and ties.
        arg = (seed >> 16) % (i < kSamples / 2 || (seed >> 12) % 3 == 0 ? 25 : 5);
      }
      results_.push_back(run(args));
      samples_.push_back(std::move(args));
    }
  }

  std::vector<Claim> guess() {
    list_operands();
    const std::set<int64_t> answers(results_.begin(), results_.end());
    if (answers.size() <= 3) comparisons();
    result_counts_down_ = *answers.rbegin() < 0;
    if (result_counts_down_ || *answers.begin() >= 0) {
      for (int64_t& result : results_) result = flip_if(result_counts_down_, result);
      polynomial();
      for (const Op op : {Op::Sub, Op::Min, Op::Max, Op::Div, Op::Rem}) operations(op);
    }
    std::vector<Claim> claims;
    for (auto& entry : claims_) claims.push_back(std::move(entry.second));
    return claims;
  }

 private:
  int64_t run(Args args) {
    for (size_t i = 0; i < count_; ++i) args[i] = flip_if(counts_down_[i], args[i]);
    return Interpreter<Integers>(function_, integers_, kStepsPerRun).run(args);
  }

  template <class Test>
  SampleSet samples_where(Test test) {
    SampleSet set;
    for (size_t i = 0; i < kSamples; ++i) set[i] = test(samples_[i], results_[i]);
    return set;
  }

  void add_guards(std::vector<Guard> guards) {
    const SampleSet admitted = samples_where([&](const Args& args, int64_t) {
      return std::ranges::all_of(guards, [&](const Guard& g) { return g.admits(integers_, args); });
    });
    guards_.emplace_back(std::move(guards), admitted);
  }

  void list_operands() {
    std::set<int64_t> constants{0, 1, 2, 3, 4};
    for_each_node(function_.body, [&](Expr* e) {
      const auto* imm = as<Imm>(e);
      if (imm != nullptr && imm->value > 1 && imm->value < kLargestFactor &&
          constants.size() < kMostConstants) {
        constants.insert({imm->value, imm->value + 1});
      }
    });
    for (size_t i = 0; i < count_; ++i) {
      params_.push_back(Formula::parameter(i));
      positive_.push_back(samples_where([&](const Args& args, int64_t) { return args[i] > 0; }));
    }
    lefts_ = params_;
    for (const Formula& param : params_) lefts_.push_back(sum(param, Formula::constant(1)));
    rights_ = lefts_;
    for (const int64_t constant : constants) rights_.push_back(Formula::constant(constant));
    add_guards({});
    for (const Formula& param : params_) add_guards({{Formula::constant(0), param}});
    for (size_t i = 0; i < count_; ++i) {
      for (size_t j = 0; j < count_; ++j) {
        if (i < j) lefts_.push_back(sum(params_[i], params_[j]));
        if (i != j) add_orderings(params_[i], params_[j]);
      }
    }
  }

  void add_orderings(const Formula& a, const Formula& b) {
    for (const bool holds : {true, false}) {
      add_guards({{a, b, holds}});
      for (const Formula& divisor : params_)
        add_guards({{Formula::constant(0), divisor}, {a, b, holds}});
    }
  }

  // Offers the formula under each guard that it fits. A guard must admit one of `telling`.
  void offer(const Formula& formula, SampleSet telling = {}) {
    SampleSet right;
    for (size_t i = 0; i < kSamples; ++i) {
      right[i] = formula.evaluate(integers_, samples_[i]) == results_[i];
      if (!right[i] && telling.none() && std::ranges::count(samples_[i], 0) == 0) return;
    }
    for (const auto& [guards, admitted] : guards_) {
      if (!guards.empty() && (admitted & telling).none()) continue;
      for (size_t measure = 0; measure < count_; ++measure) {
        if ((admitted & positive_[measure] & ~right).any()) continue;
        claims_.emplace(kSamples - admitted.count(),
                        Claim{measure, counts_down_, result_counts_down_, guards, formula});
        if (claims_.size() > kMostClaims) claims_.erase(std::prev(claims_.end()));
      }
    }
  }

  // Fits a quadratic by finite differences, away from zero.
  void polynomial() {
    auto at = [&](std::initializer_list<size_t> raised) {
      Args args(count_, 1);
      for (const size_t i : raised) ++args[i];
      return flip_if(result_counts_down_, run(args));
    };
    Formula formula = Formula::constant(0);
    int64_t constant = at({});
    auto add_term = [&](int64_t coefficient, const Formula& term) {
      constant -= coefficient;
      if (coefficient > 0)
        formula = sum(formula, Formula::operation(Op::Mul, term, Formula::constant(coefficient)));
    };
    for (size_t i = 0; i < count_; ++i) {
      int64_t linear = at({i}) - at({});
      for (size_t j = 0; j < count_; ++j) {
        const int64_t second = (at({i, j}) - at({i}) - at({j}) + at({})) / (i == j ? 2 : 1);
        linear -= (i == j ? 3 : 1) * second;
        if (i <= j) add_term(second, Formula::operation(Op::Mul, params_[i], params_[j]));
      }
      add_term(linear, params_[i]);
    }
    if (constant >= 0) offer(sum(formula, Formula::constant(constant)));
  }

  void operations(Op op) {
    std::vector<Formula> accumulators = params_;
    accumulators.insert(accumulators.begin(), Formula::constant(0));
    for (const Formula& accumulator : accumulators) {
      for (const Formula& left : lefts_) {
        for (const Formula& right : rights_) {
          // Only division is tried under guards, and only where they leave something to divide.
          const Formula operation = Formula::operation(op, left, right);
          const SampleSet telling = samples_where([&](const Args& args, int64_t) {
            return (op == Op::Div || op == Op::Rem) && operation.evaluate(integers_, args) >= 2 &&
                   left.evaluate(integers_, args) > right.evaluate(integers_, args) &&
                   right.evaluate(integers_, args) > 1;
          });
          offer(sum(accumulator, operation), telling);
        }
      }
    }
  }

  void comparison(const Formula& left, const Formula& right) {
    std::map<int, int64_t> answers;  // By the sign of left - right.
    for (size_t i = 0; i < kSamples; ++i) {
      const int64_t difference =
          left.evaluate(integers_, samples_[i]) - right.evaluate(integers_, samples_[i]);
      answers[static_cast<int>(std::clamp<int64_t>(difference, -1, 1))] = results_[i];
    }
    if (!answers.contains(0) || !answers.contains(1)) return;
    answers.emplace(-1, answers[1]);
    auto choose = [&](Op op, const Formula& a, const Formula& b, int then, Formula otherwise) {
      return Formula::choice(Formula::operation(op, a, b), Formula::constant(answers[then]),
                             std::move(otherwise));
    };
    const Formula above = Formula::constant(answers[1]);
    if (answers[-1] == answers[1]) {
      offer(choose(Op::Equal, left, right, 0, above));
    } else if (answers[0] == answers[1]) {
      offer(choose(Op::Less, left, right, -1, above));
    } else if (answers[0] == answers[-1]) {
      offer(choose(Op::Less, right, left, 1, Formula::constant(answers[0])));
    } else {
      offer(choose(Op::Less, left, right, -1, choose(Op::Equal, left, right, 0, above)));
    }
  }

  void comparisons() {
    for (const Formula& left : lefts_) {
      for (const Formula& right : rights_) comparison(left, right);
    }
    for (const Formula& left : params_) {
      for (const Formula& right : rights_)
        comparison(Formula::operation(Op::Rem, left, right), Formula::constant(0));
    }
  }

  Global& function_;
  size_t count_;
  std::vector<bool> counts_down_;
  bool result_counts_down_ = false;
  Integers integers_;
  std::vector<Args> samples_;
  std::vector<int64_t> results_;
  std::vector<SampleSet> positive_;  // For each parameter.
  std::vector<Formula> params_;
  std::vector<Formula> lefts_;
  std::vector<Formula> rights_;
  std::vector<std::pair<std::vector<Guard>, SampleSet>> guards_;
  std::multimap<size_t, Claim> claims_;  // By how many samples their guards shut out.
};

}  // namespace

std::vector<Claim> guess_claims(Global& function) {
  bool flips = false;
  for_each_node(function.body, [&](Expr* e) {
    flips = flips || (e->kind == Kind::Prim && cast<Prim>(e).op == Op::Flip);
  });
  for (unsigned mask = flips ? 1U << arity(function) : 1; mask-- > 0;) {
    std::vector<bool> counts_down(arity(function));
    for (size_t i = 0; i < arity(function); ++i) counts_down[i] = (mask >> i & 1) != 0;
    try {
      return Guesser(function, counts_down).guess();
    } catch (const Undecided&) {
      continue;
    }
  }
  return {};
}

}  // namespace cedc::ir
