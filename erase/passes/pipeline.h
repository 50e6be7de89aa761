// The optimiser's entry points: the order of the passes, and what runs between them.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "erase/passes/job.h"

namespace cedc::ir {

struct PipelineOptions {
  bool optimize = true;     // False for -O0, which only lowers.
  bool auto_reuse = false;  // Replace conversions that provably rebuild their argument.
  bool verify = false;      // Run the verifier after every pass; a fault throws std::logic_error.
  bool is_executable = false;  // There is one root, which is called once.
  // If set, called after each pass with its name.
  std::function<void(std::string_view pass, const Program& program)> after_pass;
};

// The names that after_pass can see, in order, each once.
std::vector<std::string_view> pass_names();

// Takes an erased program to the lowered form that the backend reads.
std::vector<Shortfall> run_pipeline(Program& program, const PipelineOptions& options);

// Its two halves. What the first makes of a definition, it makes of it in every program.
void run_certain_passes(Program& program, const PipelineOptions& options);
void run_later_passes(Job& job, const PipelineOptions& options);

// Runs only the passes whose output is still Cedille, for `cedc erase --optimize`. Each root stays
// the global that it was.
void run_source_passes(Program& program, const PipelineOptions& options);

}  // namespace cedc::ir
