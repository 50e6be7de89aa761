// What the syntax tests share: a parser with its own tables, and a tree as an S-expression.
#pragma once

#include <string>

#include "frontend/syntax/parser.h"
#include "frontend/syntax/render.h"

namespace cedc {

struct Syntax {
  SourceManager sources;
  NameTable names;
  Arena arena;
  Diagnostics diagnostics;
  ParseContext context{sources, names, arena, diagnostics};

  FileId file(std::string text) { return sources.add("m.ced", std::move(text)); }
  ast::Module module(std::string text) { return parse_module(context, file(std::move(text))); }
  const ast::Expr* expression(std::string text, ast::Sort sort = ast::Sort::kTerm) {
    return parse_expression(context, file(std::move(text)), sort);
  }
  std::string rendered() const {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics) text += render_text(sources, diagnostic);
    return text;
  }
  // Every node and field but the spans. It shares nothing with the printer.
  std::string tree(const ast::Expr* expr) const;
};

}  // namespace cedc
