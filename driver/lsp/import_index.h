// Which files of the workspace may import which, known without checking any of them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "frontend/syntax/source.h"

namespace cedc::lsp {

// It goes by the last part of each import's path. So it may name a file too many, which costs only
// time, but it needs no copy of the rules by which imports are found.
class ImportIndex {
 public:
  // Reads the .ced files below a folder.
  void add_folder(const std::string& folder);
  // Reads one file again, or forgets it if it is gone.
  void update(const std::string& path);
  void update(const std::string& path, const SourceFile& source);

  // The files that may import one of these, directly or not, nearest first.
  std::vector<std::string> importers(std::vector<std::string> paths) const;

 private:
  std::map<std::string, std::vector<std::string>> imports_;
};

}  // namespace cedc::lsp
