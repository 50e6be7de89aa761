// Which files of the workspace may import which, known without checking any of them.
#pragma once

#include <chrono>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "driver/lsp/stamp.h"
#include "frontend/syntax/source.h"

namespace cedc::lsp {

// It goes by the last part of each import's path. So it may name a file too many, which costs only
// time, but it needs no copy of the rules by which imports are found.
class ImportIndex {
 public:
  // Reads the .ced files below the folders that are new or have changed, and forgets the rest.
  void scan(std::span<const std::string> folders);
  // Whether scanning now would keep the time spent on it to a small share.
  bool is_due() const { return Clock::now() >= due_; }
  // Takes a buffer's text for the file, until the next scan.
  void update(const std::string& path, const SourceFile& source);

  // The files that may import one of these, directly or not, nearest first.
  std::vector<std::string> importers(std::vector<std::string> paths) const;

 private:
  using Clock = std::chrono::steady_clock;
  struct File {
    std::vector<std::string> imports;
    Stamp stamp;
  };

  std::map<std::string, File> files_;
  Clock::time_point due_;
};

}  // namespace cedc::lsp
