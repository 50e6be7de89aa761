// Runs bytecode. A function's registers are its frame on the value stack, and one that is no longer
// needed is cleared, so that it keeps no more alive than compiled code would.
#include <string.h>

#include "runtime/bytecode.h"
#include "runtime/state.h"

enum { kInRegisters = CED_REGISTER_ARGUMENTS + 1 };

typedef struct list {
  uint32_t count;
  const uint32_t* items;
} list;

typedef struct instruction {
  uint32_t operation, result, index, bail;
  list operands, dropped, blocks;
} instruction;

// What an instruction leads to. Any other value is a ced_status.
enum { kProceed = -1 };

static list read_list(const uint32_t** next) {
  const list read = {**next, *next + 1};
  *next += read.count + 1;
  return read;
}

static ced_word operand(const ced_activation* a, const instruction* it, size_t i) {
  const uint32_t code = it->operands.items[i];
  return (code & 1) != 0 ? a->function->pool[code >> 1] : a->registers[code >> 1];
}

static void drop(ced_activation* a, list registers) {
  for (size_t i = 0; i < registers.count; i++) a->registers[registers.items[i]] = ced_immediate(0);
}

static int define(ced_activation* a, const instruction* it, ced_word value) {
  drop(a, it->dropped);
  if (it->result != CED_ABSENT) a->registers[it->result] = value;
  return kProceed;
}

static size_t parameter_count(const ced_activation* a, uint32_t block) {
  return a->function->code[block];
}

static int enter_block(ced_activation* a, uint32_t block, const ced_word* values) {
  a->next = a->function->code + block;
  const list parameters = read_list(&a->next);
  for (size_t i = 0; values != NULL && i < parameters.count; i++) {
    a->registers[parameters.items[i]] = values[i];
  }
  drop(a, read_list(&a->next));
  return kProceed;
}

static int fail(ced_activation* a, const instruction* it, ced_status status) {
  return it->bail != CED_ABSENT ? enter_block(a, it->bail, NULL) : (int)status;
}

static ced_word* frame_end(const ced_activation* a) { return a->registers + a->function->code[0]; }

static ced_word* seal(const ced_activation* a) {
  *frame_end(a) = CED_FRAME_MARK;
  return frame_end(a) + 1;
}

static int request(ced_activation* a, enum ced_request request, ced_word callee) {
  a->request = request;
  a->callee = callee;
  a->stack = request == CED_REQUEST_CALL ? seal(a) : a->registers;
  return CED_OK;
}

// Replaces the instruction's register by its routine's result, and then runs it again.
static int refine(ced_activation* a, const instruction* it, const uint32_t* start) {
  a->next = start;
  a->awaited = it->operands.items[1] >> 1;
  a->words[0] = a->registers[a->awaited];
  a->registers[a->awaited] = ced_immediate(0);
  return request(a, CED_REQUEST_CALL, operand(a, it, 0));
}

static int evaluate(ced_activation* a, const instruction* it, const uint32_t* start) {
  ced_word* value = &a->registers[it->operands.items[1] >> 1];
  if ((*value & CED_TAG_MASK) == CED_TAG_THUNK &&
      (ced_object(*value)[0] & CED_TAG_MASK) == CED_THUNK_DONE) {
    *value = ced_object(*value)[1];
  }
  if ((*value & CED_TAG_MASK) != CED_TAG_THUNK) return define(a, it, 0);
  return it->bail != CED_ABSENT ? enter_block(a, it->bail, NULL) : refine(a, it, start);
}

static int allocate(ced_runtime* rt, ced_activation* a, const instruction* it, ced_word tag) {
  const size_t words = it->operands.count;
  if (((ced_word)(a->heap + words) & CED_NURSERY_FULL) != 0) {
    const ced_status status = ced_refill(rt, a->heap, seal(a), words);
    a->heap = rt->registers.heap;
    if (status != CED_OK) return status;
  }
  ced_word* object = a->heap;
  for (size_t i = 0; i < words; i++) object[i] = operand(a, it, i);
  a->heap += words;
  return define(a, it, (ced_word)object | tag);
}

