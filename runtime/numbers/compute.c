// An operation on operands of any form. erase/ir/ir.h says what it means for an *open* one: some
// successors on top of a thunk, a closure, or data that is no numeral. A thunk or a closure is
// looked into only if the result depends on it, since the recursion that the operation replaces
// would too.
#include "runtime/state.h"

typedef struct ced_operand operand;

// What a result is made of.
enum { kOnFirst, kOnSecond, kClosed, kUndecided };
// More successors than this are not built on something that may yet turn out to be a number.
enum { kMostLazySuccessors = 64 };
enum { kDown = 1, kUp = 2, kEitherWay = kDown | kUp };

static int64_t successors(const operand* x) { return ced_immediate_value(x->successors); }

static bool is_settled(ced_word value, int directions) {
  return (ced_is_immediate(value) || ced_has_kind(value, CED_KIND_LARGE)) &&
         (directions & (ced_counts_down(value) ? kDown : kUp)) != 0;
}

static bool is_closed(const operand* x) { return ced_is_settled_up(x->rest); }

static bool is_data(ced_word value) {
  return (value & (CED_TAG_IMMEDIATE | CED_TAG_CONSTRUCTOR)) != 0;
}

// The least number that it can stand for.
static ced_word least(const operand* x) { return is_closed(x) ? x->rest : x->successors; }

static bool is(const operand* x, int64_t number) { return x->rest == ced_immediate(number); }

// The frame has been written to, so the collector must scan it again.
static ced_runtime* sealed(ced_runtime* rt, ced_computation* frame) {
  frame->mark = CED_FRAME_MARK;
  return rt;
}

// Counts successors as far as that needs no evaluation. If they end in a number, settles it.
static ced_status walk(ced_runtime* rt, ced_computation* frame, operand* x, int directions) {
  const int64_t before = successors(x);
  for (;; x->rest = ced_object(x->rest)[1]) {
    if (ced_has_kind(x->rest, CED_KIND_SUCCESSOR) &&
        (directions >> ced_header_position(*ced_object(x->rest)) & 1) != 0) {
      x->successors += 2;
    } else if ((x->rest & CED_TAG_MASK) != CED_TAG_THUNK ||
               (*ced_object(x->rest) & CED_TAG_MASK) != CED_THUNK_DONE) {
      break;
    }
  }
  rt->guesses.clock += successors(x) - before;
  if (successors(x) == 0 || !is_settled(x->rest, directions)) return CED_OK;
  CED_TRY(ced_number_compute(sealed(rt, frame), CED_ADD, x->rest, x->successors,
                             ced_counts_down(x->rest), &x->rest));
  x->successors = ced_immediate(0);
  return CED_OK;
}

// Whether `low` is closed and so much below `high` as `order` says: -1 for less, 0 for at most.
static bool is_below(const operand* low, const operand* high, int order) {
  return is_closed(low) && ced_number_compare(low->rest, least(high)) <= order;
}

// Whether the result is the same for all the numbers that the open operands could stand for, or is
// the least result with one operand's rest underneath.
static int decide(ced_arithmetic operation, const operand* a, const operand* b) {
  if (is_closed(a) && is_closed(b)) return kClosed;
  const bool outlasts = is_closed(a) && (int64_t)ced_number_bits(a->rest) <= successors(b);
  switch (operation) {
    case CED_ADD: return is_closed(a) ? kOnSecond : (is_closed(b) ? kOnFirst : kUndecided);
    case CED_SUB: return is_below(b, a, 0) ? kOnFirst : (is_below(a, b, 0) ? kClosed : kUndecided);
    case CED_MUL:
      return is(a, 0) || is(b, 0) ? kClosed
                                  : (is(a, 1) ? kOnSecond : (is(b, 1) ? kOnFirst : kUndecided));
    case CED_DIV:
      return is(b, 1) ? kOnFirst
                      : (is(a, 0) || is(b, 0) || is_below(a, b, -1) ? kClosed : kUndecided);
    case CED_REM:
      return is(b, 0) ? kOnFirst
                      : (is(a, 0) || is(b, 1) || is_below(a, b, -1) ? kClosed : kUndecided);
    case CED_MIN: return is_below(a, b, 0) || is_below(b, a, 0) ? kClosed : kUndecided;
    case CED_MAX:
      return is_below(a, b, 0) ? kOnSecond : (is_below(b, a, 0) ? kOnFirst : kUndecided);
    case CED_LESS: return is_below(a, b, -1) || is_below(b, a, 0) ? kClosed : kUndecided;
    case CED_EQUAL: return is_below(a, b, -1) || is_below(b, a, -1) ? kClosed : kUndecided;
    case CED_POW:
      return is(b, 1)
                 ? kOnFirst
                 : (is(b, 0) || is(a, 1) || (is(a, 0) && successors(b) > 0) ? kClosed : kUndecided);
    case CED_SHIFT_LEFT: return is(b, 0) ? kOnFirst : (is(a, 0) ? kClosed : kUndecided);
    case CED_SHIFT_RIGHT: return is(b, 0) ? kOnFirst : (outlasts ? kClosed : kUndecided);
    case CED_LOW_BITS: return is(b, 0) || outlasts ? kClosed : kUndecided;
    case CED_AND: return is(a, 0) || is(b, 0) ? kClosed : kUndecided;
    default: return is(a, 0) ? kOnSecond : (is(b, 0) ? kOnFirst : kUndecided);
  }
}

