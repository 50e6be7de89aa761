// Integers of any size, for the interpreter.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "erase/ir/ir.h"

namespace cedc::ir {

class Integer {
 public:
  explicit Integer(int64_t immediate = 0) : small_(immediate) {}
  explicit Integer(const std::string& digits);

  friend Integer operator+(const Integer& a, const Integer& b);
  friend Integer operator-(const Integer& a, const Integer& b);
  std::strong_ordering operator<=>(const Integer& other) const;
  bool operator==(const Integer& other) const { return (*this <=> other) == 0; }

  // An operation of two natural numbers, or nothing if the result would be enormous.
  static std::optional<Integer> compute(Op op, const Integer& a, const Integer& b);

  std::optional<int64_t> immediate() const {
    return large_ == nullptr ? std::optional(small_) : std::nullopt;
  }
  std::string text() const;

 private:
  class Large;

  explicit Integer(const Large& value);
  Large large() const;

  int64_t small_ = 0;
  std::shared_ptr<const Large> large_;  // Null for an immediate.
};

}  // namespace cedc::ir
