// Qualifies only on a clash, so that most output reads as its source does.
#include "erase/translate/namer.h"

#include <filesystem>

#include "frontend/modules/module.h"

namespace cedc::ir {

Namer::Namer(const NameTable& names, const Module* scope) : names_(names), scope_(scope) {
  if (scope == nullptr) return;
  for (const core::Global* own : scope->definitions) owners_.emplace(own->text, own);
}

std::string Namer::name(const core::Global& definition) {
  std::string text(definition.text);
  if (scope_ == nullptr ||
      owners_.emplace(definition.text, &definition).first->second->module == definition.module)
    return text;
  for (const Import& import : scope_->imports) {
    if (import.module == definition.module && import.syntax->qualifier.valid()) {
      return std::string(names_.text(import.syntax->qualifier.id)) + "." + text;
    }
  }
  return std::filesystem::path(definition.module->path).stem().string() + "." + text;
}

}  // namespace cedc::ir
