// The operations, straight from their definition in ir.h: an open operand is tried with several
// numerals in its place. The runtime decides the same by a table, so each checks the other.
#include "erase/ir/interpreter/cell.h"
#include "erase/ir/terms.h"

namespace cedc::ir {
namespace {

using Shape = Machine::Cell::Form;

// More successors than this are built on nothing that might still be a numeral.
constexpr int64_t kLongestOpenResult = 64;

Integer flipped(const Integer& number) { return Integer(-1) - number; }

}  // namespace

// Counts the successors at this position that are there without evaluating.
void Machine::peel(Operand& operand, size_t position) {
  while (operand.rest != nullptr) {
    const Cell& cell = *operand.rest;
    if (cell.number && (*cell.number < Integer(0)) == (position == 0)) {
      operand = {operand.successors + (position == 0 ? flipped(*cell.number) : *cell.number),
                 nullptr};
    } else if (cell.form == Shape::Evaluated) {
      operand.rest = Handle(cell.parts[0]);
    } else if (cell.form == Shape::Data && cell.count == 2 && cell.position == position &&
               cell.parts.size() == 1) {
      step();
      operand = {operand.successors + Integer(1), cell.parts[0]};
    } else {
      return;
    }
  }
}

// False if there is nothing more to learn.
bool Machine::inspect(Operand& operand, size_t position, bool through_eta) {
  const Shape form = operand.rest != nullptr ? operand.rest->form : Shape::Number;
  if (form != Shape::Thunk && !(through_eta && form == Shape::Closure)) return false;
  operand.rest = form == Shape::Thunk ? force(operand.rest) : see_through(operand.rest);
  peel(operand, position);
  return true;
}

Integer Machine::count(Handle numeral) {
  numeral = see_through(std::move(numeral));
  const size_t position =
      numeral->number ? (*numeral->number < Integer(0) ? 0 : 1) : numeral->position;
  Operand operand{Integer(0), std::move(numeral)};
  for (peel(operand, position); operand.rest != nullptr;) {
    if (!inspect(operand, position, true)) throw Failure{"a numeral is needed"};
  }
  return position == 0 ? flipped(operand.successors) : operand.successors;
}

Machine::Handle Machine::unary(Op op, Handle value) {
  if (op == Op::Flip) return number(flipped(count(std::move(value))));
  const size_t position = op == Op::CountsUp ? 1 : 0;
  Operand operand{Integer(0), force(std::move(value))};
  peel(operand, position);
  while (inspect(operand, position, false)) {
  }
  return number(Integer(operand.rest == nullptr ? 0 : -1));
}

// Null if the result depends on what the open operands are.
Machine::Handle Machine::decide(Op op, const Operand& a, const Operand& b) {
  const std::optional<Integer> least = Integer::compute(op, a.successors, b.successors);
  if (!least) throw Failure{"a number is too large", true};
  const Operand* base = nullptr;
  for (const Operand* open : {&a, &b}) {
    if (open->rest == nullptr) continue;
    const Integer& other = (open == &a ? b : a).successors;
    const Integer gap = other > open->successors ? other - open->successors : Integer(1);
    bool is_constant = true;
    bool follows = !is_test(op) && base == nullptr;
    for (const Integer& numeral :
         {Integer(1), Integer(2), Integer(3), gap, gap + Integer(1), other + other + Integer(5)}) {
      const Integer raised = open->successors + numeral;
      const auto result =
          open == &a ? Integer::compute(op, raised, other) : Integer::compute(op, other, raised);
      is_constant = is_constant && result == least;
      follows = follows && result == *least + numeral;
    }
    if (!is_constant && !follows) return nullptr;
    if (follows) base = open;
  }
  if (a.rest != nullptr && b.rest != nullptr) return nullptr;
  if (base == nullptr) return number(*least);
  const bool is_data = base->rest->form == Shape::Data || base->rest->form == Shape::Number;
  if (!is_data && *least > Integer(kLongestOpenResult)) return nullptr;
  Handle result = base->rest;
  for (Integer built(0); built < *least; built = built + Integer(1), step())
    result = construct(2, 1, {result});
  return force(result);
}

Machine::Handle Machine::binary(Op op, Handle first, Handle second) {
  Operand a{Integer(0), force(std::move(first))};
  Operand b{Integer(0), force(std::move(second))};
  peel(a, 1);
  peel(b, 1);
  do {
    if (Handle result = decide(op, a, b)) return result;
  } while (op == Op::Add || a.successors <= b.successors
               ? inspect(a, 1, true) || inspect(b, 1, true)
               : inspect(b, 1, true) || inspect(a, 1, true));
  (a.rest != nullptr ? a : b).successors = a.successors + b.successors + Integer(1);
  if (Handle result = decide(op, a, b); result != nullptr && result->number) return result;
  throw Failure{"an operation meets what is no numeral"};
}

}  // namespace cedc::ir
