// Fourier-Motzkin elimination, with each monomial taken as an unknown of its own. That forgets how
// a product depends on its factors, so some of it is put back first, by multiplying inequalities by
// unknowns. Every step derives a consequence, and so a contradiction is always a real one.
#include "erase/passes/arithmetic/polynomial.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "erase/passes/arithmetic/budgets.h"
#include "erase/passes/arithmetic/formula.h"

namespace cedc::ir {
namespace {

using Monomial = Polynomial::Monomial;
using Row = std::vector<int64_t>;  // The constant, then a coefficient for each monomial.

// a * b + c
int64_t multiply_add(int64_t a, int64_t b, int64_t c) {
  int64_t result = 0;
  if (__builtin_mul_overflow(a, b, &result) || __builtin_add_overflow(result, c, &result) ||
      result > kMaxImmediate || result < -kMaxImmediate) {
    throw Undecided{};
  }
  return result;
}

void add_term(Polynomial& sum, const Monomial& monomial, int64_t a, int64_t b) {
  int64_t& coefficient = sum.terms[monomial];
  coefficient = multiply_add(a, b, coefficient);
  if (coefficient == 0) sum.terms.erase(monomial);
}

// Adds the products that bring in no new monomial of a higher degree.
void add_products(std::vector<Polynomial>& inequalities) {
  std::set<Monomial> products;
  std::set<uint32_t> factors;
  for (const Polynomial& inequality : inequalities) {
    for (const auto& [monomial, coefficient] : inequality.terms) {
      if (monomial.size() < 2) continue;
      products.insert(monomial);
      factors.insert(monomial.begin(), monomial.end());
    }
  }
  for (size_t i = 0, count = inequalities.size(); i < count; ++i) {
    for (const uint32_t factor : factors) {
      Polynomial product = inequalities[i] * Polynomial::unknown(factor);
      if (std::ranges::all_of(product.terms, [&](const auto& term) {
            return term.first.size() < 2 || products.contains(term.first);
          })) {
        inequalities.push_back(std::move(product));
      }
    }
  }
}

class System {
 public:
  explicit System(size_t& budget) : budget_(budget) {}

  // False if the row cannot hold. As the unknowns are integers, the constant may be rounded down.
  bool add(Row row) {
    if (budget_ == 0) throw Undecided{};
    --budget_;
    const int64_t divisor = std::accumulate(row.begin() + 1, row.end(), int64_t{0},
                                            [](int64_t a, int64_t b) { return std::gcd(a, b); });
    if (divisor == 0) return row[0] >= 0;
    row[0] -= ((row[0] % divisor) + divisor) % divisor;
    for (int64_t& each : row) each /= divisor;
    rows_.insert(std::move(row));
    return true;
  }

  // False if a contradiction appears.
  bool eliminate(size_t column) {
    std::vector<Row> lower;
    std::vector<Row> upper;
    std::erase_if(rows_, [&](const Row& row) {
      if (row[column] != 0) (row[column] > 0 ? lower : upper).push_back(row);
      return row[column] != 0;
    });
    for (const Row& a : lower) {
      for (const Row& b : upper) {
        if (rows_.size() >= kMostRows) return true;
        Row sum(a.size());
        for (size_t i = 0; i < a.size(); ++i) {
          sum[i] = multiply_add(a[i], -b[column], multiply_add(b[i], a[column], 0));
        }
        if (!add(std::move(sum))) return false;
      }
    }
    return true;
  }

 private:
  size_t& budget_;
  std::set<Row> rows_;
};

}  // namespace

Polynomial::Polynomial(int64_t constant) {
  if (constant != 0) terms[{}] = constant;
}

Polynomial Polynomial::unknown(uint32_t index) {
  Polynomial result(0);
  result.terms[{index}] = 1;
  return result;
}

Polynomial operator+(Polynomial a, const Polynomial& b) {
  for (const auto& [monomial, coefficient] : b.terms) add_term(a, monomial, coefficient, 1);
  return a;
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + (Polynomial(-1) * b); }

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  Polynomial result(0);
  for (const auto& [left, left_coefficient] : a.terms) {
    for (const auto& [right, right_coefficient] : b.terms) {
      Monomial monomial;
      std::ranges::merge(left, right, std::back_inserter(monomial));
      if (monomial.size() > kHighestDegree) throw Undecided{};
      add_term(result, monomial, left_coefficient, right_coefficient);
    }
  }
  return result;
}

bool may_be_satisfiable(std::vector<Polynomial> inequalities, size_t& budget) {
  add_products(inequalities);
  std::map<Monomial, size_t> columns{{{}, 0}};
  for (const Polynomial& inequality : inequalities) {
    for (const auto& term : inequality.terms) columns.emplace(term.first, columns.size());
  }
  System system(budget);
  for (const Polynomial& inequality : inequalities) {
    Row row(columns.size());
    for (const auto& [monomial, coefficient] : inequality.terms)
      row[columns[monomial]] = coefficient;
    if (!system.add(std::move(row))) return false;
  }
  for (size_t column = 1; column < columns.size(); ++column) {
    Row natural(columns.size());
    natural[column] = 1;
    system.add(std::move(natural));
  }
  for (size_t column = 1; column < columns.size(); ++column) {
    if (!system.eliminate(column)) return false;
  }
  return true;
}

}  // namespace cedc::ir
