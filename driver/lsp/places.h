// Places as the protocol writes them: positions in the agreed encoding, and URIs.
#pragma once

#include <string>
#include <string_view>

#include "frontend/syntax/source.h"

namespace cedc::lsp {

// What a position's `character` counts.
enum class Encoding : uint8_t { kUtf8, kUtf16, kUtf32 };

// Both count from 0.
struct Position {
  uint32_t line = 0;
  uint32_t character = 0;
};

uint32_t count_units(std::string_view text, Encoding encoding);
Position position_of(const SourceFile& source, uint32_t offset, Encoding encoding);
// A position past the end of its line or of the text stands for that end.
uint32_t offset_of(const SourceFile& source, Position position, Encoding encoding);

// Absolute, and with no symbolic links. A buffer that is no file, such as `untitled:1`, gets a name
// in `folder`, where its imports are then looked for.
std::string path_of_uri(std::string_view uri, const std::string& folder);
std::string uri_of_path(std::string_view path);

}  // namespace cedc::lsp
