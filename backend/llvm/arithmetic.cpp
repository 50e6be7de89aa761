// The word of the immediate k is 2k + 1. The largest immediate is then the largest signed word, so
// the processor's overflow flag is the range check, and words compare as their numbers do.
#include "backend/llvm/arithmetic.h"

#include "backend/llvm/routines.h"

namespace cedc::backend {
namespace {

Value number(Builder& b, Value word) { return b.binary(Binary::ShiftRight, word, 1); }

Value truth(Builder& b, Value holds) {
  return b.select(holds, immediate(b, ir::nullary_immediate(2, 0)),
                  immediate(b, ir::nullary_immediate(2, 1)));
}

Value divide(Builder& b, Binary op, Value left, Value right, Value by_zero) {
  Value is_zero = b.compare(Compare::Equal, right, immediate(b, 0));
  Value result = b.binary(op, number(b, left), b.select(is_zero, b.word(1), number(b, right)));
  return b.select(is_zero, by_zero, b.offset(b.binary(Binary::ShiftLeft, result, 1), 1));
}

}  // namespace

Computed compute(Builder& b, ir::Op op, const Values& operands) {
  Value x = operands.front();
  Value y = operands.back();
  const bool commutes = op == ir::Op::Add || op == ir::Op::Mul;
  if (commutes && Builder::is_constant(x)) std::swap(x, y);
  switch (op) {
    case ir::Op::Add: {
      const auto [sum, overflows] = b.checked(Binary::Add, x, b.offset(y, -1));
      return {sum, overflows};
    }
    case ir::Op::Mul: {
      const auto [twice, overflows] = b.checked(Binary::Mul, b.offset(x, -1), number(b, y));
      return {b.offset(twice, 1), overflows};
    }
    case ir::Op::Sub:
      return {b.select(b.compare(Compare::Less, x, y), immediate(b, 0),
                       b.offset(b.binary(Binary::Sub, x, y), 1))};
    case ir::Op::Div: return {divide(b, Binary::Div, x, y, immediate(b, 0))};
    case ir::Op::Rem: return {divide(b, Binary::Rem, x, y, x)};
    case ir::Op::Min: return {b.select(b.compare(Compare::Less, x, y), x, y)};
    case ir::Op::Max: return {b.select(b.compare(Compare::Less, x, y), y, x)};
    case ir::Op::Less: return {truth(b, b.compare(Compare::Less, x, y))};
    case ir::Op::Equal: return {truth(b, b.compare(Compare::Equal, x, y))};
    case ir::Op::Flip: return {b.binary(Binary::Sub, b.word(0), x)};
    case ir::Op::Pred: return {b.offset(x, -2)};
  }
  return {nullptr};
}

}  // namespace cedc::backend
