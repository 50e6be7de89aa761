// The Unicode facts that the lexer, the source manager and the renderer share, over utf8proc.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cedc::unicode {

// Stands for one byte that is not part of any UTF-8 sequence.
inline constexpr char32_t kBadByte = 0xFFFFFFFF;

struct Decoded {
  char32_t point;
  uint32_t length;  // In bytes, at least 1.
};

// The first code point of a text that is not empty.
Decoded decode(std::string_view text);
void append(std::string& text, char32_t point);

// The offset of the first byte that is NUL or not UTF-8, or npos.
size_t find_non_text(std::string_view text);

// Letters of any script, but not the styled alphabets of mathematics, which imitate Cedille's
// symbols.
bool is_letter(char32_t point);
// A combining accent or a variation selector: part of the character before it.
bool is_mark(char32_t point);
bool is_variation_selector(char32_t point);
bool is_space(char32_t point);
// Control, format and unassigned points, and bad bytes: none may reach a terminal raw.
bool is_unprintable(char32_t point);

// The number of terminal cells that a printable point takes.
uint32_t cell_width(char32_t point);
// The number of characters in `text`, not counting marks.
uint32_t count_characters(std::string_view text);

// A name in composed form (NFC) and without variation selectors.
std::string canonical_name(std::string_view name);

// `text` with each unprintable point, other than a line end, written as an escape such as
// `<U+001B>`.
std::string escape_unprintable(std::string_view text);

// Converts UTF-16 or UTF-32, as `unit_bytes` says. A malformed unit becomes a byte that is not
// UTF-8, so that it is reported in its place.
std::string from_wide(std::string_view bytes, size_t unit_bytes, bool big_endian);

}  // namespace cedc::unicode
