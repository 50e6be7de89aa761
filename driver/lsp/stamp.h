// What shows that a file on disk has changed: its time, size and inode.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <string>
#include <tuple>

namespace cedc::lsp {

using Stamp = std::tuple<int64_t, int64_t, int64_t, uint64_t>;

inline Stamp stamp_of(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return {};
  return {status.st_mtim.tv_sec, status.st_mtim.tv_nsec, status.st_size, status.st_ino};
}

}  // namespace cedc::lsp
