// The order of the passes.
#include "erase/pipeline.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "erase/graph.h"
#include "erase/passes/passes.h"
#include "erase/verify.h"

namespace cedc::ir {
namespace {

enum class When : uint8_t { Always, Optimising, AutoReuse };

struct Pass {
  std::string_view name;
  void (*run)(Program&);
  When when = When::Optimising;
};

constexpr std::array kMachinePasses = {
    Pass{"lift-recursion", lift_recursion, When::Always},
    Pass{"use-types", use_types, When::Always},
    Pass{"lower", lower, When::Always},
};

void observe(const Program& program, std::string_view pass, const PipelineOptions& options) {
  if (options.after_pass) options.after_pass(pass, program);
  if (!options.verify) return;
  if (const auto fault = verify(program, pass == "lower" ? Form::Lowered : Form::Any)) {
    throw std::logic_error("the IR is broken after the pass " + std::string(pass) + ": " + *fault);
  }
}

void run_passes(Program& program, std::span<const Pass> passes, const PipelineOptions& options) {
  observe(program, "erase", options);
  for (const Pass& pass : passes) {
    if (pass.when == When::Optimising && !options.optimize) continue;
    if (pass.when == When::AutoReuse && !options.auto_reuse) continue;
    pass.run(program);
    observe(program, pass.name, options);
  }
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
  run_passes(program, {}, options);
}

}  // namespace cedc::ir
