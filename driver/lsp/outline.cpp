// Lists the names that a module's commands define.
#include "driver/lsp/outline.h"

namespace cedc::lsp {

std::vector<OutlineEntry> outline(const ast::Module& module) {
  using ast::CommandTag;
  using core::Role;
  std::vector<OutlineEntry> entries;
  for (const ast::Command* command : module.commands) {
    if (command->tag == CommandTag::kDefine) {
      const auto& [name, classifier, value] = command->as<ast::Define>().definition;
      const Role role = value->sort() == ast::Sort::kTerm ? Role::kTerm : Role::kType;
      entries.push_back({name, role, command->span, classifier});
    } else if (command->tag == CommandTag::kDefineKind) {
      entries.push_back({command->as<ast::DefineKind>().name, Role::kKind, command->span});
    } else if (command->tag == CommandTag::kData) {
      const auto& data = command->as<ast::Data>();
      entries.push_back({data.name, Role::kDatatype, command->span, data.kind});
      for (const auto& [name, type, doc] : data.constructors) {
        entries.push_back({name, Role::kConstructor, name.span.to(type->span), type});
      }
    } else if (command->tag == CommandTag::kBroken && !command->as<ast::Broken>().names.empty()) {
      entries.push_back({command->as<ast::Broken>().names[0], Role::kTerm, command->span});
    }
  }
  return entries;
}

}  // namespace cedc::lsp
