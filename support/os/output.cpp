// Output files are staged beside their destination, because rename is atomic only within one file
// system.
#include "support/os/output.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <fstream>
#include <optional>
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
  if (!written && cause == EPIPE) throw OutputClosed{};
  if (!written) errno = cause;
  if (!written || !closed) fail(output.path);
}

// A symbolic link stays, and the file behind it is replaced.
std::string destination(const std::string& path) {
  std::array<char, PATH_MAX> resolved{};
  return realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : path;
}

// With its final slash, or empty.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

// The descriptor that a path such as /dev/stdout stands for. Opening that path afresh would lose
// the place in the file, and replacing what it leads to would lose the file.
std::optional<int> descriptor_named(std::string path) {
  constexpr int kMostLinks = 40;
  if (path == "-") return STDOUT_FILENO;
  for (int links = 0; links < kMostLinks; ++links) {
    const std::string folder = folder_of(path);
    if (destination(folder + ".") == destination("/proc/self/fd")) {
      int descriptor = -1;
      const char* end = path.data() + path.size();
      return std::from_chars(path.data() + folder.size(), end, descriptor).ptr == end ? descriptor
                                                                                      : -1;
    }
    std::array<char, PATH_MAX> target{};
    if (readlink(path.c_str(), target.data(), target.size() - 1) < 0) break;
    path = (target[0] == '/' ? "" : folder) + target.data();
  }
  return std::nullopt;
}

bool is_replaceable(const std::string& path) {
  struct stat status{};
  return !descriptor_named(path) && (stat(path.c_str(), &status) != 0 || S_ISREG(status.st_mode));
}

void write_in_place(const Output& output) {
  const std::optional<int> named = descriptor_named(output.path);
  const int descriptor = named ? dup(*named) : open(output.path.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) fail(output.path);
  write_and_close(descriptor, output);
}

void refuse_foreign_file(const Output& output) {
  if (output.path.ends_with(".ced") || destination(output.path).ends_with(".ced")) {
    throw SystemError(fmt::format("the output {} has the name of a source file", output.path));
  }
  struct stat status{};
  if (output.banner.empty() || stat(output.path.c_str(), &status) != 0 || status.st_size == 0)
    return;
  std::string start(output.banner.size(), '\0');
  std::ifstream(output.path).read(start.data(), static_cast<std::streamsize>(start.size()));
  if (start == output.banner) return;
  throw SystemError(fmt::format(
      "{} would be replaced, and cedc did not write it. Move it, or choose another name with -o",
      output.path));
}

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

}  // namespace

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno == EAGAIN) {
      pollfd room{.fd = descriptor, .events = POLLOUT};
      poll(&room, 1, -1);
    } else if (written < 0 && errno != EINTR) {
      return false;
    }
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
    refuse_foreign_file(output);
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

}  // namespace cedc
