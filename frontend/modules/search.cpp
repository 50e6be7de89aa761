// Each path is looked at once between refreshes, since system calls would outweigh the checking of
// a small library.
#include "frontend/modules/search.h"

#include <strings.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "frontend/syntax/unicode.h"

namespace cedc {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kExtension = ".ced";
constexpr std::string_view kOptions = ".cedille/options";

std::string join(const std::string& folder, std::string_view name) {
  if (folder.empty() || folder == "." || name.starts_with('/')) return std::string(name);
  return folder + (folder.ends_with('/') ? "" : "/") + std::string(name);
}

std::string folder_of(const std::string& path) {
  const size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, std::max<size_t>(slash, 1));
}

std::string real_path(const std::string& path) {
  std::error_code error;
  const fs::path absolute = fs::absolute(path, error);
  fs::path real = fs::weakly_canonical(absolute, error);
  if (error) real = absolute.lexically_normal();
  return (real.has_filename() ? real : real.parent_path()).string();
}

std::vector<std::string> entries(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    names.push_back(entry->path().filename().string());
  }
  std::ranges::sort(names);
  return names;
}

// The path in `folder` whose parts are `same` as those of `file`, or nothing.
template <typename Same>
std::string respell(const std::string& folder, const std::string& file, const Same& same) {
  std::string found;
  for (const fs::path& part : fs::path(file)) {
    std::vector<std::string> names = entries(found.empty() ? folder : join(folder, found));
    names.emplace_back("..");
    const auto match = std::ranges::find_if(
        names, [&](const std::string& name) { return same(name, part.string()); });
    if (match == names.end()) return {};
    found = join(found, *match);
  }
  return found;
}

bool is_regular(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

// Of the comment that the text starts with. Comments nest.
size_t block_comment_length(std::string_view text) {
  size_t length = 2;
  for (int depth = 1; depth > 0 && length < text.size(); ++length) {
    const std::string_view next = text.substr(length, 2);
    if (next != "{-" && next != "-}") continue;
    depth += next == "{-" ? 1 : -1;
    ++length;
  }
  return length;
}

// The strings of `import-directories = "a" "b".`
std::vector<std::string> import_directories(std::string_view text) {
  constexpr std::string_view kKey = "import-directories";
  std::vector<std::string> directories;
  bool inside = false;
  while (!text.empty() && !(inside && text.front() == '.')) {
    size_t length = 1;
    if (text.starts_with("--")) {
      length = text.find('\n');
    } else if (text.starts_with("{-")) {
      length = block_comment_length(text);
    } else if (text.front() == '"') {
      length = std::min(text.find('"', 1), text.size() - 1) + 1;
      if (inside && length > 2) directories.emplace_back(text.substr(1, length - 2));
    } else if (text.starts_with(kKey)) {
      inside = true;
    }
    text.remove_prefix(std::min(length, text.size()));
  }
  return directories;
}

}  // namespace

std::string file_of_import(std::string_view import) {
  std::string file(import);
  size_t start = 0;
  while (import.substr(start).starts_with("../")) start += 3;
  std::replace(file.begin() + static_cast<ptrdiff_t>(start), file.end(), '.', '/');
  return file.append(kExtension);
}

const std::string& Search::real_folder(const std::string& folder) {
  const auto [entry, is_new] = real_folders_.try_emplace(folder);
  if (is_new) entry->second = real_path(folder);
  return entry->second;
}

Location Search::locate(const std::string& path) {
  const auto [entry, is_new] = located_.try_emplace(path);
  Location& location = entry->second;
  if (!is_new) return location;
  struct stat status{};
  location = {path, {}, folder_of(path), lstat(path.c_str(), &status) == 0};
  if (location.exists && S_ISLNK(status.st_mode)) {
    location.identity = real_path(path);
    location.folder = folder_of(location.identity);
    location.exists = stat(path.c_str(), &status) == 0;
  } else {
    location.identity = join(real_folder(location.folder), path.substr(path.rfind('/') + 1));
  }
  location.is_file =
      (location.exists && S_ISREG(status.st_mode)) || overlays_.contains(location.identity);
  location.exists |= location.is_file;
  return location;
}

