// Symbolic numbers along one path through a proof. A comparison that could go either way is a
// decision, and the path is run again for its other outcome.
#pragma once

#include <optional>
#include <vector>

#include "erase/ir/ir.h"
#include "erase/passes/arithmetic/polynomial.h"

namespace cedc::ir {

// The path's own assumptions contradict each other, so there is nothing to show on it.
struct Impossible {};

struct Decision {
  bool outcome;
  bool has_alternative;
};

class Path {
 public:
  using Number = Polynomial;

  // `decisions` replays the path so far, and is extended.
  Path(std::vector<Decision>& decisions, size_t& budget) : decisions_(decisions), budget_(budget) {}

  Number unknown() { return Polynomial::unknown(unknowns_++); }

  bool less(const Number& a, const Number& b) { return !is_natural(a - b); }
  bool equal(const Number& a, const Number& b) { return !less(a, b) && !less(b, a); }
  Number operate(Op op, const Number& a, const Number& b);

 private:
  // The value of an operation that is no polynomial.
  struct Result {
    Op op;
    Number a;
    Number b;
    Number value;
  };

  bool allows(const Number& fact);
  bool is_natural(const Number& number);
  bool is_zero(const Number& number) { return !less(Number(0), number); }
  Number quotient(const Number& a, const Number& b);
  Number half(const Number& a) { return quotient(a, Number(2)); }
  std::optional<Number> recall(Op op, const Number& a, const Number& b);
  std::optional<Number> absorbed(const Number& a, const Number& count);
  Number opaque(Op op, const Number& a, const Number& b);
  Number unfold(Op op, const Number& a, const Number& b);

  std::vector<Decision>& decisions_;
  size_t& budget_;
  size_t taken_ = 0;
  uint32_t unknowns_ = 0;
  std::vector<Polynomial> facts_;  // Each is at least 0.
  std::vector<Result> results_;
};

}  // namespace cedc::ir
