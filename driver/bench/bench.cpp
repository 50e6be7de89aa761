// cedc bench. The entry points take turns at each size, so that a change in the machine's load
// falls on all of them alike.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <climits>
#include <deque>
#include <set>

#include "driver/bench/plot.h"
#include "driver/bench/results.h"
#include "driver/bench/trial.h"
#include "driver/build.h"
#include "driver/commands.h"
#include "driver/paths.h"
#include "frontend/syntax/unicode.h"
#include "support/os/output.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

constexpr uint64_t kMostRuns = 1'000'000;

std::set<uint64_t> read_sizes(std::string_view text) {
  std::set<uint64_t> sizes;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find(',', start), text.size());
    std::string_view word = text.substr(start, end - start);
    while (word.starts_with(' ')) word.remove_prefix(1);
    uint64_t size = 0;
    const auto [stop, error] = std::from_chars(word.begin(), word.end(), size);
    if (error != std::errc() || stop != word.end() || size == 0) {
      throw SystemError(
          fmt::format("--sizes takes whole numbers from 1 up, as in 10,1000,100000, and not `{}`",
                      unicode::escape_unprintable(word)));
    }
    sizes.insert(size);
    start = end + 1;
  }
  return sizes;
}

void say(Progress& progress, std::string_view severity, std::string_view message) {
  progress.clear();
  write_all(STDERR_FILENO, fmt::format("cedc: {}: {}\n", severity, message));
}

class Bench final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &results_.file, true});
    options.push_back({"ARG", "", "An argument that follows the size", &results_.arguments});
    options.push_back({"-e,--entry", "TERM",
                       "An entry point to time, in place of `main`. The size is its first argument",
                       &entries_});
    options.push_back({"--sizes", "N,N", "The sizes, in place of 10,1000,100000", &sizes_});
    options.push_back(
        {"--runs", "COUNT", "How many times to run each size, in place of 9", &runs_});
    options.push_back({"--timeout", "SECONDS", "The limit on one run, in place of 60", &timeout_});
    options.push_back({"--json", "OUT", "Write every measurement as JSON", &json_});
    options.push_back({"--plot", "OUT", "Write time against size as an SVG picture", &plot_});
    build_.declare(options);
    check_.declare(options);
  }

  ExitStatus run() override {
    const std::set<uint64_t> sizes = read_sizes(sizes_);
    if (runs_ == 0 || runs_ > kMostRuns)
      throw SystemError(fmt::format("--runs must be from 1 to {}", kMostRuns));
    if (timeout_ == 0) throw SystemError("--timeout must be at least 1");
    if (json_ == "-" && plot_ == "-")
      throw SystemError("--json and --plot cannot both write to standard output");
    Workspace workspace(check_);
    const Module& module = workspace.load(results_.file);
    std::vector<std::string> sources;
    for (const Module* source : workspace.session().modules()) sources.push_back(source->identity);
    check_destinations(outputs(), sources);

    if (entries_.empty()) entries_.emplace_back();
    for (const std::string& entry : entries_) {
      executables_.emplace_back(build_executable(workspace, module, {.term = entry}, build_));
      results_.series.push_back({.entry = entry.empty() ? "main" : entry});
    }
    for (const uint64_t size : sizes) measure(size, workspace.progress());
    workspace.progress().clear();

    write_outputs(outputs());
    if (json_ != "-" && plot_ != "-") print(bench::table_text(results_));
    const bool complete =
        std::ranges::all_of(results_.series, &std::string::empty, &bench::Series::failure);
    return complete ? kSuccess : kProgramFault;
  }

 private:
  std::vector<Output> outputs() const {
    std::vector<Output> files;
    if (!json_.empty()) files.push_back({json_, bench::json_text(results_)});
    if (!plot_.empty())
      files.push_back({plot_, bench::plot_svg(file_name(results_.file), results_.series)});
    return files;
  }

  // An entry point that fails at one size is not tried at a larger one.
  void measure(uint64_t size, Progress& progress) {
    std::vector<bench::Point> points(results_.series.size(), {.size = size});
    std::set<size_t> result_hashes;
    for (uint64_t run = 1; run <= runs_; ++run) {
      for (size_t i = 0; i < points.size(); ++i) {
        bench::Series& series = results_.series[i];
        if (!series.failure.empty()) continue;
        const std::string name = unicode::escape_unprintable(series.entry);
        progress.show(fmt::format("size {}, run {} of {}:", size, run, runs_), name);
        std::vector<std::string> words = {name, std::to_string(size)};
        words.insert(words.end(), results_.arguments.begin(), results_.arguments.end());
        const bench::Trial trial = bench::run_trial(executables_[i], std::move(words),
                                                    std::min<uint64_t>(timeout_, INT_MAX));
        if (trial.refused_arguments) {
          throw SystemError(fmt::format("`{}` does not take the size {} and then each ARG: {}",
                                        name, size, trial.failure));
        }
        if (trial.failure.empty()) {
          points[i].nanoseconds.push_back(static_cast<double>(trial.nanoseconds));
          points[i].allocated_bytes = trial.allocated_bytes;
          result_hashes.insert(trial.result_hash);
        } else {
          series.failure = fmt::format("at size {}: {}", size, trial.failure);
          say(progress, "error", fmt::format("`{}` failed {}", name, series.failure));
        }
      }
    }
    for (size_t i = 0; i < points.size(); ++i) {
      if (results_.series[i].failure.empty())
        results_.series[i].points.push_back(std::move(points[i]));
    }
    if (result_hashes.size() > 1 && !warned_) {
      say(progress, "warning",
          fmt::format("the entry points print different results at size {}", size));
      warned_ = true;
    }
  }

  std::vector<std::string> entries_;
  std::string sizes_ = "10,1000,100000";
  uint64_t runs_ = 9;
  uint64_t timeout_ = 60;
  std::string json_;
  std::string plot_;
  BuildFlags build_;
  CheckFlags check_;

  std::deque<bench::MemoryFile> executables_;  // One for each series.
  bench::Results results_;
  bool warned_ = false;
};

}  // namespace

std::unique_ptr<Command> make_bench() { return std::make_unique<Bench>(); }

}  // namespace cedc::driver