FileContents Search::read(const Location& location) const {
  const auto overlay = overlays_.find(location.identity);
  if (overlay != overlays_.end()) return {overlay->second, {}};
  return read_source_file(location.path);
}

std::string Search::options_file(const std::string& folder) {
  for (std::string above = real_folder(folder);; above = folder_of(above)) {
    if (std::string path = join(above, kOptions); is_regular(path)) return path;
    if (above == folder_of(above)) break;
  }
  const char* home = std::getenv("HOME");
  if (home == nullptr || *home == '\0') return {};
  std::string path = join(real_folder(home), kOptions);
  return is_regular(path) ? path : "";
}

const std::vector<std::string>& Search::own_folders(const std::string& folder) {
  const auto [entry, is_new] = own_folders_.try_emplace(folder);
  std::vector<std::string>& folders = entry->second;
  if (!is_new) return folders;
  folders.push_back(folder);
  folders.insert(folders.end(), includes_.begin(), includes_.end());
  if (const std::string options = options_file(folder); !options.empty()) {
    const SourceFile file(options, read_source_file(options).bytes);
    for (const std::string& directory : import_directories(file.text())) {
      folders.push_back(real_folder(join(folder_of(folder_of(options)), directory)));
    }
  }
  return folders;
}

bool Search::set_root(const std::string& folder) {
  folders_.clear();
  return std::exchange(root_, folder) != folder;
}

const std::vector<std::string>& Search::folders(const std::string& folder) {
  const auto [entry, is_new] = folders_.try_emplace(folder);
  std::vector<std::string>& folders = entry->second;
  if (!is_new) return folders;
  folders = own_folders(folder);
  for (const std::string& inherited : own_folders(root_.empty() ? folder : root_)) {
    if (std::ranges::count(folders, inherited) == 0) folders.push_back(inherited);
  }
  folders.insert(folders.end(), libraries_.begin(), libraries_.end());
  return folders;
}

Location Search::find(const std::string& folder, std::string_view import,
                      std::vector<std::string>& tried) {
  const std::string file = file_of_import(import);
  const bool is_ascii = std::ranges::all_of(file, [](char letter) { return (letter & 0x80) == 0; });
  for (const std::string& candidate : folders(folder)) {
    Location location = locate(join(candidate, file));
    if (!location.exists && !is_ascii) {
      // Names are read in composed form, while a file system may keep them decomposed.
      const std::string spelled =
          respell(candidate, file, [](const std::string& name, const std::string& part) {
            return unicode::canonical_name(name) == part;
          });
      if (!spelled.empty()) location = locate(join(candidate, spelled));
    }
    location.is_local = std::ranges::count(own_folders(folder), candidate) != 0;
    if (location.exists) return location;
    tried.push_back(std::move(location.identity));
  }
  return {};
}

std::string Search::find_ignoring_case(const std::string& folder, std::string_view import) {
  for (const std::string& candidate : folders(folder)) {
    const std::string found = respell(candidate, file_of_import(import),
                                      [](const std::string& name, const std::string& part) {
                                        return strcasecmp(name.c_str(), part.c_str()) == 0;
                                      });
    if (found.ends_with(kExtension)) return found.substr(0, found.size() - kExtension.size());
  }
  return {};
}

std::vector<std::string> Search::neighbours(const std::string& folder) {
  std::vector<std::string> imports;
  std::vector<std::string> nested;
  const auto stem = [](const std::string& name) {
    return name.substr(0, name.size() - kExtension.size());
  };
  for (const std::string& candidate : folders(folder)) {
    for (const std::string& name : entries(candidate)) {
      if (name.ends_with(kExtension)) imports.push_back(stem(name));
      // A file's own folder may be anything, such as a home folder, so it is not gone into.
      if (candidate == folder || name.find('.') != std::string::npos) continue;
      for (const std::string& inner : entries(join(candidate, name))) {
        if (inner.ends_with(kExtension)) nested.push_back((name + '.').append(stem(inner)));
      }
    }
  }
  imports.insert(imports.end(), nested.begin(), nested.end());
  return imports;
}

void Search::refresh() {
  located_.clear();
  real_folders_.clear();
  own_folders_.clear();
  folders_.clear();
}

}  // namespace cedc
