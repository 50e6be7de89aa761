// Lists the formulas that agree with the samples, the simple kinds first. Nothing here is trusted:
// a wrong guess only fails to be proved.
#include <algorithm>
#include <map>
#include <set>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/claims.h"
#include "erase/passes/arithmetic/samples.h"

namespace cedc::ir {
namespace {

// Fewer samples than this fit almost any formula.
constexpr size_t kFewestWitnesses = 8;

using Terms = std::vector<const Column*>;

class Guesser {
 public:
  Guesser(Global& function, Samples samples, FunctionRef<bool(const Claim&)> accept)
      : samples_(std::move(samples)),
        params_(samples_.params),
        results_(samples_.results),
        accept_(accept) {
    list_operands(function);
    list_guards();
  }

  bool run() {
    const std::set<int64_t> answers(results_.values.begin(), results_.values.end());
    if (answers.size() <= 3 && attempt(&Guesser::comparisons)) return true;
    result_counts_down_ = *answers.rbegin() < 0;
    if (!result_counts_down_ && *answers.begin() < 0) return false;
    for (int64_t& result : results_.values) result = flip_if(result_counts_down_, result);
    return attempt(&Guesser::polynomials) || attempt(&Guesser::operations) ||
           attempt(&Guesser::powers) || attempt(&Guesser::bits) || attempt(&Guesser::pieces);
  }

 private:
  bool attempt(void (Guesser::*kind)()) {
    claims_.clear();
    (this->*kind)();
    return std::ranges::any_of(claims_, [&](const auto& entry) { return accept_(entry.second); });
  }

  // What formulas are made of.

  void list_operands(const Global& function) {
    std::set<int64_t> constants{0, 1, 2, 3, 4};
    for_each_node(function.body, [&](Expr* e) {
      const auto* imm = as<Imm>(e);
      if (imm != nullptr && imm->value > 1 && imm->value < kMaxImmediate &&
          constants.size() < kMostConstants) {
        constants.insert({imm->value, imm->value + 1});
      }
    });
    lefts_ = params_;
    for (const Column& param : params_) {
      positive_.push_back(samples_where([&](size_t i) { return param.values[i] > 0; }));
      lefts_.push_back(Column::sum(param, one_));
      linear_.push_back(&param);
    }
    linear_.push_back(&one_);
    rights_ = lefts_;
    for (const int64_t constant : constants) rights_.push_back(Column::constant(constant));
    for (size_t i = 0; i < params_.size(); ++i) {
      for (size_t j = 0; j < i; ++j) lefts_.push_back(Column::sum(params_[j], params_[i]));
    }
  }

  struct Condition {
    std::vector<Guard> guards;
    SampleSet admitted = ~SampleSet();

    Condition with(const Column& a, const Column& b, bool holds) const {
      Condition both = *this;
      both.guards.push_back({a.formula, b.formula, holds});
      both.admitted &=
          samples_where([&](size_t i) { return (a.values[i] < b.values[i]) == holds; });
      return both;
    }
  };

  // A divisor above zero, an ordering, both of those, or enough fuel for two numbers.
  void list_guards() {
    conditions_.emplace_back();
    for (const Column& divisor : params_)
      conditions_.push_back(Condition().with(zero_, divisor, true));
    for (const Condition& first : std::vector(conditions_)) {
      for (const Column& a : params_) {
        for (const Column& b : params_) {
          if (&a == &b) continue;
          conditions_.push_back(first.with(a, b, true));
          conditions_.push_back(first.with(a, b, false));
          for (const Column& c : params_) {
            if (first.guards.empty() && &b < &c && &a != &c)
              conditions_.push_back(first.with(a, b, false).with(a, c, false));
          }
        }
      }
    }
  }

  void claim(size_t measure, const Condition& condition, const Formula& formula) {
    claims_.emplace(
        kSamples - condition.admitted.count(),
        Claim{measure, samples_.counts_down, result_counts_down_, condition.guards, formula});
    if (claims_.size() > kMostClaims) claims_.erase(std::prev(claims_.end()));
  }

  // Claims the formula under each condition that it fits. A condition must admit one of `telling`.
  void offer(const Formula& formula, const SampleSet& right, const SampleSet& telling = {}) {
    if (right.count() < kFewestWitnesses) return;
    for (const Condition& condition : conditions_) {
      if (!condition.guards.empty() && (condition.admitted & telling & right).none()) continue;
      for (size_t measure = 0; measure < params_.size(); ++measure) {
        if ((condition.admitted & positive_[measure] & ~right).none())
          claim(measure, condition, formula);
      }
    }
  }

