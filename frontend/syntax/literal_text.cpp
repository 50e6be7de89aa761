// Every numeral becomes decimal, so that a number has one spelling from here on.
#include "frontend/syntax/literal_text.h"

#include <fmt/core.h>
#include <tommath.h>

#include <algorithm>
#include <charconv>
#include <new>
#include <optional>

#include "frontend/syntax/unicode.h"

namespace cedc {
namespace {

// A change of base takes quadratic time.
constexpr size_t kMostHexadecimalDigits = 10'000;
constexpr std::string_view kEscapes = "ntr0\\\"'";
constexpr std::string_view kEscaped("\n\t\r\0\\\"'", kEscapes.size());

std::string decimal_of_hexadecimal(const std::string& digits) {
  std::string decimal(digits.size() * 5 / 4 + 2, '\0');
  size_t written = 0;
  mp_int number;
  if (mp_init(&number) != MP_OKAY) throw std::bad_alloc();
  const bool done = mp_read_radix(&number, digits.c_str(), 16) == MP_OKAY &&
                    mp_to_radix(&number, decimal.data(), decimal.size(), &written, 10) == MP_OKAY;
  mp_clear(&number);
  if (!done) throw std::bad_alloc();
  decimal.resize(written - 1);
  return decimal;
}

std::optional<char32_t> hexadecimal(std::string_view digits) {
  uint32_t value = 0;
  const auto [end, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
  if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return value;
}

// One character or escape between quotes.
struct Piece {
  char32_t point;
  size_t length;
  bool is_byte = false;
  const char* fault = nullptr;
};

Piece first_piece(std::string_view text) {
  if (text[0] != '\\') return {unicode::decode(text).point, unicode::decode(text).length};
  if (text.size() == 1) return {0, 1, false, "this `\\` has nothing after it"};
  if (const size_t simple = kEscapes.find(text[1]); simple != std::string_view::npos) {
    return {static_cast<char32_t>(kEscaped[simple]), 2};
  }
  if (text[1] == 'x') {
    const auto byte = text.size() >= 4 ? hexadecimal(text.substr(2, 2)) : std::nullopt;
    return byte ? Piece{*byte, 4, true} : Piece{0, 2, false, "`\\x` takes two hexadecimal digits"};
  }
  if (text[1] != 'u') {
    return {0, 1 + unicode::decode(text.substr(1)).length, false,
            R"(the escapes are `\n`, `\t`, `\r`, `\0`, `\\`, `\"`, `\'`, `\xFF` and `\u{3BB}`)"};
  }
  const size_t close = text.starts_with("\\u{") ? text.find('}') : std::string_view::npos;
  const auto point =
      close != std::string_view::npos ? hexadecimal(text.substr(3, close - 3)) : std::nullopt;
  if (point && *point <= 0x10FFFF && (*point < 0xD800 || *point > 0xDFFF)) {
    return {*point, close + 1};
  }
  return {0, 2, false, "`\\u` takes a Unicode character in hexadecimal, as in `\\u{3BB}`"};
}

// Calls `take` on each piece between the quotes.
template <typename Take>
LiteralValue read_quoted(std::string_view text, const Take& take) {
  for (size_t at = 1; at < text.size();) {
    if (text[at] == text[0]) return {};
    const Piece piece = first_piece(text.substr(at));
    if (piece.fault != nullptr) return {{}, piece.fault, at, at + piece.length};
    take(piece);
    at += piece.length;
  }
  return {{}, "this quote is not closed on its line", 0, 1};
}

}  // namespace

LiteralValue read_numeral(std::string_view text) {
  const bool is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  const size_t first = is_hexadecimal ? 2 : 0;
  const size_t stray =
      text.find_first_not_of(is_hexadecimal ? "_0123456789abcdefABCDEF" : "_0123456789", first);
  if (stray != std::string_view::npos) {
    return {
        {}, "this is no digit: a numeral is written as `42`, `1_000` or `0xFF`", stray, stray + 1};
  }
  std::string digits(text.substr(first));
  std::erase(digits, '_');
  if (digits.empty()) return {{}, "`0x` has no digits after it", 0, text.size()};
  digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));
  if (!is_hexadecimal) return {digits};
  if (digits.size() > kMostHexadecimalDigits) {
    return {{}, "beyond 10,000 digits a numeral must be decimal", 0, 2};
  }
  return {decimal_of_hexadecimal(digits)};
}

LiteralValue read_character(std::string_view text) {
  size_t count = 0;
  char32_t point = 0;
  LiteralValue result = read_quoted(text, [&](const Piece& piece) {
    point = piece.point;
    ++count;
  });
  if (result.fault != nullptr) return result;
  if (count == 1) return {std::to_string(point)};
  return {{}, "`'` encloses one code point, and `\"` a string", 0, text.size()};
}

LiteralValue read_string(std::string_view text) {
  std::string bytes;
  LiteralValue result = read_quoted(text, [&](const Piece& piece) {
    piece.is_byte ? bytes.push_back(static_cast<char>(piece.point))
                  : unicode::append(bytes, piece.point);
  });
  result.value = std::move(bytes);
  return result;
}

std::string quote_bytes(std::string_view bytes) {
  std::string text = "\"";
  while (!bytes.empty()) {
    auto [point, length] = unicode::decode(bytes);
    if (const size_t simple = kEscaped.find(bytes[0]); simple < kEscapes.size() - 1) {
      text += {'\\', kEscapes[simple]};
    } else if (unicode::is_unprintable(point)) {
      text += fmt::format("\\x{:02X}", static_cast<unsigned char>(bytes[0]));
      length = 1;
    } else {
      text += bytes.substr(0, length);
    }
    bytes.remove_prefix(length);
  }
  return text + '"';
}

}  // namespace cedc
