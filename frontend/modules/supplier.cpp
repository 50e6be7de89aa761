// The files are only parsed, in tables of their own, so that advice changes nothing in a session.
#include "frontend/modules/supplier.h"

#include <algorithm>

#include "frontend/syntax/parser.h"

namespace cedc {
namespace {

constexpr size_t kMostFiles = 400;
constexpr size_t kMostBytes = size_t{4} << 20;
constexpr int kHighestMerit = 4;

bool defines(const ast::Command& command, NameId name) {
  switch (command.tag) {
    case ast::CommandTag::kDefine: return command.as<ast::Define>().definition.name.id == name;
    case ast::CommandTag::kDefineKind: return command.as<ast::DefineKind>().name.id == name;
    case ast::CommandTag::kData:
      return command.as<ast::Data>().name.id == name ||
             std::ranges::any_of(
                 command.as<ast::Data>().constructors,
                 [&](const ast::Constructor& each) { return each.name.id == name; });
    default: return false;
  }
}

// How well a module serves for a name, and 0 if it lacks it. One that is not in a subfolder comes
// first. Then a datatype comes before a λ-encoding, and so do the functions beside it.
int merit(std::string_view import, const ast::Module& syntax, NameId name) {
  const auto is_data = [](const ast::Command* command) {
    return command->tag == ast::CommandTag::kData;
  };
  const auto found = std::ranges::find_if(
      syntax.commands, [&](const ast::Command* command) { return defines(*command, name); });
  if (found == syntax.commands.end()) return 0;
  if (import.find('.') == std::string_view::npos) return kHighestMerit;
  return is_data(*found) ? 3 : std::ranges::any_of(syntax.commands, is_data) ? 2 : 1;
}

}  // namespace

std::string find_supplier(Search& search, const Module& module, std::string_view name) {
  std::vector<std::string> imports = search.neighbours(module.folder);
  imports.resize(std::min(imports.size(), kMostFiles));
  size_t bytes_read = 0;
  std::string best;
  int best_merit = 0;
  for (const std::string& import : imports) {
    std::vector<std::string> tried;
    const Location location = search.find(module.folder, import, tried);
    if (!location.is_file || location.identity == module.identity) continue;
    FileContents contents = search.read(location);
    bytes_read += contents.bytes.size();
    if (bytes_read > kMostBytes) break;
    if (contents.bytes.find(name) == std::string::npos) continue;

    SourceManager sources;
    NameTable names;
    Arena arena;
    Diagnostics ignored;
    const FileId file = sources.add(location.path, std::move(contents.bytes));
    const ast::Module syntax = parse_module({sources, names, arena, ignored}, file);
    const int found = merit(import, syntax, names.intern(name));
    if (found > best_merit) best = import;
    best_merit = std::max(best_merit, found);
    if (found == kHighestMerit) break;
  }
  std::ranges::replace(best, '.', '/');
  return best;
}

}  // namespace cedc
