// The parser's entry points. It reads both dialects, and docs/grammar.md gives the grammar.
#pragma once

#include <string>

#include "frontend/syntax/ast.h"
#include "frontend/syntax/diagnostic.h"
#include "support/arena.h"

namespace cedc {

// No tree is deeper than this, nor deeper than the parser's stack allowed.
inline constexpr uint32_t kDefaultMaxNesting = 1'000'000;

struct ParseContext {
  const SourceManager& sources;
  NameTable& names;
  Arena& arena;  // Receives the tree.
  Diagnostics& diagnostics;
  uint32_t max_nesting = kDefaultMaxNesting;
};

// After an error it resumes at the next command, so there is always a module.
ast::Module parse_module(const ParseContext& context, FileId file);

// Parses a whole file as one expression of the given sort. Null after an error.
const ast::Expr* parse_expression(const ParseContext& context, FileId file,
                                  ast::Sort sort = ast::Sort::kTerm);

// What may be typed at a prompt: commands, or one expression. The last period is optional.
struct PromptInput {
  std::span<const ast::Command* const> commands;
  // `f x` reads both as a term and as a type, and only the scope can say which is meant.
  const ast::Expr* term = nullptr;
  const ast::Expr* classifier = nullptr;  // A type or a kind.
  bool incomplete = false;                // It failed only because the text ended too soon.
};

// After an error, `commands` is empty and both expressions are null.
PromptInput parse_prompt_input(const ParseContext& context, FileId file);

// The text of a `doc` span without its comment marks. Empty for an invalid span.
std::string doc_text(const SourceManager& sources, Span doc);

}  // namespace cedc
