// Each stage hands data to the next: describe the entry point, erase, convert encoded data at the
// boundary, optimise, generate code, link.
#include "driver/build.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "backend/link/link.h"
#include "backend/signature.h"
#include "driver/codes.h"
#include "driver/source_places.h"
#include "erase/ir/print.h"
#include "erase/translate/boundary.h"
#include "erase/translate/erasure.h"
#include "support/os/output.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

// A generated program can have thousands of each kind.
constexpr size_t kMostWarnings = 5;

Diagnostics warnings(std::span<const ir::Shortfall> shortfalls,
                     std::span<const backend::Interpreted> interpreted, const BuildFlags& flags) {
  Diagnostics found;
  const auto note_rest = [&](size_t count) {
    if (count > kMostWarnings)
      found.back().note(fmt::format("the same goes for {} more", count - kMostWarnings));
  };
  for (const ir::Shortfall& each : shortfalls.first(std::min(shortfalls.size(), kMostWarnings))) {
    report(found, code::kBudgetSpent, each.span,
           fmt::format("in `{}`, {}", each.definition, each.text));
  }
  note_rest(shortfalls.size());
  // Whoever sets the limit knows what it does.
  if (flags.native_limit != BuildFlags().native_limit) interpreted = {};
  for (const backend::Interpreted& each :
       interpreted.first(std::min(interpreted.size(), kMostWarnings))) {
    report(found, code::kBytecode, each.span,
           fmt::format(
               "`{}` may run in a loop, but becomes bytecode, which is some twenty times slower",
               each.name))
        .help(fmt::format("`--native-limit {}` gives native code to the whole program, which then "
                          "takes longer to compile",
                          each.limit));
  }
  note_rest(interpreted.size());
  for (Diagnostic& warning : found) warning.severity = Severity::kWarning;
  return found;
}

}  // namespace

void OptimiserFlags::declare(Options& options) {
  std::vector<std::string> passes = {"all"};
  for (const std::string_view pass : ir::pass_names()) passes.emplace_back(pass);
  options.push_back(
      {"--auto-reuse", "", "Remove conversions that provably rebuild their argument", &auto_reuse});
  options.push_back({"--dump-after", "PASS", "Print the program to standard error after a pass",
                     &dump_after, false, std::move(passes)});
  options.push_back(
      {"--verify-ir", "", "Check the program's invariants after every pass", &verify});
}

ir::PipelineOptions OptimiserFlags::pipeline_options(Progress& progress) const {
  const auto after_pass = [this, &progress](std::string_view pass, const ir::Program& program) {
    progress.show("optimising:", pass);
    if (std::ranges::count(dump_after, pass) + std::ranges::count(dump_after, "all") == 0) return;
    progress.clear();
    write_all(STDERR_FILENO, fmt::format("-- after {}\n{}", pass, ir::print_program(program)));
  };
  return {.auto_reuse = auto_reuse, .verify = verify, .after_pass = after_pass};
}

void BuildFlags::declare(Options& options) {
  options.push_back({"-O",
                     "LEVEL",
                     "Level 0 turns the optimiser off, and the others are alike",
                     &level,
                     false,
                     {"0", "1", "2", "3"}});
  options.push_back({"--native-limit", "SIZE",
                     "The most operations for LLVM. The coldest of the rest becomes bytecode",
                     &native_limit});
  OptimiserFlags::declare(options);
}

void BuildFlags::declare_output(Options& options) {
  options.push_back({"-g", "", "Add source lines, for debuggers and profilers", &debug});
  options.push_back(
      {"--target", "SYSTEM", "The system to compile for, if not this one", &target_name});
  for (const TargetSystem& system : kTargetSystems)
    options.back().choices.emplace_back(system.name);
}

const TargetSystem& BuildFlags::target() const {
  return *std::ranges::find(kTargetSystems, target_name, &TargetSystem::name);
}

void EntryPoint::declare(Options& options) {
  options.push_back(
      {"-e,--entry", "TERM", "The entry point, in place of `main`: any term in scope", &term});
  options.push_back(
      {"--bytes", "", "Map standard input to standard output, as lists of numbers", &bytes});
}

std::string generate_code(Workspace& workspace, ir::Program& program, const BuildFlags& flags,
                          backend::Options options) {
  ir::PipelineOptions pipeline = flags.pipeline_options(workspace.progress());
  pipeline.optimize = options.optimize = flags.level != "0";
  options.verify = flags.verify;
  options.target = flags.target();
  options.native_limit = flags.native_limit;
  if (flags.debug) options.sources = source_places(workspace.session().sources(), program);
  pipeline.is_executable = options.define_main;
  const std::vector<ir::Shortfall> shortfalls = ir::run_pipeline(program, pipeline);
  workspace.progress().show("generating code");
  backend::Output code = backend::emit(Installation::locate().backend_module(), program, options);
  workspace.progress().clear();
  if (!code.error.empty()) throw SystemError(code.error);
  workspace.report(warnings(shortfalls, code.interpreted, flags));
  return std::move(code.bytes);
}

std::string compile_program(Workspace& workspace, const Module& module, const EntryPoint& entry,
                            const BuildFlags& flags, backend::Format format) {
  Session& session = workspace.session();
  Diagnostics diagnostics;
  if (entry.term.empty() && session.find(module, "main") == nullptr) {
    interface::report_missing_main(session, module, diagnostics);
    workspace.report(diagnostics);
  }
  const interface::Subject subject =
      workspace.subject(module, entry.term.empty() ? "main" : entry.term);
  const auto signature =
      interface::describe_entry(session, module, subject, entry.bytes, diagnostics);
  workspace.report(diagnostics);

  ir::Program program = ir::erase_program({&subject.term, 1}, session.names());
  ir::add_boundary(program, *signature);
  return generate_code(
      workspace, program, flags,
      {.format = format, .data = backend::serialize(*signature, entry.bytes), .define_main = true});
}

std::string build_executable(Workspace& workspace, const Module& module, const EntryPoint& entry,
                             const BuildFlags& flags) {
  return link_executable(Installation::locate(), flags.target(),
                         compile_program(workspace, module, entry, flags, backend::Format::Object));
}

}  // namespace cedc::driver
