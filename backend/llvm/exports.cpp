// Each is a stub around ced_call. Every C parameter fits a word, so the stubs need no C types.
// A plain call with good arguments takes a short cut, to stay within the cost of a few C calls.
#include "backend/llvm/exports.h"

#include "backend/llvm/callbacks.h"
#include "runtime/exports.h"

namespace cedc::backend {
namespace {

// Not counting the runtime.
size_t parameter_count(const CFunction& function) {
  switch (function.operation) {
    case CED_OPERATION_POSITION: return 2;
    case CED_OPERATION_FROM_ARRAY: return 3;
    case CED_OPERATION_TO_ARRAY:
    case CED_OPERATION_FROM_FUNCTION: return 4;
    default: return function.crossings.size();
  }
}

void require(Builder& b, Label otherwise, Value condition) {
  Label next = b.label();
  b.branch(condition, next, otherwise, Odds::Likely);
  b.go_to(next);
}

// As ced_cross_in, going to `slow` where that would refuse or allocate.
Value cross_in(Builder& b, char crossing, Value parameter, Value rt, Label slow) {
  if (crossing == CED_CROSS_HANDLE) {
    require(b, slow, b.compare(Compare::NotEqual, parameter, b.word(0)));
    require(b, slow, b.compare(Compare::Equal, b.load(parameter, offsetof(ced_handle, owner)), rt));
    return b.load(parameter, offsetof(ced_handle, value));
  }
  if (crossing == CED_CROSS_BOOL || crossing == CED_CROSS_BOOL_TRUE_SECOND) {
    const int64_t truth = crossing == CED_CROSS_BOOL ? 0 : -1;
    return b.select(b.any_set(parameter, UINT8_MAX), immediate(b, truth), immediate(b, -1 - truth));
  }
  require(b, slow, b.compare(Compare::Below, parameter, CED_NUMBER_MAX + 1));
  Value word = b.offset(b.binary(Binary::ShiftLeft, parameter, 1), 1);
  return crossing == CED_CROSS_NUMBER ? word : b.binary(Binary::Sub, b.word(0), word);
}

// Leaves the builder where the call has not been made, and is left to ced_call.
void call_directly(Builder& b, const std::string& crossings, const Values& params, Value words,
                   Value entry, Value description) {
  Value rt = params.front();
  Value result = params.back();
  Label slow = b.label();
  require(b, slow, b.compare(Compare::NotEqual, rt, b.word(0)));
  require(b, slow, b.compare(Compare::NotEqual, result, b.word(0)));
  require(
      b, slow,
      b.compare(Compare::Equal, b.load(rt, offsetof(ced_registers, abi_version)), CED_ABI_VERSION));
  Values arguments;
  for (size_t i = 1; i < crossings.size(); ++i) {
    arguments.push_back(cross_in(b, crossings[i], params[i], rt, slow));
  }
  b.store_all(words, arguments);
  b.store(rt, offsetof(ced_registers, module), description);
  Value status = b.call_c("ced_enter", {rt, words, entry});
  Label failed = b.unless(b.any_set(status, UINT32_MAX), false);
  Value value = b.load(words, 0);
  if (crossings[0] == CED_CROSS_NUMBER) {
    Label other = b.unless(
        b.compare(Compare::Equal, b.binary(Binary::And, value, INT64_MIN + 1), CED_TAG_IMMEDIATE),
        true);
    b.store(result, 0, b.binary(Binary::ShiftRight, value, 1));
    b.return_c(b.word(CED_OK));
    b.go_to(other);
  }
  b.return_c(b.call_c("ced_deliver", {rt, b.word(crossings[0]), value, result}));
  b.go_to(failed);
  b.return_c(status);
  b.go_to(slow);
}

}  // namespace

std::vector<flow::Entry> entries_of(const std::vector<CFunction>& functions) {
  std::vector<flow::Entry> entries;
  for (const CFunction& function : functions) {
    if (!function.root) continue;
    entries.push_back({*function.root, function.operation >= CED_OPERATION_FROM_ARRAY
                                           ? 1
                                           : function.crossings.size() - 1});
  }
  return entries;
}

void define_exports(Builder& b, Routines& routines, const Symbols& symbols,
                    const flow::Module& module, const std::vector<CFunction>& functions,
                    Value description) {
  auto next_entry = module.entries.begin();
  for (const CFunction& function : functions) {
    Value entry = b.word(0);
    if (function.root) {
      const uint32_t code = *next_entry++;
      entry = routines.entry(function.name, symbols.function(code), 1,
                             module.functions[code].params.size());
    }
    const Values callback = function.operation == CED_OPERATION_FROM_FUNCTION
                                ? define_callback(b, routines, function)
                                : Values(2, b.word(0));
    Value self = b.data({b.word(CED_ABI_VERSION), description, entry, b.text(function.crossings),
                         b.word(function.operation), b.word(function.count),
                         b.word(function.position), callback[0], callback[1]});
    static_assert(sizeof(ced_function) == 9 * kWord, "the members above, in order");
    const Values params =
        b.define(b.declare_c(function.name, 1 + parameter_count(function))).params;
    Value words = b.native_array(params.size() - 1);
    const bool has_large = function.crossings.find_first_of(
                               {CED_CROSS_LARGE, CED_CROSS_LARGE_ZERO_SECOND}) != std::string::npos;
    if (function.operation == CED_OPERATION_CALL && !has_large) {
      call_directly(b, function.crossings, params, words, entry, description);
    }
    b.store_all(words, {params.begin() + 1, params.end()});
    b.return_c(b.call_c("ced_call", {params[0], self, words}));
  }
}

}  // namespace cedc::backend
