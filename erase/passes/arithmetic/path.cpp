// The laws of the operations, as far as linear reasoning can use them.
#include "erase/passes/arithmetic/path.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/passes/arithmetic/formula.h"

namespace cedc::ir {
namespace {

bool is_constant(const Polynomial& number) {
  return std::ranges::all_of(number.terms, [](const auto& term) { return term.first.empty(); });
}

bool is_plainly_natural(const Polynomial& number) {
  return std::ranges::all_of(number.terms, [](const auto& term) { return term.second > 0; });
}

// The quotient by a constant that divides every coefficient but the constant term's.
std::optional<Polynomial> exact_quotient(const Polynomial& a, const Polynomial& b) {
  if (b.terms.empty() || !is_constant(b)) return std::nullopt;
  const int64_t divisor = b.terms.begin()->second;
  Polynomial result(0);
  for (const auto& [monomial, coefficient] : a.terms) {
    const int64_t rest = ((coefficient % divisor) + divisor) % divisor;
    if (rest != 0 && !monomial.empty()) return std::nullopt;
    if (coefficient != rest) result.terms[monomial] = (coefficient - rest) / divisor;
  }
  return result;
}

}  // namespace

Path::Number Path::operate(Op op, const Number& a, const Number& b) {
  const Number zero(0);
  const auto truth = [](bool holds) { return Number(holds ? 0 : -1); };
  if (op == Op::Flip) return Number(-1) - a;
  if (op >= Op::CountsUp) return truth(less(a, zero) == (op == Op::CountsDown));
  if (less(a, zero) || less(b, zero)) throw Undecided{};
  switch (op) {
    case Op::Add: return a + b;
    case Op::Sub: return less(a, b) ? zero : a - b;
    case Op::Mul: return a * b;
    case Op::Div: return is_zero(b) ? zero : quotient(a, b);
    case Op::Rem: return is_zero(b) ? a : a - (quotient(a, b) * b);
    case Op::Min: return less(a, b) ? a : b;
    case Op::Max: return less(a, b) ? b : a;
    case Op::Less: return truth(less(a, b));
    case Op::Equal: return truth(equal(a, b));
    case Op::ShiftLeft: return a * unfold(Op::Pow, Number(2), b);
    case Op::ShiftRight: return quotient(a, unfold(Op::Pow, Number(2), b));
    default: return unfold(op, a, b);
  }
}

bool Path::allows(const Number& fact) {
  std::vector<Polynomial> all = facts_;
  all.push_back(fact);
  return may_be_satisfiable(std::move(all), budget_);
}

bool Path::is_natural(const Number& number) {
  if (is_plainly_natural(number)) return true;
  if (is_constant(number)) return false;
  const Number opposite = Number(-1) - number;
  for (const Number& fact : facts_) {
    if (is_plainly_natural(number - fact)) return true;
    if (is_plainly_natural(opposite - fact)) return false;
  }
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

// Linear reasoning cannot relate two unknown quotients, so one is expressed by another if it can
// be.
Path::Number Path::quotient(const Number& a, const Number& b) {
  if (std::optional<Number> exact = exact_quotient(a, b)) return *exact;
  for (const Result& earlier : std::vector(results_)) {
    if (earlier.op != Op::Div) continue;
    if (earlier.a == a && earlier.b == b) return earlier.value;
    // Two divisions in a row are one by the product.
    if (earlier.value == a && !is_constant(a) && !(is_constant(b) && is_constant(earlier.b))) {
      return quotient(earlier.a, earlier.b * b);
    }
    if (earlier.b != b || (is_constant(b) && !is_constant(a - earlier.a))) continue;
    for (const int step : {0, -1, 1}) {
      Number near = earlier.value + Number(step);
      if (!less(a, near * b) && less(a, (near * b) + b)) return near;
    }
  }
  Number value(0);
  if (!less(a, b)) {
    value = unknown() + Number(1);
    facts_.push_back(a - (value * b));
    facts_.push_back((value * b) + b - Number(1) - a);
  }
  results_.push_back({Op::Div, a, b, value});
  return value;
}

// The value of a power or an operation on bits, if an operand settles it or it has been met before.
std::optional<Path::Number> Path::recall(Op op, const Number& a, const Number& b) {
  const bool keeps_other = op == Op::Or || op == Op::Xor;
  if (is_zero(b)) return keeps_other ? a : Number(op == Op::Pow ? 1 : 0);
  if (std::optional<Number> low = op == Op::LowBits ? absorbed(a, b) : std::nullopt) return low;
  if (is_zero(a)) return keeps_other ? b : Number(0);
  if (op == Op::LowBits && a == Number(1)) return a;
  for (const Result& earlier : std::vector(results_)) {
    if (earlier.op == op && equal(earlier.a, a) && equal(earlier.b, b)) return earlier.value;
  }
  return std::nullopt;
}

// The low bits of an `and` whose first operand has none of them, or of an `or` where it has all.
std::optional<Path::Number> Path::absorbed(const Number& a, const Number& count) {
  for (const Result& source : std::vector(results_)) {
    if ((source.op != Op::And && source.op != Op::Or) || !(source.value == a)) continue;
    const Number gate = source.a + Number(source.op == Op::Or ? 1 : 0);
    if (is_zero(opaque(Op::LowBits, gate, count))) return opaque(Op::LowBits, source.a, count);
  }
  return std::nullopt;
}

Path::Number Path::opaque(Op op, const Number& a, const Number& b) {
  if (std::optional<Number> value = recall(op, a, b)) return *value;
  // Neither operand is zero by now.
  const Number least(op == Op::Pow || op == Op::Or ? 1 : 0);
  return results_.emplace_back(Result{op, a, b, unknown() + least}).value;
}

// One step of the operation's own recursion, which is all that an induction needs.
Path::Number Path::unfold(Op op, const Number& a, const Number& b) {
  if (std::optional<Number> value = recall(op, a, b)) return *value;
  const Number one(1);
  const Number two(2);
  Number value(0);
  if (op == Op::Pow) {
    value = a * opaque(op, a, b - one);
  } else if (op == Op::LowBits) {
    const Number upper = half(a);
    value = (two * opaque(op, upper, b - one)) + a - (two * upper);
  } else {
    const Number upper_a = half(a);
    const Number upper_b = half(b);
    const int64_t bit_a = is_zero(a - (two * upper_a)) ? 0 : 1;
    const int64_t bit_b = is_zero(b - (two * upper_b)) ? 0 : 1;
    value = (two * opaque(op, upper_a, upper_b)) + Number(compute(op, bit_a, bit_b).value_or(0));
  }
  return results_.emplace_back(Result{op, a, b, value}).value;
}

}  // namespace cedc::ir
