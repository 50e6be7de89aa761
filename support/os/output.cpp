// Output files are staged beside their destination, because rename is atomic only within one file
// system.
#include "support/os/output.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <vector>

#include "support/os/interrupt.h"
#include "support/os/system_error.h"

namespace cedc {
namespace {

[[noreturn]] void fail(const std::string& path) {
  throw SystemError(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
}

void write_and_close(int descriptor, const Output& output) {
  const bool written = write_all(descriptor, output.bytes);
  const int cause = errno;
  const bool closed = close(descriptor) == 0;
  if (!written) errno = cause;
  if (!written || !closed) fail(output.path);
}

bool is_replaceable(const std::string& path) {
  struct stat status{};
  return path != "-" && (stat(path.c_str(), &status) != 0 || S_ISREG(status.st_mode));
}

void write_in_place(const Output& output) {
  const int descriptor =
      output.path == "-" ? dup(STDOUT_FILENO) : open(output.path.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) fail(output.path);
  write_and_close(descriptor, output);
}

// A symbolic link stays, and the file behind it is replaced.
std::string destination(const std::string& path) {
  std::array<char, PATH_MAX> resolved{};
  return realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : path;
}

// With its final slash, or empty.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

void refuse_to_overwrite(const std::string& path, std::span<const std::string> sources) {
  struct stat target{};
  if (stat(path.c_str(), &target) != 0) return;
  for (const std::string& source : sources) {
    struct stat status{};
    if (stat(source.c_str(), &status) == 0 && status.st_dev == target.st_dev &&
        status.st_ino == target.st_ino) {
      throw SystemError(
          fmt::format("the output {} would overwrite the source file {}", path, source));
    }
  }
}

class StagedFile {
 public:
  explicit StagedFile(const Output& output)
      : output_(output), destination_(destination(output.path)) {}
  ~StagedFile() {
    if (!temporary_.empty()) unlink(temporary_.c_str());
  }
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  void write() {
    const std::string folder = folder_of(destination_);
    for (unsigned attempt = 0;; ++attempt) {
      std::string name = fmt::format("{}.cedc-{}-{}.tmp", folder, getpid(), attempt);
      const int descriptor = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                  output_.executable ? 0777 : 0666);
      if (descriptor >= 0) {
        temporary_ = std::move(name);
        return write_and_close(descriptor, output_);
      }
      if (errno != EEXIST) fail(output_.path);
    }
  }

  void commit() {
    if (std::rename(temporary_.c_str(), destination_.c_str()) != 0) fail(output_.path);
    temporary_.clear();
  }

 private:
  const Output& output_;
  std::string destination_;
  std::string temporary_;
};

std::string escape_for_make(std::string_view path) {
  std::string text;
  size_t backslashes = 0;
  for (const char c : path) {
    if (c == '\n' || c == '\r') {
      throw SystemError("a dependency file cannot name a path that has a line break in it");
    }
    if (c == ' ' || c == '\t') text.append(backslashes + 1, '\\');
    if (c == '#') text += '\\';
    if (c == '$') text += '$';
    text += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text;
}

}  // namespace

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

void write_outputs(std::span<const Output> outputs) {
  for (const Output& output : outputs) {
    if (!is_replaceable(output.path)) write_in_place(output);
  }
  const DeferredInterrupt deferred;
  std::deque<StagedFile> staged;
  for (const Output& output : outputs) {
    if (is_replaceable(output.path)) staged.emplace_back(output).write();
  }
  DeferredInterrupt::check();
  for (StagedFile& file : staged) file.commit();
}

void check_destinations(std::span<const Output> outputs, std::span<const std::string> sources) {
  std::vector<std::string> taken;
  for (const Output& output : outputs) {
    if (!is_replaceable(output.path)) continue;
    refuse_to_overwrite(output.path, sources);
    const std::string path = destination(output.path);
    const std::string folder = folder_of(path) + ".";
    if (access(folder.c_str(), W_OK) != 0) fail(output.path);
    const std::string place = destination(folder) + "/" + path.substr(folder.size() - 1);
    if (std::ranges::count(taken, place) != 0) {
      throw SystemError(fmt::format("two outputs would both be written to {}", output.path));
    }
    taken.push_back(place);
  }
}

std::string depfile_text(std::string_view target, std::span<const std::string> sources) {
  std::string text = escape_for_make(target) + ":";
  for (const std::string& source : sources) text += " \\\n  " + escape_for_make(source);
  return text + "\n";
}

}  // namespace cedc
