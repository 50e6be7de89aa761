// The code generator from end to end: flatten, emit each function, describe the module, compile.
#include "backend/llvm/entry.h"

#include "backend/flow/tight_loops.h"
#include "backend/llvm/exports.h"
#include "backend/llvm/function.h"
#include "backend/llvm/target.h"

namespace cedc::backend {
namespace {

Value define_module(Builder& b, Routines& routines, const Symbols& symbols,
                    const flow::Module& module, const Options& options) {
  Values roots;
  for (const flow::Operand root : module.roots) roots.push_back(symbols.constant(root));
  const Values members = {b.word(CED_ABI_VERSION),
                          b.data(roots),
                          b.word(roots.size()),
                          b.text(options.data),
                          b.word(options.data.size()),
                          routines.entry("runtime.force", routines.force(), 0, 1),
                          routines.entry("runtime.force_data", routines.force_data(), 0, 1),
                          routines.entry("runtime.force_number", routines.force_number(), 0, 1),
                          routines.entry("runtime.apply", routines.apply(1), 0, 2),
                          routines.suspension_info(),
                          routines.abandoned_info()};
  static_assert(sizeof(ced_module) == 11 * kWord, "the members above, in order");
  return b.data(members, options.module_symbol);
}

void define_main(Builder& b, Value module) {
  const Values params = b.define(b.declare_c("main", 2)).params;
  b.return_c(b.call_c("ced_main", {params[0], params[1], module}));
}

Output generate(const ir::Program& program, const Options& options) {
  // Code that two lines share can bear the number of only one.
  const bool shares_code = options.optimize || !options.sources;
  flow::Module module = flow::flatten(program, entries_of(options.functions), shares_code);
  flow::name_recursions(module);
  for (flow::Function& function : module.functions) flow::find_liveness(function);
  flow::Choice choice = flow::choose_native(module, options.native_limit);
  if (options.optimize) flow::make_loops(module, choice);
  flow::add_polls(module, choice.is_native, !options.define_main);
  if (options.optimize) flow::choose_inlined_loops(module, choice);
  flow::expect_numbers(module);
  const flow::Bytecode bytecode = flow::encode_bytecode(module, choice.is_native);
  Output output = compile_module(options, [&](llvm::Module& target) {
    Builder b(target, options);
    Routines routines(b);
    const Symbols symbols(b, routines, module, bytecode);
    for (uint32_t i = 0; i < module.functions.size(); ++i) {
      if (!bytecode.has(i))
        emit_function({b, routines, symbols, module}, i, options.optimize && choice.is_fast[i]);
    }
    Value description = define_module(b, routines, symbols, module, options);
    if (options.define_main) define_main(b, description);
    define_exports(b, routines, symbols, module, options.functions, description);
    routines.finish();
  });
  for (const uint32_t index : choice.left_hot) {
    const flow::Function& function = module.functions[index];
    if (function.span.valid())
      output.interpreted.push_back({function.name, function.span, choice.enough});
  }
  return output;
}

}  // namespace
}  // namespace cedc::backend

void cedc_llvm_emit(const cedc::ir::Program& program, const cedc::backend::Options& options,
                    cedc::backend::Output& output) {
  output = cedc::backend::generate(program, options);
}
