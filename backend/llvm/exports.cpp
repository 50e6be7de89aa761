// Each is a stub around ced_call. Every C parameter fits a word, so the stubs need no C types.
#include "backend/llvm/exports.h"

#include "runtime/exports.h"

namespace cedc::backend {
namespace {

ir::Rep rep_of(char crossing) {
  return crossing == CED_CROSS_HANDLE ? ir::Rep::Value : ir::Rep::Immediate;
}

// Not counting the runtime.
size_t parameter_count(const CFunction& function) {
  switch (function.operation) {
    case CED_OPERATION_POSITION: return 2;
    case CED_OPERATION_FROM_ARRAY: return 3;
    case CED_OPERATION_TO_ARRAY: return 4;
    default: return function.crossings.size();
  }
}

}  // namespace

std::vector<flow::Entry> entries_of(const std::vector<CFunction>& functions) {
  std::vector<flow::Entry> entries;
  for (const CFunction& function : functions) {
    if (!function.root) continue;
    flow::Entry& entry = entries.emplace_back(flow::Entry{*function.root});
    if (function.operation >= CED_OPERATION_FROM_ARRAY) {
      entry.params = {ir::Rep::Value};
    } else {
      entry.result = rep_of(function.crossings[0]);
      for (const char crossing : function.crossings.substr(1))
        entry.params.push_back(rep_of(crossing));
    }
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
    Value self =
        b.data({b.word(CED_ABI_VERSION), description, entry, b.text(function.crossings),
                b.word(function.operation), b.word(function.count), b.word(function.position)});
    static_assert(sizeof(ced_function) == 7 * kWord, "the members above, in order");
    const Values params =
        b.define(b.declare_c(function.name, 1 + parameter_count(function))).params;
    Value words = b.native_array(params.size() - 1);
    b.store_all(words, {params.begin() + 1, params.end()});
    b.return_c(b.call_c("ced_call", {params[0], self, words}));
  }
}

}  // namespace cedc::backend
