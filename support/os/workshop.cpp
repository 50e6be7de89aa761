// A tool runs in its own process group with the folder as its TMPDIR, so that stopping the group
// and removing the folder leaves nothing behind.
#include "support/os/workshop.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <ftw.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "support/os/output.h"
#include "support/os/process.h"
#include "support/os/system_error.h"

namespace cedc {
namespace {

constexpr size_t kLongestToolOutput = 4000;

// Returns 0 or an errno value.
int spawn(pid_t& child, std::vector<std::string>& command, std::vector<std::string> environment,
          const std::string& log) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_APPEND, 0);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const int error = posix_spawnp(&child, command[0].c_str(), &actions, &attributes,
                                 pointers(command).data(), pointers(environment).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

}  // namespace

Workshop::Workshop() {
  const char* chosen = std::getenv("TMPDIR");
  const char* base = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::array<char, PATH_MAX> absolute{};
  if (realpath(base, absolute.data()) != nullptr) {
    folder_ = std::string(absolute.data()) + "/cedc-XXXXXX";
    if (mkdtemp(folder_.data()) != nullptr) return;
  }
  throw SystemError(
      fmt::format("cannot make a temporary folder in {}: {}. Set TMPDIR to a writable folder", base,
                  std::strerror(errno)));
}

Workshop::~Workshop() {
  const auto remove_entry = [](const char* entry, const struct stat*, int, FTW*) {
    std::remove(entry);
    return 0;
  };
  nftw(folder_.c_str(), remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

std::string Workshop::write(std::string_view name, std::string_view bytes) const {
  const Output file{path(name), std::string(bytes)};
  write_outputs({&file, 1});
  return file.path;
}

Workshop::Ending Workshop::attempt(std::vector<std::string> command,
                                   const std::string& if_missing) const {
  const std::string log = write("log", "");
  pid_t child = 0;
  if (const int error = spawn(child, command, environment_with("TMPDIR", folder_), log)) {
    throw SystemError(error == ENOENT && !if_missing.empty()
                          ? if_missing
                          : fmt::format("cannot run `{}`: {}", command[0], std::strerror(error)));
  }
  DeferredInterrupt::forward_to(child);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  DeferredInterrupt::forward_to(0);
  DeferredInterrupt::check();

  std::string said = read_whole_file(log).substr(0, kLongestToolOutput);
  while (said.ends_with('\n')) said.pop_back();
  return {status, std::move(said)};
}

void Workshop::run(std::vector<std::string> command, std::string_view package) const {
  const auto [status, said] = attempt(
      command, fmt::format("cannot link: `{}` was not found. Install it, on Debian or Ubuntu with "
                           "`apt install {}`",
                           command[0], package));
  if (status == 0) return;
  throw SystemError(fmt::format("linking failed: `{}` ended with {} {}{}{}", command[0],
                                WIFEXITED(status) ? "status" : "signal",
                                WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status),
                                said.empty() ? "" : ", and said:\n", said));
}

std::string read_whole_file(const std::string& path) {
  std::string bytes;
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  ssize_t size = -1;
  std::array<char, 1 << 16> buffer;
  while (descriptor >= 0 && (size = read(descriptor, buffer.data(), buffer.size())) > 0) {
    bytes.append(buffer.data(), size);
  }
  const int cause = errno;
  if (descriptor >= 0) close(descriptor);
  if (size < 0) throw SystemError(fmt::format("cannot read {}: {}", path, std::strerror(cause)));
  return bytes;
}

}  // namespace cedc
