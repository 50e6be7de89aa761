// The word of the immediate k is 2k + 1. The largest immediate is then the largest signed word, so
// the processor's flags are the range check. A negative immediate is an open operand. Read as
// unsigned it is larger than every number, which gives the first nine operations, addition apart,
// the results that erase/ir/ir.h asks for with no test.
#include "backend/llvm/arithmetic.h"

#include "backend/llvm/routines.h"
#include "runtime/numbers/numbers.h"

namespace cedc::backend {
namespace {

static_assert(static_cast<int>(ir::Op::Pow) == CED_POW &&
              static_cast<int>(ir::Op::CountsDown) == CED_COUNTS_DOWN);

class Calculator {
 public:
  Calculator(Builder& builder, Label otherwise) : b_(builder), otherwise_(otherwise) {}

  void require(Value condition, bool holds = true) { b_.require(condition, holds, otherwise_); }

  Value operate(ir::Op op, Value x, Value y) {
    if (op >= ir::Op::Pow && op < ir::Op::Flip) require_natural(b_.binary(Binary::Or, x, y));
    switch (op) {
      case ir::Op::Add: return add(x, y);
      case ir::Op::Sub:
        return b_.select(below(x, y), immediate(b_, 0), b_.offset(b_.binary(Binary::Sub, x, y), 1));
      case ir::Op::Mul: return multiply(x, b_.binary(Binary::ShiftRight, y, 1));
      case ir::Op::Div:
        return b_.offset(b_.binary(Binary::ShiftLeft, divide(Binary::Div, x, y), 1), 1);
      case ir::Op::Rem: return b_.offset(divide(Binary::Rem, x, y), 1);
      case ir::Op::Min: return b_.select(below(x, y), x, y);
      case ir::Op::Max: return b_.select(below(x, y), y, x);
      case ir::Op::Less: return below(x, y);
      case ir::Op::Equal: return b_.compare(Compare::Equal, x, y);
      case ir::Op::Pow: return power(x, y);
      case ir::Op::ShiftLeft:
        require(below(y, immediate(b_, kBits)));
        return multiply(x, b_.binary(Binary::ShiftLeft, b_.word(1), number(y)));
      case ir::Op::ShiftRight:
        return b_.binary(Binary::Or, b_.binary(Binary::ShiftRightUnsigned, x, distance(y)), 1);
      case ir::Op::LowBits:
        return b_.binary(Binary::And, x,
                         b_.offset(b_.binary(Binary::ShiftLeft, b_.word(2), distance(y)), -1));
      case ir::Op::And: return b_.binary(Binary::And, x, y);
      case ir::Op::Or: return b_.binary(Binary::Or, x, y);
      case ir::Op::Xor: return b_.binary(Binary::Or, b_.binary(Binary::Xor, x, y), 1);
      case ir::Op::Flip: return b_.binary(Binary::Sub, b_.word(0), x);
      case ir::Op::CountsUp: return b_.compare(Compare::Less, b_.word(0), x);
      case ir::Op::CountsDown: return b_.compare(Compare::Less, x, b_.word(0));
    }
    return nullptr;
  }

 private:
  static constexpr int64_t kBits = 62;

  Value below(Value x, Value y) { return b_.compare(Compare::Below, x, y); }
  Value number(Value word) { return b_.binary(Binary::ShiftRightUnsigned, word, 1); }
  void require_natural(Value word) { require(b_.compare(Compare::Less, word, b_.word(0)), false); }
  Value distance(Value word) {
    return b_.select(below(word, immediate(b_, kBits)), number(word), b_.word(kBits));
  }

  Value add(Value x, Value y) {
    Value sum = b_.binary(Binary::Add, x, b_.offset(y, -1));
    Value signs = Builder::is_positive(y) ? x : b_.binary(Binary::Or, x, y);
    require_natural(b_.binary(Binary::Or, signs, sum));
    return sum;
  }

  Value multiply(Value word, Value factor) {
    const auto [twice, overflows] = b_.checked(Binary::Mul, b_.offset(word, -1), factor);
    require(overflows, false);
    return b_.offset(twice, 1);
  }

  // Of the doubled numbers. A divisor of zero is left to the runtime.
  Value divide(Binary op, Value x, Value y) {
    require(b_.compare(Compare::Equal, y, immediate(b_, 0)), false);
    return b_.binary(op, b_.offset(x, -1), b_.offset(y, -1));
  }

  // One multiplication a turn. Any base above 1 overflows before the exponent is spent.
  Value power(Value base, Value exponent) {
    Value turns = distance(exponent);
    Label before = b_.here();
    Label loop = b_.label();
    b_.jump(loop);
    b_.go_to(loop);
    Value product = b_.phi();
    Value left = b_.phi();
    b_.add_incoming(product, immediate(b_, 1), before);
    b_.add_incoming(left, turns, before);
    Label done = b_.unless(b_.compare(Compare::Equal, left, b_.word(0)), false, Odds::Usual);
    Value next = multiply(product, number(base));
    b_.add_incoming(product, next, b_.here());
    b_.add_incoming(left, b_.offset(left, -1), b_.here());
    b_.jump(loop);
    b_.go_to(done);
    return product;
  }

  Builder& b_;
  Label otherwise_;
};

}  // namespace

Value truth(Builder& b, Value holds) {
  return b.select(holds, immediate(b, ir::nullary_immediate(2, 0)),
                  immediate(b, ir::nullary_immediate(2, 1)));
}

Value compute(Builder& b, ir::Op op, const Values& operands, const Values& untested,
              Label otherwise) {
  Calculator calculator(b, otherwise);
  if (!untested.empty())
    calculator.require(
        b.any_set(b.binary(Binary::And, untested.front(), untested.back()), CED_TAG_IMMEDIATE));
  return calculator.operate(op, operands.front(), operands.back());
}

}  // namespace cedc::backend
