// Finds the prefix through /proc/self/exe, which sees through symbolic links to cedc.
#include "backend/link/installation.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <climits>

#include "support/os/system_error.h"

namespace cedc {
namespace {

std::string parent(const std::string& path) { return path.substr(0, path.rfind('/')); }

}  // namespace

Installation Installation::locate() {
  std::array<char, PATH_MAX> buffer{};
  const ssize_t size = readlink("/proc/self/exe", buffer.data(), buffer.size());
  const std::string folder = size > 0 ? parent(std::string(buffer.data(), size)) : "/usr/bin";
  return Installation(folder.ends_with("/bin") && access((folder + "/lib/cedc").c_str(), F_OK) != 0
                          ? parent(folder)
                          : folder);
}

std::string Installation::runtime_archive(const TargetSystem& target) const {
  if (target.name == kHostSystem.name) return component("libcedrt.a");
  std::string path = fmt::format("{}/lib/cedc/{}/libcedrt.a", prefix_, target.name);
  if (access(path.c_str(), R_OK) != 0) {
    throw SystemError(fmt::format(
        "this cedc was built without the runtime for {}, which would be {}. See "
        "\"Other processors\" in the manual's install.md. `--emit obj` needs no runtime",
        target.name, path));
  }
  return path;
}

std::string Installation::component(const char* name) const {
  std::string path = prefix_ + "/lib/cedc/" + name;
  if (access(path.c_str(), R_OK) != 0) {
    throw SystemError(
        fmt::format("{} is missing. cedc needs the rest of its installation: move the whole "
                    "prefix, or make a symbolic link to cedc instead of a copy",
                    path));
  }
  return path;
}

}  // namespace cedc
