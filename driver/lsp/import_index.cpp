// Finds imports with the lexer alone.
#include "driver/lsp/import_index.h"

#include <filesystem>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "frontend/syntax/lexer.h"
#include "frontend/syntax/unicode.h"

namespace cedc::lsp {
namespace {

namespace fs = std::filesystem;

// An editor opened on a home folder should not make the server read the whole disk.
constexpr size_t kMostEntries = 100'000;
constexpr int kRestPerScan = 20;

std::vector<std::string> sources_below(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                         error);
  for (size_t seen = 0; entry != end(entry) && seen < kMostEntries;
       entry.increment(error), ++seen) {
    const std::string name = entry->path().filename();
    if (name.starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (name.ends_with(".ced") && entry->is_regular_file(error)) {
      paths.push_back(entry->is_symlink(error) ? fs::canonical(*entry, error) : entry->path());
    }
  }
  return paths;
}

}  // namespace

void ImportIndex::scan(std::span<const std::string> folders) {
  const Clock::time_point start = Clock::now();
  std::map<std::string, File> known = std::exchange(files_, {});
  for (const std::string& folder : folders) {
    for (const std::string& path : sources_below(folder)) {
      const Stamp stamp = stamp_of(path);
      if (const auto file = known.find(path); file != known.end() && file->second.stamp == stamp) {
        files_.insert(known.extract(file));
      } else {
        update(path, SourceFile(path, read_source_file(path).bytes));
        files_[path].stamp = stamp;
      }
    }
  }
  due_ = start + (Clock::now() - start) * kRestPerScan;
}

void ImportIndex::update(const std::string& path, const SourceFile& source) {
  std::vector<std::string>& names = (files_[path] = {}).imports;
  Lexer lexer(source);
  for (Token token; (token = lexer.next()).kind != TokenKind::kEnd;) {
    if (token.kind != TokenKind::kImport) continue;
    token = lexer.next();
    if (token.kind == TokenKind::kPublic) token = lexer.next();
    const std::string_view name = source.text().substr(token.begin, token.end - token.begin);
    names.push_back(unicode::canonical_name(name.substr(name.find_last_of("./") + 1)));
  }
}

std::vector<std::string> ImportIndex::importers(std::vector<std::string> paths) const {
  std::unordered_map<std::string_view, std::vector<const std::string*>> by_name;
  for (const auto& [path, file] : files_) {
    for (const std::string& name : file.imports) by_name[name].push_back(&path);
  }
  const size_t given = paths.size();
  std::unordered_set<std::string> seen(paths.begin(), paths.end());
  for (size_t next = 0; next < paths.size(); ++next) {
    const auto found = by_name.find(unicode::canonical_name(fs::path(paths[next]).stem().string()));
    if (found == by_name.end()) continue;
    for (const std::string* importer : found->second) {
      if (seen.insert(*importer).second) paths.push_back(*importer);
    }
  }
  paths.erase(paths.begin(), paths.begin() + given);
  return paths;
}

}  // namespace cedc::lsp
