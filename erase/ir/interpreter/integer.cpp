// Immediates are kept as they are, for speed, and the rest is LibTomMath's.
#include "erase/ir/interpreter/integer.h"

#include <tommath.h>

#include <new>

#include "erase/ir/terms.h"

namespace cedc::ir {
namespace {

constexpr int kMostBits = 1 << 16;

void check(mp_err outcome) {
  if (outcome != MP_OKAY) throw std::bad_alloc();
}

bool fits(int64_t value) { return value <= kMaxImmediate && value >= -1 - kMaxImmediate; }

}  // namespace

class Integer::Large : public mp_int {
 public:
  explicit Large(int64_t value = 0) : mp_int{} { check(mp_init_i64(this, value)); }
  Large(const Large& other) : mp_int{} { check(mp_init_copy(this, &other)); }
  Large& operator=(const Large&) = delete;
  ~Large() { mp_clear(this); }
};

Integer::Integer(const Large& value) : small_(mp_get_i64(&value)) {
  if (mp_count_bits(&value) > 63 || !fits(small_)) large_ = std::make_shared<Large>(value);
}

Integer::Integer(const std::string& digits) {
  Large value;
  check(mp_read_radix(&value, digits.c_str(), 10));
  *this = Integer(value);
}

Integer::Large Integer::large() const { return large_ != nullptr ? *large_ : Large(small_); }

Integer operator+(const Integer& a, const Integer& b) {
  if (a.immediate() && b.immediate() && fits(a.small_ + b.small_))
    return Integer(a.small_ + b.small_);
  Integer::Large sum = a.large();
  const Integer::Large added = b.large();
  check(mp_add(&sum, &added, &sum));
  return Integer(sum);
}

Integer operator-(const Integer& a, const Integer& b) {
  if (a.immediate() && b.immediate() && fits(a.small_ - b.small_))
    return Integer(a.small_ - b.small_);
  Integer::Large difference = a.large();
  const Integer::Large taken = b.large();
  check(mp_sub(&difference, &taken, &difference));
  return Integer(difference);
}

std::strong_ordering Integer::operator<=>(const Integer& other) const {
  if (immediate() && other.immediate()) return small_ <=> other.small_;
  const Large a = large();
  const Large b = other.large();
  return mp_cmp(&a, &b) <=> 0;
}

std::optional<Integer> Integer::compute(Op op, const Integer& a, const Integer& b) {
  if (const auto small =
          a.immediate() && b.immediate() ? ir::compute(op, a.small_, b.small_) : std::nullopt)
    return Integer(*small);
  const Large first = a.large();
  const Large second = b.large();
  const mp_int* x = &first;
  const mp_int* y = &second;
  const int bits = b < Integer(kMostBits) ? static_cast<int>(mp_get_i32(y)) : kMostBits;
  const int64_t growth = op == Op::Pow ? int64_t{bits} * (mp_count_bits(x) - 1)
                                       : (op == Op::ShiftLeft && !mp_iszero(x) ? bits : 0);
  if (growth + mp_count_bits(x) >= kMostBits) return std::nullopt;
  Large result;
  mp_int* z = &result;
  switch (op) {
    case Op::Add: return a + b;
    case Op::Sub: return a < b ? Integer(0) : a - b;
    case Op::Mul: check(mp_mul(x, y, z)); break;
    case Op::Div: check(mp_iszero(y) ? MP_OKAY : mp_div(x, y, z, nullptr)); break;
    case Op::Rem: check(mp_iszero(y) ? mp_copy(x, z) : mp_div(x, y, nullptr, z)); break;
    case Op::Min: return a < b ? a : b;
    case Op::Max: return a < b ? b : a;
    case Op::Less: return Integer(a < b ? 0 : -1);
    case Op::Equal: return Integer(a == b ? 0 : -1);
    case Op::Pow: check(mp_expt_u32(x, bits, z)); break;
    case Op::ShiftLeft: check(mp_mul_2d(x, bits, z)); break;
    case Op::ShiftRight: check(mp_div_2d(x, bits, z, nullptr)); break;
    case Op::LowBits: check(mp_mod_2d(x, bits, z)); break;
    case Op::And: check(mp_and(x, y, z)); break;
    case Op::Or: check(mp_or(x, y, z)); break;
    default: check(mp_xor(x, y, z));
  }
  return Integer(result);
}

std::string Integer::text() const {
  const Large value = large();
  std::string digits((mp_count_bits(&value) / 3) + 3, '\0');
  check(mp_to_radix(&value, digits.data(), digits.size(), nullptr, 10));
  return digits.substr(0, digits.find('\0'));
}

}  // namespace cedc::ir
