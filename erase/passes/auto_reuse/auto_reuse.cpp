// A function that rebuilds its argument becomes a projection, which the simplifier then removes.
#include "erase/passes/auto_reuse/auto_reuse.h"

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/auto_reuse/rebuilding.h"
#include "erase/passes/simplify/simplify.h"

namespace cedc::ir {
namespace {

void reuse(Job& job, Rebuilding kind) {
  Program& program = job.program;
  prune(program);
  GlobalMap<std::optional<Projection>> found = find_rebuilders(program, kind);
  bool changed = false;
  for (Global* global : program.globals) {
    const std::optional<Projection>& projection = found[global];
    if (!projection || returned_parameter(*global)) continue;
    const std::vector<Var*> params = fresh_vars(program, projection->arity, "x");
    global->body =
        abstract(program, params, program.local(params[projection->position]), global->span);
    changed = true;
  }
  if (changed) strip_conversions(job);
}

}  // namespace

void reuse_rebuilt_numbers(Job& job) { reuse(job, Rebuilding::Numbers); }

void reuse_rebuilt_data(Job& job) { reuse(job, Rebuilding::Data); }

}  // namespace cedc::ir
