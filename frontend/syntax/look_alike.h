// Characters that people type or paste in place of Cedille's symbols.
#pragma once

#include <string_view>

#include "frontend/syntax/lexer.h"

namespace cedc {

struct LookAlike {
  std::string_view text;
  TokenKind meant;
};

// The look-alike that `text` begins with, or null.
const LookAlike* find_look_alike(std::string_view text);

// How Cedille writes what this word begins in other languages, or null.
const char* foreign_keyword_advice(std::string_view word);

}  // namespace cedc
