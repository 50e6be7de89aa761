// The whole road from a checked term to machine code, for the commands that take it.
#pragma once

#include "backend/backend.h"
#include "driver/workspace.h"
#include "erase/passes/pipeline.h"

namespace cedc::driver {

struct OptimiserFlags {
  bool auto_reuse = false;
  bool verify = false;
  std::vector<std::string> dump_after;

  void declare(Options& options);
  // The result refers to this object.
  ir::PipelineOptions pipeline_options(Progress& progress) const;
};

struct BuildFlags : OptimiserFlags {
  std::string level = "2";
  uint64_t native_limit = backend::Options().native_limit;
  bool debug = false;
  std::string target_name{kHostSystem.name};

  void declare(Options& options);
  // Those that make sense only for an output that is kept.
  void declare_output(Options& options);
  const TargetSystem& target() const;
};

struct EntryPoint {
  std::string term;  // Empty for `main`.
  bool bytes = false;

  void declare(Options& options);
};

// Optimises an erased program and generates its code. Throws SystemError.
std::string generate_code(Workspace& workspace, ir::Program& program, const BuildFlags& flags,
                          backend::Options options);

// The code of a program that has a `main`. Throws Reported if the entry point is refused.
std::string compile_program(Workspace& workspace, const Module& module, const EntryPoint& entry,
                            const BuildFlags& flags, backend::Format format);

// The same, linked with the runtime: the bytes of an executable.
std::string build_executable(Workspace& workspace, const Module& module, const EntryPoint& entry,
                             const BuildFlags& flags);

}  // namespace cedc::driver
