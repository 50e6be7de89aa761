// A function with one call moves into its caller, whatever its size, since no code is copied.
#include "erase/passes/inline.h"

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/simplify.h"

namespace cedc::ir {
namespace {

// LLVM's time grows faster than a function's size, so functions stop absorbing others here.
constexpr size_t kLargestHost = 600;

}  // namespace

// Callers go first, so that each function's code moves once.
void inline_single_calls(Job& job) {
  Program& program = job.program;
  Ordering order = order_globals(program);
  program.globals = order.globals;
  GlobalMap<size_t> fewest = fewest_arguments(program);
  GlobalMap<size_t> calls;
  for (const Global* global : program.globals) {
    for_each_global(global->body, [&](const Global* callee) { ++calls[callee]; });
  }
  GlobalMap<bool> moved;
  for (size_t i = program.globals.size(); i-- > 0;) {
    Global* host = program.globals[i];
    if (moved[host]) continue;
    size_t size = size_of(host->body);
    for_each_node(host->body, [&](Expr* e) {
      Global* callee = callee_of(e);
      if (callee != nullptr && calls[callee] == 1 && fewest[callee] == arity(*callee) &&
          !order.breaks_cycle[callee] &&
          size + size_of(callee->body, kLargestHost) <= kLargestHost) {
        size += size_of(callee->body);
        moved[callee] = true;
        cast<App>(e).function = callee->body;
      }
    });
  }
  simplify(job);
}

}  // namespace cedc::ir
