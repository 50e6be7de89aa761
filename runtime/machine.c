// Evaluating, applying, building and viewing values from C.
#include "runtime/state.h"

// Each value on the stack is a frame of its own, so that minor collections skip a deep pile.
enum { kFrameWords = 2 };

ced_status ced_push(ced_runtime* rt, ced_word value) {
  ced_word* top = rt->registers.stack;
  if ((char*)top + CED_STACK_MARGIN > (char*)rt->registers.native_stack) return CED_STACK_OVERFLOW;
  top[0] = value;
  top[1] = CED_FRAME_MARK;
  rt->registers.stack = top + kFrameWords;
  return CED_OK;
}

ced_word ced_pop(ced_runtime* rt) { return *(rt->registers.stack -= kFrameWords); }

ced_word ced_peek(const ced_runtime* rt, size_t depth) {
  return *(rt->registers.stack - (depth + 1) * kFrameWords);
}

// Pushes so that the first value is on top.
static ced_status push_all(ced_runtime* rt, const ced_word* values, size_t count) {
  ced_status status = CED_OK;
  while (count > 0 && status == CED_OK) status = ced_push(rt, values[--count]);
  return status;
}

static ced_status run(ced_runtime* rt, ced_entry entry, ced_word first, ced_word second,
                      ced_word* result) {
  ced_word words[] = {first, second};
  ced_status status = ced_enter(rt, words, entry);
  if (status == CED_OK) *result = words[0];
  return status;
}

ced_status ced_force(ced_runtime* rt, ced_word value, ced_word* result) {
  if ((value & CED_TAG_MASK) == CED_TAG_THUNK) {
    return run(rt, rt->registers.module->force, value, 0, result);
  }
  *result = value;
  return CED_OK;
}

ced_status ced_force_data(ced_runtime* rt, ced_word value, ced_word* result) {
  if ((value & (CED_TAG_IMMEDIATE | CED_TAG_CONSTRUCTOR)) == 0 ||
      ced_has_kind(value, CED_KIND_LARGE)) {
    return run(rt, rt->registers.module->force_data, value, 0, result);
  }
  *result = value;
  return CED_OK;
}

ced_status ced_force_number(ced_runtime* rt, ced_word value, ced_word* result) {
  if (!ced_is_immediate(value) && !ced_has_kind(value, CED_KIND_LARGE))
    return run(rt, rt->registers.module->force_number, value, 0, result);
  *result = value;
  return CED_OK;
}

ced_status ced_force_immediate(ced_runtime* rt, ced_word value, int64_t* result) {
  CED_TRY(ced_force_number(rt, value, &value));
  if (!ced_is_immediate(value)) return CED_NUMBER_OVERFLOW;
  *result = ced_immediate_value(value);
  return CED_OK;
}

ced_status ced_apply(ced_runtime* rt, ced_word function, const ced_word* arguments, size_t count,
                     ced_word* result) {
  if (count == 0) return ced_force(rt, function, result);
  ced_word* base = rt->registers.stack;
  ced_status status = push_all(rt, arguments, count);
  for (size_t i = 0; i < count && status == CED_OK; i++) {
    status = run(rt, rt->registers.module->apply, function, ced_pop(rt), &function);
  }
  rt->registers.stack = base;
  if (status == CED_OK) *result = function;
  return status;
}

static ced_status allocate(ced_runtime* rt, ced_word header, const ced_word* fields, size_t size,
                           ced_word tag, ced_word* result) {
  ced_registers* registers = &rt->registers;
  ced_word* object = registers->heap;
  if ((((ced_word)object + size * sizeof(ced_word)) & CED_NURSERY_FULL) == 0) {
    for (size_t i = 0; i < size; i++) object[i + 1] = fields[i];
  } else {
    ced_word* base = registers->stack;
    ced_status status = push_all(rt, fields, size);
    if (status == CED_OK) status = ced_collect(rt, object, registers->stack, size + 1);
    object = registers->heap;
    for (size_t i = 0; i < size && status == CED_OK; i++) object[i + 1] = ced_pop(rt);
    registers->stack = base;
    if (status != CED_OK) return status;
  }
  object[0] = header;
  registers->heap = object + size + 1;
  *result = (ced_word)object | tag;
  return CED_OK;
}

ced_status ced_construct(ced_runtime* rt, size_t count, size_t position, const ced_word* fields,
                         size_t size, ced_word* result) {
  if (size == 0) {
    *result = ced_immediate(count == 2 && position == 1 ? -1 : (int64_t)position);
    return CED_OK;
  }
  if (count == 2 && size == 1 && ced_successor(position, fields[0], result)) return CED_OK;
  return allocate(rt, ced_constructor_header(count, position, size), fields, size,
                  CED_TAG_CONSTRUCTOR, result);
}

ced_status ced_prepend_bytes(ced_runtime* rt, const unsigned char* bytes, size_t size,
                             ced_word* list) {
  const ced_word header = ced_constructor_header(2, 1, 2);
  while (size > 0) {
    ced_word rest = *list;
    ced_word* cell = rt->registers.heap;
    for (; size > 1 && ((ced_word)(cell + 3) & CED_NURSERY_FULL) == 0; cell += 3) {
      cell[0] = header;
      cell[1] = ced_immediate(bytes[--size]);
      cell[2] = rest;
      rest = (ced_word)cell | CED_TAG_CONSTRUCTOR;
    }
    rt->registers.heap = cell;
    const ced_word fields[] = {ced_immediate(bytes[--size]), rest};
    CED_TRY(allocate(rt, header, fields, 2, CED_TAG_CONSTRUCTOR, list));
  }
  return CED_OK;
}

size_t ced_position(ced_word data, size_t count) {
  if (!ced_is_immediate(data)) return ced_header_position(ced_object(data)[0]);
  int64_t number = ced_immediate_value(data);
  if (count != 2) return (size_t)number;
  return number > 0 || number == -1 ? 1 : 0;
}

ced_word ced_field(ced_word data, size_t index) {
  if (!ced_is_immediate(data)) return ced_object(data)[index + 1];
  int64_t number = ced_immediate_value(data);
  return ced_immediate(number > 0 ? number - 1 : number + 1);
}

ced_status ced_is_demanded(ced_runtime* rt) {
  return ced_is_guessing(rt, rt->registers.stack) ? CED_WOULD_WAIT : CED_OK;
}

ced_status ced_suspend(ced_runtime* rt, ced_producer* producer, ced_word* result) {
  ced_word capture = (ced_word)producer | CED_TAG_IMMEDIATE;
  return allocate(rt, (ced_word)rt->registers.module->suspension, &capture, 1, CED_TAG_THUNK,
                  result);
}

ced_status ced_enclose(ced_runtime* rt, const ced_info* info, void* address, ced_word* result) {
  ced_word capture = (ced_word)address | CED_TAG_IMMEDIATE;
  return allocate(rt, (ced_word)info, &capture, 1, CED_TAG_CLOSURE, result);
}

ced_status ced_produce(ced_runtime* rt, ced_word* heap, ced_word* stack) {
  ced_word* base = rt->registers.stack;
  rt->registers.heap = heap;
  rt->registers.stack = stack;
  ced_producer* producer = (ced_producer*)(*stack - CED_TAG_IMMEDIATE);
  ced_word result = 0;
  ced_status status = producer->produce(rt, producer, &result);
  *stack = result;
  rt->registers.stack = base;
  return status;
}
