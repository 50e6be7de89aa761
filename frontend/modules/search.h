// Where source files are: on disk or in an editor's buffers, and by which path an import finds one.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "frontend/syntax/source.h"

namespace cedc {

struct Location {
  std::string path;       // As diagnostics show it.
  std::string identity;   // Absolute, with no symbolic links.
  std::string folder;     // That of the file itself, and not of a link to it.
  bool exists = false;    // On disk or as an overlay.
  bool is_file = false;   // It is neither a folder nor a device or a pipe, which might never end.
  bool is_local = false;  // It is in a place of the importer's own, whichever file is the root.
};

class Search {
 public:
  Search(std::vector<std::string> include_directories, std::vector<std::string> library_directories)
      : includes_(std::move(include_directories)), libraries_(std::move(library_directories)) {}

  Location locate(const std::string& path);
  FileContents read(const Location& location) const;

  // The folder of the file that was asked for. Its places serve all that the file imports, after
  // their own. False if that is no change.
  bool set_root(const std::string& folder);
  // Where a file in `folder` looks for its imports, in order.
  const std::vector<std::string>& folders(const std::string& folder);
  // The .cedille/options that applies in the folder, or nothing.
  std::string options_file(const std::string& folder);
  // The file for an import as it is written, if one exists. `tried` gets the identities before it.
  Location find(const std::string& folder, std::string_view import,
                std::vector<std::string>& tried);
  // An import that differs only in letter case and does have a file, or nothing.
  std::string find_ignoring_case(const std::string& folder, std::string_view import);
  // The imports that name a file in one of the folders, or one level below.
  std::vector<std::string> neighbours(const std::string& folder);

  // Forgets what it has learnt about the disk.
  void refresh();
  // By identity.
  std::map<std::string, std::string>& overlays() { return overlays_; }

 private:
  const std::string& real_folder(const std::string& folder);
  const std::vector<std::string>& own_folders(const std::string& folder);

  std::vector<std::string> includes_;
  std::vector<std::string> libraries_;
  std::string root_;
  std::map<std::string, std::string> overlays_;
  std::unordered_map<std::string, Location> located_;
  std::unordered_map<std::string, std::string> real_folders_;
  std::unordered_map<std::string, std::vector<std::string>> own_folders_;
  std::unordered_map<std::string, std::vector<std::string>> folders_;
};

// `data.nat` is the file data/nat.ced.
std::string file_of_import(std::string_view import);

}  // namespace cedc
