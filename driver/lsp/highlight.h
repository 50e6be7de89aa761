// Semantic tokens: what each word of a buffer is, and whether erasure removes it.
#pragma once

#include <vector>

#include "driver/lsp/document.h"
#include "driver/lsp/places.h"

namespace cedc::lsp {

inline constexpr const char* kTokenTypes[] = {"variable",  "function", "type",     "enumMember",
                                              "namespace", "keyword",  "operator", "comment",
                                              "number",    "string"};
inline constexpr const char* kErasedModifier = "erased";

// Five numbers for each token, as the protocol packs them.
std::vector<uint32_t> semantic_tokens(const Document& document, Encoding encoding);

}  // namespace cedc::lsp
