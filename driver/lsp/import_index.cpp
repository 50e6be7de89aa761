// Finds imports with the lexer alone.
#include "driver/lsp/import_index.h"

#include <filesystem>
#include <unordered_map>
#include <unordered_set>

#include "frontend/syntax/lexer.h"
#include "frontend/syntax/unicode.h"

namespace cedc::lsp {
namespace {

namespace fs = std::filesystem;

// An editor opened on a home folder should not make the server read the whole disk.
constexpr size_t kMostEntries = 100'000;

}  // namespace

void ImportIndex::add_folder(const std::string& folder) {
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied,
                                         error);
  for (size_t seen = 0; entry != end(entry) && seen < kMostEntries;
       entry.increment(error), ++seen) {
    const std::string name = entry->path().filename();
    if (name.starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (name.ends_with(".ced") && entry->is_regular_file(error)) {
      update(fs::canonical(entry->path(), error));
    }
  }
}

void ImportIndex::update(const std::string& path) {
  FileContents contents = read_source_file(path);
  if (contents.error.empty()) return update(path, SourceFile(path, std::move(contents.bytes)));
  imports_.erase(path);
}

void ImportIndex::update(const std::string& path, const SourceFile& source) {
  std::vector<std::string>& names = imports_[path];
  names.clear();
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
  for (const auto& [path, names] : imports_) {
    for (const std::string& name : names) by_name[name].push_back(&path);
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
