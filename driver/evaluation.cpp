// A child process compiles the term and then becomes the program, so that one signal stops any
// stage of the work, and the caller's session is as it was.
#include "driver/evaluation.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>

#include "driver/build.h"
#include "frontend/eval/normal_form.h"
#include "frontend/messages/faults.h"
#include "support/os/output.h"
#include "support/os/process.h"

namespace cedc::driver {
namespace {

// These take a small part of the time that compiling does.
constexpr uint64_t kQuickSteps = 1'000'000;
constexpr int kMillisecondsBetweenLooks = 50;
constexpr int kOutOfMemoryStatus = 3;

// The child process. It is stopped if it is still running when this goes.
class Evaluation {
 public:
  Evaluation(Workspace& workspace, const Module& scope, const std::string& text, size_t memory) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) return;
    output_ = ends[0];
    child_ = fork();
    if (child_ == 0) become_program(workspace, scope, text, memory, ends[1]);
    close(ends[1]);
  }
  ~Evaluation() {
    if (child_ > 0) kill(child_, SIGTERM);  // Not SIGKILL: a linker has files to remove.
    status();
    if (output_ >= 0) close(output_);
  }
  Evaluation(const Evaluation&) = delete;
  Evaluation& operator=(const Evaluation&) = delete;

  // All that it prints. Nothing if that is more than `limit`.
  std::optional<std::string> output(size_t limit, const std::atomic<bool>* cancel) const {
    std::string text;
    std::array<char, 1 << 16> buffer{};
    for (bool open = output_ >= 0; open;) {
      pollfd wanted{output_, POLLIN, 0};
      const bool ready = poll(&wanted, 1, kMillisecondsBetweenLooks) > 0;
      const ssize_t count = ready ? read(output_, buffer.data(), buffer.size()) : -1;
      if (cancel != nullptr && *cancel) throw Cancelled{};
      if (count > 0) text.append(buffer.data(), count);
      if (text.size() > limit) return std::nullopt;
      open = count != 0;
    }
    return text;
  }

  // Waits for it to end. Negative if it never ran, or a signal ended it.
  int status() {
    int status = -1;
    while (child_ > 0 && waitpid(child_, &status, 0) < 0 && errno == EINTR) continue;
    child_ = -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

 private:
  [[noreturn]] static void become_program(Workspace& workspace, const Module& scope,
                                          const std::string& text, size_t memory, int output) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    std::signal(SIGTERM, SIG_DFL);
    dup2(output, STDOUT_FILENO);
    dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
    for (const char* limit : {"CEDC_HEAP_LIMIT", "CEDC_STACK_LIMIT"}) {
      setenv(limit, std::to_string(memory).c_str(), 1);
    }
    try {
      const std::string executable = build_executable(workspace, scope, {text}, {});
      const int file = memfd_create("cedc-eval", MFD_CLOEXEC);
      std::vector<std::string> words = {"eval"};
      if (file >= 0 && write_all(file, executable)) fexecve(file, pointers(words).data(), environ);
    } catch (...) {
      _exit(kWrongCall);
    }
    _exit(kWrongCall);
  }

  pid_t child_ = -1;
  int output_ = -1;
};

// Nothing if no program could be made or run, as where there is no linker.
std::optional<std::string> compiled_value(Workspace& workspace, const Module& scope,
                                          const core::Global& term, const CheckFlags& flags) {
  const Limits limits = flags.session_options().evaluation_limits;
  workspace.progress().clear();
  Evaluation evaluation(workspace, scope,
                        std::string(workspace.session().sources().text(term.span)),
                        limits.memory_bytes);
  std::optional<std::string> text = evaluation.output(limits.memory_bytes, flags.cancel);
  const int status = text ? evaluation.status() : kOutOfMemoryStatus;
  if (status == kOutOfMemoryStatus) {
    Diagnostics diagnostics;
    report_out_of_fuel(diagnostics, term.span, OutOfFuel::Cause::kMemory, limits);
    workspace.report(diagnostics);
  }
  if (status != kSuccess || !text->ends_with('\n')) return std::nullopt;
  text->pop_back();
  return text;
}

bool is_worth_compiling(Session& session, const Module& scope, const core::Global& term) {
  try {
    return !core::normalizes_within(session.evaluator(), term.body, kQuickSteps) &&
           interface::is_closed_data(session, scope, term);
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw Cancelled{};
    return interface::is_closed_data(session, scope, term);
  }
}

}  // namespace

std::string evaluate(Workspace& workspace, const Module& scope, const core::Global& term,
                     const EvaluationFlags& flags) {
  // Only the checker counts steps.
  if (!flags.checker_only && flags.fuel == 0 &&
      is_worth_compiling(workspace.session(), scope, term)) {
    if (auto text = compiled_value(workspace, scope, term, flags)) return std::move(*text);
  }
  return workspace.evaluate(scope, term);
}

}  // namespace cedc::driver
