#include "driver/depfile.h"

#include <filesystem>
#include <set>

#include "backend/link/installation.h"
#include "frontend/modules/search.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

std::string escape_for_make(std::string_view path) {
  std::string text;
  size_t backslashes = 0;
  for (const char c : path) {
    if (c == '\n' || c == '\r') {
      throw SystemError("a dependency file cannot name a path that has a line break in it");
    }
    if (c == ' ' || c == '\t') text.append(backslashes + 1, '\\');
    if (c == '#' || c == ':') text += '\\';
    if (c == '$') text += '$';
    text += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text;
}

// A relative path is kept as it is, since it may lead through a symbolic link. So is one that
// shares nothing with the current folder, since it is no part of the project.
std::string from_here(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path here = std::filesystem::current_path(error).relative_path();
  if (path.is_relative() || error) return path;
  const std::filesystem::path there = path.relative_path();
  return here.empty() || *here.begin() == *there.begin() ? path.lexically_relative("/" / here)
                                                         : path;
}

}  // namespace

std::vector<std::string> files_read(const Session& session, const Module& root) {
  const std::string library = Installation::locate().library() + "/";
  std::vector<std::string> files = {root.path};
  std::set<std::string> seen = {root.path, ""};
  const auto add = [&](const std::string& path) {
    if (!seen.insert(path).second) return;
    files.push_back(root.path.starts_with('/') || path.starts_with(library) ? path
                                                                            : from_here(path));
  };
  Search search({}, {});
  for (const Module* module : session.modules()) {
    add(module->path);
    if (!module->path.starts_with(library)) add(search.options_file(module->folder));
  }
  return files;
}

std::string depfile_text(std::string_view target, std::span<const std::string> files) {
  std::string text = escape_for_make(target) + ":";
  for (const std::string& file : files) text += " \\\n  " + escape_for_make(file);
  text += "\n";
  for (const std::string& file : files.subspan(1)) text += escape_for_make(file) + ":\n";
  return text;
}

}  // namespace cedc::driver
