// The simplifier's laws of arithmetic. Each keeps or removes an overflow, and none adds one.
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/simplifier.h"

namespace cedc::ir {
namespace {

std::optional<int64_t> constant(const Expr* e) {
  return e != nullptr && e->kind == Kind::Imm ? std::optional(cast<Imm>(e).value) : std::nullopt;
}

// What a Prim adds to its first operand, if it only does that.
std::optional<int64_t> offset_of(const Prim* source) {
  if (source == nullptr) return std::nullopt;
  if (source->op == Op::Pred) return -1;
  return source->op == Op::Add ? constant(source->operands[1]) : std::nullopt;
}

}  // namespace

Expr* Simplifier::operation(Prim& node, Next next) {
  for (Expr*& operand : node.operands) {
    while (operand->kind == Kind::Local && facts_[var_of(operand)].alias != nullptr) {
      operand = facts_[var_of(operand)].alias;
    }
    const bool is_pending =
        operand->kind == Kind::Local && facts_[var_of(operand)].pending != nullptr;
    if (!is_pending && has_rep(operand, Rep::Immediate)) continue;
    Var* number = fresh(operand->kind == Kind::Local ? var_of(operand)->name : "n", Rep::Immediate);
    Expr* value = std::exchange(operand, program_.local(number));
    return simplify(value, push(Step::Bind, let(program_, number, value, &node), next));
  }
  Expr* second = node.operands.size() > 1 ? node.operands[1] : nullptr;
  Expr* reduced = reduce(node.op, node.operands[0], second, node.span);
  changed_ = changed_ || reduced != nullptr;
  return reduced != nullptr ? simplify(reduced, next) : finish(&node, next);
}

// Something simpler than the operation, or null.
Expr* Simplifier::reduce(Op op, Expr* a, Expr* b, Span span) {
  const std::optional<int64_t> left = constant(a);
  const std::optional<int64_t> right = constant(b);
  if (left && (right || b == nullptr)) {
    const std::optional<int64_t> result = compute(op, *left, right.value_or(0));
    return result ? program_.imm(*result) : nullptr;
  }
  if (left) {
    const bool commutes =
        op == Op::Add || op == Op::Mul || op == Op::Equal || op == Op::Min || op == Op::Max;
    return commutes ? prim(program_, op, {b, a}, span) : nullptr;
  }
  Expr* value = facts_[var_of(a)].value;
  const Prim* source = value != nullptr ? as<Prim>(value) : nullptr;
  const int64_t offset = offset_of(source).value_or(0);
  auto shifted = [&](int64_t by) -> Expr* {
    if (offset + by < 0 || offset + by > kMaxImmediate) return nullptr;
    return prim(program_, Op::Add, {source->operands[0], program_.imm(offset + by)}, span);
  };
  switch (op) {
    case Op::Flip:
      return source != nullptr && source->op == Op::Flip ? source->operands[0] : nullptr;
    case Op::Pred: return offset > 0 ? shifted(-1) : nullptr;
    case Op::Add:
      if (right == 0) return a;
      return right && offset != 0 ? shifted(*right) : nullptr;
    case Op::Sub:
    case Op::Max: return right == 0 ? a : nullptr;
    case Op::Mul:
      if (right == 0) return b;
      [[fallthrough]];
    case Op::Div: return right == 1 ? a : nullptr;
    case Op::Less: return right == 0 || same_atom(a, b) ? program_.imm(-1) : nullptr;
    case Op::Equal:
      if (same_atom(a, b)) return program_.imm(0);
      return right && *right < offset ? program_.imm(-1) : nullptr;
    default: return nullptr;
  }
}

}  // namespace cedc::ir
