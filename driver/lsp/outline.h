// The definitions of a buffer, from its syntax alone.
#pragma once

#include <vector>

#include "driver/lsp/document.h"

namespace cedc::lsp {

struct OutlineEntry {
  ast::Name name;
  core::Role role;
  Span span;
  const ast::Expr* classifier = nullptr;  // As declared, if it is.
};

// In source order, with a datatype's constructors after it. A command that does not parse keeps its
// first name, so that the outline holds still while the user types.
std::vector<OutlineEntry> outline(const ast::Module& module);

}  // namespace cedc::lsp