  // Offers the column, alone and added to each parameter.
  void offer_sums(const Column& column, const SampleSet& telling = {}) {
    for (size_t added = 0; added <= params_.size(); ++added) {
      const Column& addend = added == 0 ? zero_ : params_[added - 1];
      const SampleSet right = samples_where(
          [&](size_t i) { return column.values[i] == results_.values[i] - addend.values[i]; });
      if (right.count() >= kFewestWitnesses)
        offer(Column::sum(addend, column).formula, right, telling);
    }
  }

  // The kinds of formula.

  void comparison(const Column& left, const Column& right) {
    const auto sign = [&](size_t i) {
      return std::clamp<int64_t>(left.values[i] - right.values[i], -1, 1);
    };
    std::map<int64_t, int64_t> answers;
    for (size_t i = 0; i < kSamples; ++i) answers[sign(i)] = results_.values[i];
    if (!answers.contains(0) || !answers.contains(1)) return;
    answers.emplace(-1, answers[1]);
    const auto choose = [&](Op op, const Column& a, const Column& b, int then, Formula otherwise) {
      return Formula::choice(Formula::operation(op, a.formula, b.formula),
                             Formula::constant(answers[then]), std::move(otherwise));
    };
    Formula formula = Formula::constant(answers[1]);
    if (answers[0] == answers[-1] && answers[0] != answers[1]) {
      formula = choose(Op::Less, right, left, 1, Formula::constant(answers[0]));
    } else {
      if (answers[0] != answers[1]) formula = choose(Op::Equal, left, right, 0, formula);
      if (answers[-1] != answers[1]) formula = choose(Op::Less, left, right, -1, formula);
    }
    offer(formula, samples_where([&](size_t i) { return answers[sign(i)] == results_.values[i]; }));
  }

  void comparisons() {
    for (const Column& right : rights_) {
      for (const Column& left : lefts_) comparison(left, right);
      for (const Column& left : params_) comparison(Column::operation(Op::Rem, left, right), zero_);
    }
  }

  void polynomials() {
    std::deque<Column> products;
    Terms terms = linear_;
    for (size_t i = 0; i < params_.size(); ++i) {
      for (size_t j = 0; j <= i; ++j)
        terms.push_back(&products.emplace_back(Column::operation(Op::Mul, params_[j], params_[i])));
    }
    for (size_t measure = 0; measure < params_.size(); ++measure) {
      if (const auto formula = fit(terms, results_, positive_[measure]))
        claim(measure, {}, *formula);
    }
  }

  void operations() {
    for (const Column& left : lefts_) {
      for (const Column& right : rights_) {
        for (const Op op : {Op::Sub, Op::Min, Op::Max})
          offer_sums(Column::operation(op, left, right));
        // A guard must leave something to divide.
        const SampleSet telling = samples_where(
            [&](size_t i) { return right.values[i] > 1 && left.values[i] > right.values[i] + 1; });
        for (const Op op : {Op::Div, Op::Rem})
          offer_sums(Column::operation(op, left, right), telling);
      }
    }
  }

  // Also offers it with a short cut for when `gate` is zero, since a recursion that gives `early`
  // there may never look at the other operands.
  void offer_gated(const Column& column, const Column& gate, const Column& early,
                   const SampleSet& telling = {}) {
    offer_sums(column, telling);
    const Formula test = Formula::operation(Op::Equal, gate.formula, zero_.formula);
    offer(Formula::choice(test, early.formula, column.formula), samples_where([&](size_t i) {
            return (gate.values[i] == 0 ? early : column).values[i] == results_.values[i];
          }),
          telling);
  }

  void powers() {
    for (const Column& b : params_) {
      for (const Column& a : rights_) {
        for (const Op op : {Op::ShiftLeft, Op::ShiftRight, Op::LowBits})
          offer_sums(Column::operation(op, a, b));
        const Column power = Column::operation(Op::Pow, a, b);
        offer_sums(power);
        for (const Column& factor : params_)
          offer_gated(Column::operation(Op::Mul, factor, power), a, zero_);
      }
    }
  }

