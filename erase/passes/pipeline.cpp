// The order of the passes.
#include "erase/passes/pipeline.h"

#include <algorithm>
#include <stdexcept>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/verify.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/arithmetic.h"
#include "erase/passes/auto_reuse/auto_reuse.h"
#include "erase/passes/constants.h"
#include "erase/passes/encodings/encodings.h"
#include "erase/passes/fuse.h"
#include "erase/passes/inline.h"
#include "erase/passes/lift_lambdas.h"
#include "erase/passes/lift_recursion.h"
#include "erase/passes/lower.h"
#include "erase/passes/merge.h"
#include "erase/passes/parameters.h"
#include "erase/passes/representations.h"
#include "erase/passes/rotate.h"
#include "erase/passes/simplify/simplify.h"
#include "erase/passes/sink.h"
#include "erase/passes/specialise/specialise.h"
#include "erase/passes/speculate.h"
#include "erase/passes/strictness.h"
#include "erase/passes/switches.h"
#include "erase/passes/unwrap.h"
#include "erase/passes/use_types.h"

namespace cedc::ir {
namespace {

// A huge program goes without the passes that only polish.
enum class When : uint8_t { Always, Optimising, Polishing, AutoReuse, Executable };

struct Pass {
  std::string_view name;
  void (*run)(Job&);
};

constexpr Pass kLiftRecursion{"lift-recursion", lift_recursion};
constexpr Pass kUseTypes{"use-types", use_types};
constexpr Pass kStrip{"simplify", strip_conversions};
constexpr Pass kReuseNumbers{"auto-reuse", reuse_rebuilt_numbers};
constexpr Pass kUnwrap{"unwrap", unwrap};
constexpr Pass kConstants{"constants", localise_constants};
constexpr Pass kSimplify{"simplify", simplify};
constexpr Pass kLiftLambdas{"lift-lambdas", lift_lambdas};
constexpr Pass kArithmetic{"arithmetic", find_arithmetic};
constexpr Pass kSwitches{"switches", make_switches};
constexpr Pass kSpecialise{"specialise", specialise_functions};
constexpr Pass kParameters{"parameters", drop_parameters};
constexpr Pass kEncodings{"encodings", specialise_encodings};
constexpr Pass kInline{"inline", inline_single_calls};
constexpr Pass kAutoReuse{"auto-reuse", reuse_rebuilt_data};
constexpr Pass kSink{"sink", sink_bindings};
constexpr Pass kStrictness{"strictness", find_strictness};
constexpr Pass kFuse{"fuse", fuse};
constexpr Pass kRotate{"rotate", rotate_loops};
constexpr Pass kMerge{"merge", merge_globals};
constexpr Pass kRepresentations{"representations", infer_representations};
constexpr Pass kSpeculate{"speculate", speculate};
constexpr Pass kLower{"lower", lower};

struct Phase {
  std::string_view name;
  When when;
  std::vector<Pass> passes;
};

// The certificates of `cedc cost` are read off the program after these. They treat a definition
// alike in every program, since they go callees first and have no budget but for each definition.
const std::vector<Phase>& certain_phases() {
  static const std::vector<Phase> kPhases = {
      {"prepare", When::Always, {kLiftRecursion, kUseTypes}},
      {"strip", When::Optimising, {kStrip, kReuseNumbers}},
      {"reuse", When::AutoReuse, {kAutoReuse}},
  };
  return kPhases;
}

const std::vector<Phase>& later_phases() {
  static const std::vector<Phase> kPhases = {
      {"reduce", When::Optimising, {kUnwrap, kArithmetic, kLiftLambdas, kArithmetic, kSpecialise}},
      {"decode", When::Polishing, {kSwitches, kParameters, kEncodings, kInline, kParameters}},
      {"reuse again", When::AutoReuse, {kAutoReuse}},
      {"deforest",
       When::Polishing,
       {kSink, kStrictness, kSimplify, kFuse, kInline, kParameters, kArithmetic, kRotate}},
      {"order", When::Optimising, {kStrictness, kSimplify, kMerge}},
      {"localise", When::Executable, {kConstants}},
      {"schedule", When::Optimising, {kRepresentations, kSpeculate}},
      {"finish", When::Always, {kLower}},
  };
  return kPhases;
}

bool is_due(When when, const Job& job, const PipelineOptions& options) {
  switch (when) {
    case When::Always: return true;
    case When::Optimising: return options.optimize;
    case When::Polishing: return options.optimize && !job.is_huge;
    case When::AutoReuse: return options.optimize && options.auto_reuse;
    case When::Executable: return options.optimize && options.is_executable;
  }
  return false;
}

void observe(const Program& program, std::string_view pass, const PipelineOptions& options) {
  if (options.after_pass) options.after_pass(pass, program);
  if (!options.verify) return;
  if (const auto fault = verify(program, pass == kLower.name ? Form::Lowered : Form::Any)) {
    throw std::logic_error("the IR is broken after the pass " + std::string(pass) + ": " + *fault);
  }
}

void run_phases(Job& job, std::span<const Phase> phases, const PipelineOptions& options) {
  for (const Phase& phase : phases) {
    if (!is_due(phase.when, job, options)) continue;
    for (const Pass& pass : phase.passes) {
      pass.run(job);
      observe(job.program, pass.name, options);
    }
  }
}

// The proofs of --auto-reuse read code without μ. So a copy of the program is compiled, and each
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
  run_certain_passes(program, {.auto_reuse = true});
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
}

}  // namespace

std::vector<std::string_view> pass_names() {
  std::vector<std::string_view> names{"erase"};
  for (const std::vector<Phase>* phases : {&certain_phases(), &later_phases()}) {
    for (const Phase& phase : *phases) {
      for (const Pass& pass : phase.passes) {
        if (std::ranges::count(names, pass.name) == 0) names.push_back(pass.name);
      }
    }
  }
  return names;
}

void run_certain_passes(Program& program, const PipelineOptions& options) {
  observe(program, "erase", options);
  Job job(program);
  run_phases(job, certain_phases(), options);
}

void run_later_passes(Job& job, const PipelineOptions& options) {
  run_phases(job, later_phases(), options);
}

std::vector<Shortfall> run_pipeline(Program& program, const PipelineOptions& options) {
  run_certain_passes(program, options);
  Job job(program);
  run_later_passes(job, options);
  return std::move(job.shortfalls);
}

void run_source_passes(Program& program, const PipelineOptions& options) {
  if (options.auto_reuse) reuse_in_source(program);
  observe(program, "erase", options);
  Job job(program);
  const Phase reduce{"reduce", When::Optimising, {{kSimplify.name, simplify_source}}};
  run_phases(job, {&reduce, 1}, options);
}

}  // namespace cedc::ir
