// What could be typed at a place in a buffer: a symbol after a backslash, or else a name in scope.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/lsp/document.h"

namespace cedc::lsp {

struct Completion {
  std::string label;
  std::string_view symbol;         // If not empty, what is inserted in place of the label.
  std::optional<core::Role> role;  // Of a top-level name.
};

struct Completions {
  uint32_t begin;                 // Each replaces the text from here to the cursor.
  std::vector<Completion> items;  // Innermost first.
  bool truncated = false;
};

Completions complete(const Document& document, uint32_t cursor);

}  // namespace cedc::lsp