  // Halving is not structural, so it runs on fuel: enough for all the bits, or the width of a word.
  void bits() {
    for (const Column& a : params_) {
      for (const Column& b : params_) {
        if (&a == &b) continue;
        const SampleSet telling =
            samples_where([&](size_t i) { return std::min(a.values[i], b.values[i]) > 2; });
        for (const Op op : {Op::And, Op::Or, Op::Xor}) {
          const Column whole = Column::operation(op, a, b);
          offer_gated(whole, a, op == Op::And ? zero_ : b, telling);
          for (const Column& fuel : params_) {
            const auto low = [&](const Column& column) {
              return Column::operation(Op::LowBits, column, fuel);
            };
            offer_gated(low(whole), low(op == Op::Or ? Column::sum(a, one_) : a),
                        low(op == Op::Xor ? b : a));
          }
        }
      }
    }
  }

  // A linear formula with a multiple of one quotient or remainder in it.
  std::vector<Formula> with_division(const std::vector<Column>& dividends,
                                     const SampleSet& subset) {
    std::vector<Formula> formulas;
    for (const Column& dividend : dividends) {
      for (const Column& divisor : rights_) {
        for (const Op op : {Op::Div, Op::Rem}) {
          const Column part = Column::operation(op, dividend, divisor);
          Terms terms = linear_;
          terms.push_back(&part);
          const std::optional<Formula> formula = fit(terms, results_, subset);
          if (!formula) continue;
          formulas.push_back(*formula);
          // With nothing to divide, a recursion may never look at the divisor.
          const SampleSet empty =
              subset & samples_where([&](size_t i) { return dividend.values[i] == 0; });
          if (const auto without = without_divisor(*formula, part.formula); empty.any()) {
            formulas.push_back(Formula::choice(
                Formula::operation(Op::Equal, dividend.formula, zero_.formula), without, *formula));
          }
        }
      }
    }
    return formulas;
  }

  static Formula without_divisor(Formula formula, const Formula& division) {
    if (formula.form == Formula::Form::Operation && formula.op == division.op)
      return Formula::constant(0);
    for (Formula& part : formula.parts) part = without_divisor(part, division);
    return formula;
  }

  // Linear where `a < b` is `holds`, and elsewhere linear or a division of the difference.
  void two_pieces(size_t measure, const Column& a, const Column& b, bool holds) {
    const SampleSet here = positive_[measure] & Condition().with(a, b, holds).admitted;
    const SampleSet there = positive_[measure] & ~here;
    if (std::min(here.count(), there.count()) < kFewestWitnesses) return;
    const std::optional<Formula> first = fit(linear_, results_, here);
    if (!first) return;
    const std::optional<Formula> second = fit(linear_, results_, there);
    if (second && !holds) return;
    const Column excess = holds ? Column::operation(Op::Sub, a, b)
                                : Column::operation(Op::Sub, b, Column::sum(a, one_));
    const Formula test = Formula::operation(Op::Less, a.formula, b.formula);
    for (const Formula& other : second ? std::vector{*second} : with_division({excess}, there)) {
      claim(measure, {}, Formula::choice(test, holds ? *first : other, holds ? other : *first));
    }
  }

  void pieces() {
    for (size_t measure = 0; measure < params_.size(); ++measure) {
      for (const Column& a : params_) {
        for (const Column& b : rights_) {
          for (const bool holds : {true, false}) two_pieces(measure, a, b, holds);
        }
      }
      for (const Formula& formula : with_division(lefts_, positive_[measure]))
        claim(measure, {}, formula);
    }
  }

  const Column zero_ = Column::constant(0);
  const Column one_ = Column::constant(1);
  Samples samples_;
  const std::vector<Column>& params_;
  Column& results_;
  FunctionRef<bool(const Claim&)> accept_;
  bool result_counts_down_ = false;
  std::vector<SampleSet> positive_;  // For each parameter.
  Terms linear_;
  std::vector<Column> lefts_;
  std::vector<Column> rights_;
  std::vector<Condition> conditions_;
  std::multimap<size_t, Claim> claims_;  // By how many samples their guards shut out.
};

}  // namespace

bool guess_claims(Global& function, FunctionRef<bool(const Claim&)> accept) {
  std::optional<Samples> samples = take_samples(function);
  return samples && Guesser(function, std::move(*samples), accept).run();
}

}  // namespace cedc::ir
