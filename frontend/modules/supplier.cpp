// The files are only parsed, in tables of their own, so that advice changes nothing in a session.
#include "frontend/modules/supplier.h"

#include <algorithm>

#include "frontend/syntax/parser.h"

namespace cedc {
namespace {

constexpr size_t kMostFiles = 400;
constexpr size_t kMostBytes = size_t{4} << 20;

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

}  // namespace

std::string find_supplier(Search& search, const Module& module, std::string_view name) {
  std::vector<std::string> imports = search.neighbours(module.folder);
  imports.resize(std::min(imports.size(), kMostFiles));
  size_t bytes_read = 0;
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
    const NameId id = names.intern(name);
    for (const ast::Command* command : syntax.commands) {
      if (defines(*command, id)) return import;
    }
  }
  return {};
}

}  // namespace cedc
