// What a checked module says about the name or the hole at an offset.
#pragma once

#include <string>
#include <vector>

#include "driver/lsp/project.h"

namespace cedc::lsp {

struct Hover {
  Span span;  // Invalid if there is nothing to say.
  std::string markdown;
};

Hover hover(Session& session, const Module& module, uint32_t offset);

// A global's type, erasure, cost and doc comment, as Markdown.
std::string describe(Session& session, const Module& scope, std::string_view name,
                     const core::Global& global);

// Where the name or the imported module is defined. Invalid if nowhere.
Span find_definition(const Module& module, uint32_t offset);

// The uses of the name, in every file of the workspace that can see it. It checks those files,
// which may free `module`.
std::vector<Span> find_references(Project& project, const Module& module, uint32_t offset,
                                  bool with_definition);

// The module whose text this is. Null if none.
const Module* module_of(const Session& session, FileId file);

// A diagnostic's message with its notes, as plain text.
std::string full_message(const Diagnostic& diagnostic);

}  // namespace cedc::lsp
