// Closed forms: what a recursion over numbers may be claimed to compute.
#pragma once

#include <vector>

#include "erase/ir/ir.h"

namespace cedc::ir {

// Thrown when a run or a proof meets something that it cannot handle. It only ends the attempt.
struct Undecided {};

// Choices stand only at the top of a formula, so that each path evaluates its own parameters.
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

  // Over a domain of numbers, concrete or symbolic. argument(i) is asked only for what is needed.
  template <class Domain, class Argument, class Number = typename Domain::Number>
  Number evaluate(Domain& domain, Argument&& argument) const {
    if (form == Form::Constant) return Number(value);
    if (form == Form::Parameter) return argument(static_cast<size_t>(value));
    const Number first = parts[0].evaluate(domain, argument);
    if (form == Form::Choice)
      return parts[domain.equal(first, Number(0)) ? 1 : 2].evaluate(domain, argument);
    return domain.operate(op, first, parts[1].evaluate(domain, argument));
  }
};

// `left < right`, or with `holds` false its opposite.
struct Guard {
  Formula left;
  Formula right;
  bool holds = true;

  Formula test() const { return Formula::operation(Op::Less, left, right); }
};

// When parameter `measure` is not zero, the function evaluates that one and whichever arguments the
// guards need, in order. Where they hold, it also evaluates those that the formula needs, and
// returns its value. Formulas speak of counts, whichever way a numeral runs.
struct Claim {
  size_t measure = 0;
  std::vector<bool> counts_down;  // For each parameter.
  bool result_counts_down = false;
  std::vector<Guard> guards;
  Formula formula;
};

// Converts between a numeral's immediate and its count, in either direction.
template <class Number>
Number flip_if(bool counts_down, const Number& number) {
  return counts_down ? Number(-1) - number : number;
}

}  // namespace cedc::ir
