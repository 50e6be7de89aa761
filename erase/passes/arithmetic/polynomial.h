// Polynomials over unknown natural numbers, and a sound test that inequalities have no solution.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

namespace cedc::ir {

// Its operations throw Undecided where a coefficient or a degree grows too large.
struct Polynomial {
  using Monomial = std::vector<uint32_t>;  // The unknowns, in order. Empty for the constant term.

  explicit Polynomial(int64_t constant);
  static Polynomial unknown(uint32_t index);

  friend Polynomial operator+(Polynomial a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend bool operator==(const Polynomial&, const Polynomial&) = default;

  std::map<Monomial, int64_t> terms;  // No coefficient is 0.
};

// False only if no natural numbers make all of these at least 0.
// Each row that it makes is taken from `budget`.
bool may_be_satisfiable(std::vector<Polynomial> inequalities, size_t& budget);

}  // namespace cedc::ir
