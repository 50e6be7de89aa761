// Closed forms: what a recursion over numbers may be claimed to compute.
#pragma once

#include <vector>

#include "erase/ir/ir.h"

namespace cedc::ir {

// Thrown when a run or a proof meets something that it cannot handle. It only ends the attempt.
struct Undecided {};

// The result of a Prim over a domain of numbers, concrete or symbolic, which never overflows.
template <class Domain, class Number = typename Domain::Number>
Number operate(Domain& domain, Op op, const Number& a, const Number& b) {
  const Number zero(0);
  if (op == Op::Flip) return Number(-1) - a;
  if (domain.less(a, zero) || domain.less(b, zero)) throw Undecided{};
  switch (op) {
    case Op::Add: return a + b;
    case Op::Sub: return domain.less(a, b) ? zero : a - b;
    case Op::Mul: return a * b;
    case Op::Div: return domain.less(zero, b) ? domain.quotient(a, b) : zero;
    case Op::Rem: return domain.less(zero, b) ? a - (domain.quotient(a, b) * b) : a;
    case Op::Min: return domain.less(a, b) ? a : b;
    case Op::Max: return domain.less(a, b) ? b : a;
    case Op::Less: return Number(domain.less(a, b) ? 0 : -1);
    case Op::Equal: return Number(domain.equal(a, b) ? 0 : -1);
    default: return a - Number(1);
  }
}

struct Formula {
  enum class Form : uint8_t { Constant, Parameter, Operation, Choice };

  Form form = Form::Constant;
  int64_t value = 0;  // The constant, or the position of the parameter.
  Op op = Op::Add;
  std::vector<Formula> parts;  // Of a choice: a Less or an Equal, and the two answers.

  static Formula constant(int64_t value) { return {Form::Constant, value}; }
  static Formula parameter(size_t position) {
    return {Form::Parameter, static_cast<int64_t>(position)};
  }
  static Formula operation(Op op, Formula a, Formula b) {
    return {Form::Operation, 0, op, {std::move(a), std::move(b)}};
  }
  static Formula choice(Formula test, Formula then, Formula otherwise) {
    return {Form::Choice, 0, Op::Add, {std::move(test), std::move(then), std::move(otherwise)}};
  }

  // The set of the parameters in it, with a bit for each.
  unsigned parameters() const {
    unsigned set = form == Form::Parameter ? 1U << value : 0;
    for (const Formula& part : parts) set |= part.parameters();
    return set;
  }

  template <class Domain, class Number = typename Domain::Number>
  Number evaluate(Domain& domain, const std::vector<Number>& args) const {
    if (form == Form::Constant) return Number(value);
    if (form == Form::Parameter) return args[static_cast<size_t>(value)];
    const Number first = parts[0].evaluate(domain, args);
    if (form == Form::Choice)
      return parts[domain.equal(first, Number(0)) ? 1 : 2].evaluate(domain, args);
    return operate(domain, op, first, parts[1].evaluate(domain, args));
  }
};

// `left < right`, or with `holds` false its opposite.
struct Guard {
  Formula left;
  Formula right;
  bool holds = true;

  template <class Domain, class Number = typename Domain::Number>
  bool admits(Domain& domain, const std::vector<Number>& args) const {
    return domain.less(left.evaluate(domain, args), right.evaluate(domain, args)) == holds;
  }
};

// When parameter `measure` is not zero, the function evaluates exactly the arguments that the claim
// speaks of, and where the guards hold too it returns the formula. Formulas speak of counts,
// whichever way a numeral runs.
struct Claim {
  size_t measure = 0;
  std::vector<bool> counts_down;  // For each parameter.
  bool result_counts_down = false;
  std::vector<Guard> guards;
  Formula formula;

  unsigned parameters() const {
    unsigned set = formula.parameters() | (1U << measure);
    for (const Guard& guard : guards) set |= guard.left.parameters() | guard.right.parameters();
    return set;
  }
};

// Converts between a numeral's immediate and its count, in either direction.
template <class Number>
Number flip_if(bool counts_down, const Number& number) {
  return counts_down ? Number(-1) - number : number;
}

}  // namespace cedc::ir