// The commonest operations on small numbers. False leaves the rest to the general routine.
static bool compute_small(uint32_t operation, int64_t x, int64_t y, int64_t* result) {
  switch (operation) {
    case CED_ADD: *result = x + y; return true;
    case CED_SUB: *result = x < y ? 0 : x - y; return true;
    case CED_MUL: return !__builtin_mul_overflow(x, y, result);
    case CED_DIV: *result = y == 0 ? 0 : x / y; return true;
    case CED_REM: *result = y == 0 ? x : x % y; return true;
    case CED_LESS: *result = x < y ? 0 : -1; return true;
    case CED_EQUAL: *result = x == y ? 0 : -1; return true;
    default: return false;
  }
}

static int compute(ced_activation* a, const instruction* it) {
  const ced_word x = operand(a, it, 1);
  const ced_word y = operand(a, it, it->operands.count - 1);
  int64_t result = 0;
  if (ced_is_immediate(x & y) && (int64_t)(x | y) > 0 &&
      compute_small(it->index, ced_immediate_value(x), ced_immediate_value(y), &result) &&
      result <= (int64_t)CED_NUMBER_MAX) {
    return define(a, it, ced_immediate(result));
  }
  if (it->bail != CED_ABSENT) return enter_block(a, it->bail, NULL);
  a->words[0] = x;
  a->words[1] = y;
  a->words[2] = ced_immediate(it->index);
  drop(a, it->dropped);
  a->awaited = it->result;
  return request(a, CED_REQUEST_CALL, operand(a, it, 0));
}

static int call(ced_activation* a, const instruction* it) {
  const size_t count = it->operands.count - 1;
  ced_word* surplus = frame_end(a) + 1;
  if ((char*)(surplus + count) + CED_STACK_MARGIN > (char*)a) return CED_STACK_OVERFLOW;
  for (size_t i = 0; i < count; i++) {
    *(i < kInRegisters ? &a->words[i] : &surplus[i - kInRegisters]) = operand(a, it, i + 1);
  }
  const ced_word callee = operand(a, it, 0);
  if (it->operation == CED_DO_CALL) {
    drop(a, it->dropped);
    a->awaited = it->result;
    return request(a, CED_REQUEST_CALL, callee);
  }
  if (count > kInRegisters)
    memmove(a->registers, surplus, (count - kInRegisters) * sizeof *surplus);
  return request(a, CED_REQUEST_TAIL_CALL, callee);
}

static int jump(ced_activation* a, const instruction* it) {
  const uint32_t* parameters = a->function->code + it->blocks.items[0] + 1;
  for (size_t i = 0; i < it->operands.count; i++) a->registers[parameters[i]] = operand(a, it, i);
  return enter_block(a, it->blocks.items[0], NULL);
}

static int match(ced_activation* a, const instruction* it, const uint32_t* start) {
  const ced_word value = operand(a, it, 1);
  if ((value & (CED_TAG_IMMEDIATE | CED_TAG_CONSTRUCTOR)) == 0 ||
      ced_has_kind(value, CED_KIND_LARGE)) {
    return it->bail != CED_ABSENT ? enter_block(a, it->bail, NULL) : refine(a, it, start);
  }
  const size_t position = ced_position(value, it->blocks.count);
  if (position >= it->blocks.count) return fail(a, it, CED_STUCK);
  const uint32_t block = it->blocks.items[position];
  if (!ced_is_immediate(value)) {
    const bool fits = ced_header_size(ced_object(value)[0]) == parameter_count(a, block);
    return fits ? enter_block(a, block, ced_object(value) + 1) : fail(a, it, CED_STUCK);
  }
  const bool is_successor =
      it->blocks.count == 2 && value != ced_immediate(0) && value != ced_immediate(-1);
  if (parameter_count(a, block) != (is_successor ? 1 : 0)) return fail(a, it, CED_STUCK);
  const ced_word field = ced_field(value, 0);
  return enter_block(a, block, is_successor ? &field : NULL);
}

