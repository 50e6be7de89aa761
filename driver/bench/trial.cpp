// The program times itself and reports through CEDC_STATS, so the start of a process is not
// counted.
#include "driver/bench/trial.h"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstring>

#include "driver/command.h"
#include "support/os/output.h"
#include "support/os/process.h"
#include "support/os/system_error.h"

namespace cedc::driver::bench {
namespace {

constexpr int kNotStarted = 127;

[[noreturn]] void fail(std::string_view activity) {
  throw SystemError(fmt::format("cannot {}: {}", activity, std::strerror(errno)));
}

// Returns the wait status.
int run_process(int executable, std::vector<std::string>& words, int output, int errors,
                unsigned seconds) {
  std::vector<std::string> variables = environment_with("CEDC_STATS", "1");
  const std::vector<char*> argv = pointers(words);
  const std::vector<char*> envp = pointers(variables);
  const pid_t child = fork();
  if (child < 0) fail("start the program");
  if (child == 0) {
    // Both outlast the exec. The program cannot run for ever, nor outlive cedc.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGALRM, SIG_DFL);
    alarm(seconds);
    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    fexecve(executable, argv.data(), envp.data());
    _exit(kNotStarted);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) fail("wait for the program");
  }
  return status;
}

// Where the line `key=…` starts.
size_t find_figure(const std::string& report, std::string_view key) {
  return ("\n" + report).find(fmt::format("\n{}=", key));
}

uint64_t figure(const std::string& report, std::string_view key) {
  const size_t start = find_figure(report, key);
  if (start == std::string::npos)
    throw SystemError(fmt::format("the program did not report {}", key));
  uint64_t value = 0;
  std::from_chars(report.data() + start + key.size() + 1, report.data() + report.size(), value);
  return value;
}

// What the program said before its figures.
std::string complaint(const std::string& report, std::string_view program) {
  std::string text = report.substr(0, find_figure(report, "allocated_bytes"));
  if (text.starts_with(fmt::format("{}: ", program))) text.erase(0, program.size() + 2);
  while (text.ends_with('\n')) text.pop_back();
  return text;
}

}  // namespace

MemoryFile::MemoryFile(std::string_view bytes)
    : descriptor_(memfd_create("cedc-bench", MFD_CLOEXEC)) {
  if (descriptor_ < 0 || !write_all(descriptor_, bytes)) fail("keep a file in memory");
}

MemoryFile::~MemoryFile() { close(descriptor_); }

std::string MemoryFile::contents() const {
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  for (;;) {
    const ssize_t size =
        pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(bytes.size()));
    if (size < 0) fail("read the program's output");
    if (size == 0) return bytes;
    bytes.append(buffer.data(), size);
  }
}

Trial run_trial(const MemoryFile& executable, std::vector<std::string> words, unsigned seconds) {
  const MemoryFile output;
  const MemoryFile errors;
  const int status = run_process(executable.descriptor(), words, output.descriptor(),
                                 errors.descriptor(), seconds);
  if (WIFSIGNALED(status)) {
    return {.failure =
                WTERMSIG(status) == SIGALRM
                    ? fmt::format("it ran for more than {} s (--timeout sets the limit)", seconds)
                    : fmt::format("it was ended by signal {}", WTERMSIG(status))};
  }
  if (WEXITSTATUS(status) == kNotStarted) throw SystemError("cannot run the program from memory");
  const std::string report = errors.contents();
  if (WEXITSTATUS(status) != kSuccess) {
    const std::string said = complaint(report, words.front());
    return {.failure =
                said.empty() ? fmt::format("it ended with status {}", WEXITSTATUS(status)) : said,
            .refused_arguments = WEXITSTATUS(status) == kWrongCall};
  }
  return {.nanoseconds = figure(report, "run_nanoseconds"),
          .allocated_bytes = figure(report, "allocated_bytes"),
          .result_hash = std::hash<std::string>()(output.contents())};
}

}  // namespace cedc::driver::bench
