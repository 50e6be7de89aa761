// The text of numerals, characters and strings.
#pragma once

#include <string>
#include <string_view>

namespace cedc {

struct LiteralValue {
  std::string value;  // Decimal digits with no leading zero, or the bytes of a string.
  // If the text is wrong: why, and which of its bytes are.
  const char* fault = nullptr;
  size_t begin = 0;
  size_t end = 0;
};

// Each takes a whole token, with its quotes.
LiteralValue read_numeral(std::string_view text);
LiteralValue read_character(std::string_view text);
LiteralValue read_string(std::string_view text);

// A string literal for these bytes.
std::string quote_bytes(std::string_view bytes);

}  // namespace cedc