static int probe(ced_activation* a, const instruction* it, const uint32_t* start) {
  const ced_word value = operand(a, it, 1);
  if ((value & CED_TAG_MASK) == CED_TAG_THUNK) return refine(a, it, start);
  for (size_t i = 2; (value & CED_TAG_MASK) == CED_TAG_CLOSURE && i < it->operands.count; i++) {
    if (ced_object(value)[0] == operand(a, it, i)) {
      return enter_block(a, it->blocks.items[i - 1], ced_object(value) + 1);
    }
  }
  return enter_block(a, it->blocks.items[0], NULL);
}

static int step(ced_runtime* rt, ced_activation* a) {
  const uint32_t* start = a->next;
  instruction it = {.operation = start[0], .result = start[1], .index = start[2], .bail = start[3]};
  a->next += 4;
  it.operands = read_list(&a->next);
  it.dropped = read_list(&a->next);
  it.blocks = read_list(&a->next);
  ced_word value = 0;
  switch (it.operation) {
    case CED_DO_MOVE: return define(a, &it, operand(a, &it, 0));
    case CED_DO_CAPTURE: return define(a, &it, ced_object(operand(a, &it, 0))[it.index + 1]);
    case CED_DO_ALLOCATE: return allocate(rt, a, &it, it.index);
    case CED_DO_SUCCESSOR:
      if (ced_successor(it.index, operand(a, &it, 1), &value)) return define(a, &it, value);
      return allocate(rt, a, &it, CED_TAG_CONSTRUCTOR);
    case CED_DO_EVALUATE: return evaluate(a, &it, start);
    case CED_DO_COMPUTE: return compute(a, &it);
    case CED_DO_CALL:
    case CED_DO_TAIL_CALL: return call(a, &it);
    case CED_DO_RETURN:
      a->words[0] = operand(a, &it, 1);
      return request(a,
                     (a->words[0] & CED_TAG_MASK) != CED_TAG_THUNK ? CED_REQUEST_RETURN
                                                                   : CED_REQUEST_TAIL_CALL,
                     operand(a, &it, 0));
    case CED_DO_JUMP: return jump(a, &it);
    case CED_DO_MATCH: return match(a, &it, start);
    default: return probe(a, &it, start);
  }
}

static ced_status start(ced_activation* a) {
  a->function = (const ced_bytecode_info*)ced_object(ced_object(a->words[0])[0]);
  a->registers = a->stack;
  const size_t given = a->function->code[1] + 1;
  if ((char*)frame_end(a) + CED_STACK_MARGIN > (char*)a) return CED_STACK_OVERFLOW;
  if (given > kInRegisters) {
    memmove(a->registers + kInRegisters, a->registers, (given - kInRegisters) * sizeof(ced_word));
  }
  memcpy(a->registers, a->words, ced_min(given, kInRegisters) * sizeof(ced_word));
  for (ced_word* rest = a->registers + given; rest < frame_end(a); rest++) *rest = ced_immediate(0);
  enter_block(a, 2, NULL);
  return CED_OK;
}

ced_status ced_interpret(ced_runtime* rt, ced_activation* a) {
  if (a->function == NULL) {
    // The arguments beyond the registers are above the stack, where a poll does not look.
    if (--rt->heap.counters[CED_POLL_SITE].permits <= 0) CED_TRY(ced_poll(rt, a->heap, a->stack));
    CED_TRY(start(a));
  } else if (a->awaited != CED_ABSENT) {
    a->registers[a->awaited] = a->words[0];
  }
  int outcome = kProceed;
  while (outcome == kProceed) outcome = step(rt, a);
  if (outcome != CED_OK) a->stack = a->registers;
  return (ced_status)outcome;
}
