// The simplifier's laws of arithmetic. Each holds for open operands too.
#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/simplifier.h"

namespace cedc::ir {
namespace {

std::optional<int64_t> constant(const Expr* e) {
  return e != nullptr && e->kind == Kind::Imm ? std::optional(cast<Imm>(e).value) : std::nullopt;
}

// What a Prim adds to its first operand, if it only adds a number, and else 0.
int64_t offset_of(const Prim* source) {
  const bool adds = source != nullptr && source->op == Op::Add;
  return adds ? std::max<int64_t>(constant(source->operands[1]).value_or(0), 0) : 0;
}

bool commutes(Op op) {
  return op == Op::Add || op == Op::Mul || op == Op::Equal || op == Op::Min || op == Op::Max ||
         op == Op::And || op == Op::Or || op == Op::Xor;
}

bool is_two_way(const Case& match) {
  return match.arms.size() == 2 && match.arms[0].fields.empty() && match.arms[1].fields.empty();
}

// What 2 is raised to, if the Prim does that.
Expr* exponent_of(const Prim* source) {
  return source != nullptr && source->op == Op::ShiftLeft && constant(source->operands[0]) == 1
             ? source->operands[1]
             : nullptr;
}

}  // namespace

Expr* Simplifier::operation(Prim& node, Next next) {
  for (Expr*& operand : node.operands) {
    while (operand->kind == Kind::Local && facts_[var_of(operand)].alias != nullptr) {
      operand = facts_[var_of(operand)].alias;
    }
    const bool is_pending =
        operand->kind == Kind::Local && facts_[var_of(operand)].pending != nullptr;
    if (!is_pending && is_atom(operand) && operand->kind != Kind::Ref && is_evaluated(operand))
      continue;
    Var* number = fresh(operand->kind == Kind::Local ? var_of(operand)->name : "n", Rep::Value);
    Expr* value = std::exchange(operand, program_.local(number));
    if (value->kind == Kind::Ref && is_evaluated(value)) {
      emit(let(program_, number, value, nullptr), true);
      continue;
    }
    return simplify(value, push(Step::Bind, let(program_, number, value, &node), next));
  }
  Expr* second = node.operands.size() > 1 ? node.operands[1] : nullptr;
  Expr* reduced = reduce(node.op, node.operands[0], second, node.span);
  changed_ = changed_ || reduced != nullptr;
  return reduced != nullptr ? simplify(reduced, next) : finish(&node, next);
}

// The one operation that a finished match comes to, or null: a choice of the smaller or the larger
// of two numbers.
Expr* Simplifier::as_operation(const Case& match) {
  const Prim* test = source_of(match.scrutinee);
  if (test == nullptr || test->op != Op::Less || !is_two_way(match)) return nullptr;
  Expr* first = match.arms[0].body;
  Expr* second = match.arms[1].body;
  Expr* a = test->operands[0];
  Expr* b = test->operands[1];
  if (same_atom(first, a) && same_atom(second, b)) return prim(program_, Op::Min, {a, b});
  if (same_atom(first, b) && same_atom(second, a)) return prim(program_, Op::Max, {a, b});
  return nullptr;
}

// A cheaper test with the opposite answer, or null: a < b + 1 unless b < a.
Expr* Simplifier::opposite_test(const Case& match, const Expr* scrutinee) {
  const auto* test = as<Prim>(scrutinee);
  if (test == nullptr || test->op != Op::Less || !is_two_way(match)) return nullptr;
  const Prim* sum = source_of(test->operands[1]);
  return offset_of(sum) == 1
             ? prim(program_, Op::Less, {sum->operands[0], test->operands[0]}, test->span)
             : nullptr;
}

// Whether a match on a number, which is still input, has an operation in one arm that is right for
// 0 too. The test then only saves evaluating the other operand, which may be done already.
bool Simplifier::is_needless_test(const Case& match, const Expr* scrutinee) {
  const Arm& zero = match.arms[0];
  const Arm& other = match.arms[1];
  if (!zero.fields.empty() || facts_[other.fields[0]].uses > 0) return false;
  // The input has at most a new name for an operand in front of the operation.
  const auto* named = as<Let>(other.body);
  const auto* operation = as<Prim>(named != nullptr ? named->body : other.body);
  if (operation == nullptr || operation->operands.size() != 2) return false;
  const auto source = [&](Expr* e) {
    return resolve(named != nullptr && var_of(e) == named->var ? named->value : e);
  };
  const auto is_ready = [&](const Expr* e) {
    return e->kind == Kind::Ref ? global_of(e)->body->kind == Kind::Imm
                                : is_atom(e) && is_evaluated(e);
  };
  const Expr* a = source(operation->operands[0]);
  const Expr* b = source(operation->operands[1]);
  const bool is_first = same_atom(a, scrutinee);
  const Expr* operand = is_first ? b : a;
  const Op op = operation->op;
  if (!(is_first || (commutes(op) && same_atom(b, scrutinee))) || !is_ready(operand) ||
      (named != nullptr && !is_ready(resolve(named->value)))) {
    return false;
  }
  const Expr* at_zero = resolve(zero.body);
  if (op == Op::Add || op == Op::Max) return same_atom(at_zero, operand);
  return constant(at_zero) == 0 && (op == Op::Mul || op == Op::And || op == Op::Min ||
                                    op == Op::Div || op == Op::Rem || op == Op::Sub);
}

// The Prim that `out` is or was computed by, or null.
const Prim* Simplifier::source_of(const Expr* out) {
  if (const Var* var = var_of(out)) out = facts_[var].value;
  return out != nullptr ? as<Prim>(out) : nullptr;
}

// One less than `out`, if that is plain to see.
Expr* Simplifier::predecessor(const Expr* out) {
  const Prim* source = source_of(out);
  const int64_t offset = offset_of(source);
  return offset > 0 ? prim(program_, Op::Add, {source->operands[0], program_.imm(offset - 1)},
                           source->span)
                    : nullptr;
}

// Something simpler than the operation, or null.
Expr* Simplifier::reduce(Op op, Expr* a, Expr* b, Span span) {
  const std::optional<int64_t> left = constant(a);
  const std::optional<int64_t> right = constant(b);
  if (left && (right || b == nullptr)) {
    const std::optional<int64_t> result = compute(op, *left, right.value_or(0));
    return result ? program_.imm(*result) : nullptr;
  }
  if (left.value_or(0) < 0 || right.value_or(0) < 0) return nullptr;
  if (left && commutes(op)) return prim(program_, op, {b, a}, span);
  const Prim* source = source_of(a);
  const int64_t offset = offset_of(source);
  const auto shifted = [&](int64_t by) -> Expr* {
    if (offset == 0 || offset + by < 0 || offset + by > kMaxImmediate) return nullptr;
    return prim(program_, Op::Add, {source->operands[0], program_.imm(offset + by)}, span);
  };
  const auto by_power = [&](Op shift) {
    Expr* exponent = exponent_of(source_of(b));
    return exponent != nullptr ? prim(program_, shift, {a, exponent}, span) : nullptr;
  };
  switch (op) {
    case Op::Flip:
      return source != nullptr && source->op == Op::Flip ? source->operands[0] : nullptr;
    case Op::Add:
      if (Var* whole = right == 1 ? matched_as(2, 1, {&a, 1}) : nullptr)
        return program_.local(whole);
      return right == 0 ? a : (right ? shifted(*right) : nullptr);
    case Op::Sub: return right == 0 ? a : (right ? shifted(-*right) : nullptr);
    case Op::Mul: return right == 0 ? b : (right == 1 ? a : by_power(Op::ShiftLeft));
    case Op::Div: return right == 1 ? a : by_power(Op::ShiftRight);
    case Op::Rem: return by_power(Op::LowBits);
    case Op::Pow:
      return left == 2 ? prim(program_, Op::ShiftLeft, {program_.imm(1), b}, span) : nullptr;
    case Op::LowBits: {
      // A number has fewer bits than its value, and these operations give no more than the sum.
      const Prim* count = source_of(b);
      if (offset_of(count) > 0) count = source_of(count->operands[0]);
      const bool is_whole =
          source != nullptr && source->op >= Op::And && source->op <= Op::Xor && count != nullptr &&
          count->op == Op::Add &&
          std::ranges::is_permutation(source->operands, count->operands, same_atom);
      return is_whole ? a : nullptr;
    }
    case Op::Max: return right == 0 ? a : nullptr;
    case Op::Less:
      if (right == 0 || same_atom(a, b)) return program_.imm(-1);
      if (const auto* con = left == 0 && known(b) != nullptr ? as<Con>(known(b)) : nullptr) {
        if (is_successor(*con->constructor) && con->constructor->position == 1)
          return program_.imm(0);
      }
      return left && *left < offset_of(source_of(b)) ? program_.imm(0) : nullptr;
    case Op::Equal:
      if (same_atom(a, b)) return program_.imm(0);
      return right && *right < offset ? program_.imm(-1) : nullptr;
    default: return nullptr;
  }
}

}  // namespace cedc::ir