static int need(const ced_computation* frame, const operand* x) {
  return CED_NEEDS_WORD + (int)((const char*)&x->rest - (const char*)frame);
}

static ced_word truth(bool holds) { return ced_immediate(holds ? 0 : -1); }

// The closed form of a recursion is guarded by comparisons that the recursion need not make. Data
// that is no numeral is larger than every number there, as it is in compiled code.
static int decide_without_number(ced_arithmetic operation, operand* a, operand* b) {
  if (is_closed(a) == is_closed(b)) return kUndecided;
  const ced_word bound = is_closed(a) ? a->rest : b->rest;
  if (!ced_is_immediate(bound) || ced_immediate_value(bound) == (int64_t)CED_NUMBER_MAX)
    return kUndecided;
  (is_closed(a) ? b : a)->successors = bound + 2;
  return decide(operation, a, b) == kClosed ? kClosed : kUndecided;
}

static int binary(ced_runtime* rt, ced_computation* frame, ced_arithmetic operation) {
  operand* a = &frame->operands[0];
  operand* b = &frame->operands[1];
  CED_TRY(walk(rt, frame, a, kUp));
  CED_TRY(walk(rt, frame, b, kUp));
  int outcome = decide(operation, a, b);
  if (outcome == kUndecided) {
    // Of two open operands, the one that is less known is the one that a recursion reaches first.
    const bool first = !is_data(a->rest) &&
                       (is_data(b->rest) || operation == CED_ADD || successors(a) <= successors(b));
    if (first || !is_data(b->rest)) return need(frame, first ? a : b);
    outcome = decide_without_number(operation, a, b);
    if (outcome == kUndecided) return CED_STUCK;
  }
  if (operation == CED_LESS || operation == CED_EQUAL) {
    const int order = ced_number_compare(least(a), least(b));
    a->rest = truth(operation == CED_LESS ? order < 0 : order == 0);
    return CED_OK;
  }
  ced_word count = 0;
  CED_TRY(ced_number_compute(sealed(rt, frame), operation, least(a), least(b), false, &count));
  if (outcome == kClosed) {
    a->rest = count;
    return CED_OK;
  }
  const operand* open = &frame->operands[outcome];
  const bool is_bare_thunk =
      count == ced_immediate(0) && (open->rest & CED_TAG_MASK) == CED_TAG_THUNK;
  if (is_bare_thunk ||
      (!is_data(open->rest) && ced_number_compare(count, ced_immediate(kMostLazySuccessors)) > 0))
    return need(frame, open);
  if (!ced_is_immediate(count)) return CED_OUT_OF_MEMORY;
  a->rest = open->rest;
  for (int64_t left = ced_immediate_value(count); left > 0; left--) {
    CED_TRY(ced_construct(sealed(rt, frame), 2, 1, &a->rest, 1, &a->rest));
    if (left % CED_HEAP_SLACK == 0)
      CED_TRY(ced_tick(sealed(rt, frame), rt->registers.heap, rt->registers.stack, 0));
  }
  return CED_OK;
}

static int unary(ced_runtime* rt, ced_computation* frame, ced_arithmetic operation) {
  operand* x = &frame->operands[0];
  const bool is_test = operation == CED_COUNTS_UP || operation == CED_COUNTS_DOWN;
  const int directions = !is_test ? kEitherWay : (operation == CED_COUNTS_UP ? kUp : kDown);
  CED_TRY(walk(rt, frame, x, directions));
  if ((x->rest & CED_TAG_MASK) == CED_TAG_THUNK || (!is_test && !is_data(x->rest)))
    return need(frame, x);
  if (is_test) {
    x->rest = truth(is_settled(x->rest, directions));
    return CED_OK;
  }
  if (!is_settled(x->rest, directions)) return CED_STUCK;
  if (operation == CED_SETTLE) return CED_OK;
  const bool counts_down = ced_counts_down(x->rest);
  const bool flips = operation == CED_FLIP;
  CED_TRY(ced_number_compute(sealed(rt, frame), CED_SUB, x->rest, ced_immediate(flips ? 0 : 1),
                             counts_down != flips, &x->rest));
  return flips ? CED_OK : ced_construct(sealed(rt, frame), 2, !counts_down, &x->rest, 1, &x->rest);
}

int ced_compute(ced_runtime* rt, ced_word* heap, ced_computation* frame) {
  ced_registers* registers = &rt->registers;
  ced_word* base = registers->stack;
  registers->heap = heap;
  registers->stack = &frame->mark + 1;
  const ced_arithmetic operation = (ced_arithmetic)ced_immediate_value(frame->operation);
  int outcome = operation >= CED_FLIP ? unary(rt, frame, operation) : binary(rt, frame, operation);
  if (outcome == CED_OK && ((ced_word)registers->heap & CED_NURSERY_FULL) != 0) {
    outcome = ced_collect(sealed(rt, frame), registers->heap, registers->stack, 0);
  }
  frame->mark = CED_FRAME_MARK;
  registers->stack = base;
  return outcome;
}
