// The arguments are evaluated here and not from C, so that a fold whose every step is a callback
// recurses on the runtime's stack and not on the host's.
#include "backend/llvm/callbacks.h"

#include "backend/llvm/frame.h"
#include "runtime/callbacks.h"

namespace cedc::backend {
namespace {

// Apart from the evaluation, so that a deep recursion does not hold an invocation at each level.
Value define_departure(Builder& b, Routines& routines, const CFunction& function) {
  Value code = b.declare(function.name + ".call");
  Machine machine = b.define(code).machine;
  Value invocation = b.native_array(sizeof(ced_invocation) / kWord + function.count);
  Value rt = routines.runtime(machine);
  Value status = b.call_c("ced_call_back", {rt, machine.heap, machine.stack, invocation});
  machine.heap = b.load(rt, offsetof(ced_registers, heap));
  routines.fail_unless_ok(status, rt, machine);
  b.return_value(b.load(machine.stack, 0), machine);
  return code;
}

Value define_closure(Builder& b, Routines& routines, const CFunction& function) {
  Value departure = define_departure(b, routines, function);
  Value code = b.declare(function.name + ".closure");
  const Entered entered = b.define(code);
  Frame frame(b, routines, entered.machine);
  frame.check_stack();
  frame.set(0, entered.params[0], Known::Evaluated);
  frame.set(1, entered.params[1], Known::Lazy);
  frame.refine(1, {CED_TAG_MASK, routines.force()});
  Value tuple = frame.get(1);
  for (Frame::Reg i = 1; i <= function.count; ++i) {
    frame.set(i, b.load(tuple, i * kWord - CED_TAG_CONSTRUCTOR), Known::Lazy);
  }
  for (Frame::Reg i = 1; i <= function.count; ++i) {
    if (function.crossings[i] == CED_CROSS_HANDLE) {
      frame.refine(i, {CED_TAG_MASK, routines.force()});
    } else {
      frame.refine(i, {CED_TAG_IMMEDIATE, routines.force_number()});
    }
  }
  Values given;
  for (Frame::Reg i = 0; i <= function.count; ++i) given.push_back(frame.get(i));
  b.store_all(frame.machine().stack, given);
  frame.tail_call(departure, {});
  return b.data(info_words(b, code, 1, 1));
}

Value define_invoke(Builder& b, const CFunction& function) {
  Value entry = b.declare_entry(function.name + ".invoke");
  const Values params = b.define(entry).params;
  Value rt = params[0];
  Value invocation = params[1];
  Value waiting = b.load(rt, offsetof(ced_registers, host_stack));
  b.store(rt, offsetof(ced_registers, native_stack),
          b.binary(Binary::And, waiting, -CED_STACK_ALIGNMENT));
  Values arguments = {rt, b.load(invocation, offsetof(ced_invocation, context))};
  for (size_t i = 0; i < function.count; ++i) {
    arguments.push_back(b.load(invocation, sizeof(ced_invocation) + i * kWord));
  }
  arguments.push_back(b.offset(invocation, offsetof(ced_invocation, result)));
  Value status = b.call_c_at(b.load(invocation, offsetof(ced_invocation, code)), arguments);
  b.store(invocation, offsetof(ced_invocation, status), status);
  b.store(rt, offsetof(ced_registers, host_stack), waiting);
  b.return_c(b.word(CED_OK));
  return entry;
}

}  // namespace

Values define_callback(Builder& b, Routines& routines, const CFunction& function) {
  return {define_closure(b, routines, function), define_invoke(b, function)};
}

}  // namespace cedc::backend
