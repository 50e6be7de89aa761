// The order of the passes.
#include "erase/pipeline.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "erase/graph.h"
#include "erase/passes/passes.h"
#include "erase/terms.h"
#include "erase/verify.h"
#include "erase/walk.h"

namespace cedc::ir {
namespace {

// A huge program goes without the passes that only polish.
enum class When : uint8_t { Always, Optimising, Polishing, AutoReuse };

struct Pass {
  std::string_view name;
  void (*run)(Program&);
  When when = When::Optimising;
};

constexpr std::array kMachinePasses = {
    Pass{"lift-recursion", lift_recursion, When::Always},
    Pass{"use-types", use_types, When::Always},
    Pass{"simplify", simplify},
    Pass{"lift-lambdas", lift_lambdas},
    Pass{"arithmetic", find_arithmetic},
    Pass{"specialise", specialise_functions},
    Pass{"parameters", drop_parameters, When::Polishing},
    Pass{"encodings", specialise_encodings, When::Polishing},
    Pass{"inline", inline_single_calls, When::Polishing},
    Pass{"parameters", drop_parameters, When::Polishing},
    Pass{"arithmetic", find_arithmetic, When::Polishing},
    Pass{"auto-reuse", reuse_rebuilt_data, When::AutoReuse},
    Pass{"sink", sink_bindings, When::Polishing},
    Pass{"strictness", find_strictness, When::Polishing},
    Pass{"simplify", simplify, When::Polishing},
    Pass{"fuse", specialise_data, When::Polishing},
    Pass{"inline", inline_single_calls, When::Polishing},
    Pass{"parameters", drop_parameters, When::Polishing},
    Pass{"arithmetic", find_arithmetic, When::Polishing},
    Pass{"sink", sink_bindings},
    Pass{"strictness", find_strictness},
    Pass{"simplify", simplify, When::Polishing},
    Pass{"merge", merge_globals},
    Pass{"representations", infer_representations},
    Pass{"speculate", speculate},
    Pass{"lower", lower, When::Always},
};

constexpr std::array kSourcePasses = {Pass{"simplify", simplify_source}};

void observe(const Program& program, std::string_view pass, const PipelineOptions& options) {
  if (options.after_pass) options.after_pass(pass, program);
  if (!options.verify) return;
  if (const auto fault = verify(program, pass == "lower" ? Form::Lowered : Form::Any)) {
    throw std::logic_error("the IR is broken after the pass " + std::string(pass) + ": " + *fault);
  }
}

void run_passes(Program& program, std::span<const Pass> passes, const PipelineOptions& options) {
  observe(program, "erase", options);
  const bool huge = is_huge(program);
  for (const Pass& pass : passes) {
    if (pass.when != When::Always && !options.optimize) continue;
    if (pass.when == When::Polishing && huge) continue;
    if (pass.when == When::AutoReuse && !options.auto_reuse) continue;
    pass.run(program);
    observe(program, pass.name, options);
  }
}

// The proofs of --auto-reuse read machine code. So a copy of the program is compiled, and each
// definition whose copy comes to a projection becomes that projection.
void reuse_in_source(Program& program) {
  const std::vector<Global*> globals = program.globals;
  const std::vector<Global*> roots = std::exchange(program.roots, {});
  GlobalMap<Global*> copies;
  for (const Global* global : globals) {
    copies[global] = program.add_global(global->name, global->span, clone(program, global->body));
    program.roots.push_back(copies[global]);
  }
  program.globals = program.roots;
  for (const Global* copy : program.globals) {
    for_each_node(copy->body, [&](Expr* e) {
      if (auto* ref = as<Ref>(e)) ref->global = copies[ref->global];
    });
  }
  run_pipeline(program, {.auto_reuse = true});
  for (size_t i = 0; i < globals.size(); ++i) {
    const Global& compiled = *program.roots[i];
    const std::optional<size_t> returned = returned_parameter(compiled);
    if (!returned) continue;
    std::vector<Var*> params;
    for (const Var* param : params_of(compiled)) params.push_back(program.var(param->name));
    globals[i]->body =
        abstract(program, params, program.local(params[*returned]), globals[i]->span);
  }
  program.globals = globals;
  program.roots = roots;
  program.lambdas_lifted = false;
}

}  // namespace

std::vector<std::string_view> pass_names() {
  std::vector<std::string_view> names{"erase"};
  for (const Pass& pass : kMachinePasses) {
    if (std::ranges::find(names, pass.name) == names.end()) names.push_back(pass.name);
  }
  return names;
}

void run_pipeline(Program& program, const PipelineOptions& options) {
  run_passes(program, kMachinePasses, options);
}

void run_source_passes(Program& program, const PipelineOptions& options) {
  if (options.auto_reuse) reuse_in_source(program);
  run_passes(program, kSourcePasses, options);
}

}  // namespace cedc::ir
