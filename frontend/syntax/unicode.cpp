// Character classes and conversions, taken from utf8proc's tables.
#include "frontend/syntax/unicode.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

namespace cedc::unicode {
namespace {

constexpr char kNeverUtf8 = '\xFF';

utf8proc_category_t category(char32_t point) {
  return point == kBadByte ? UTF8PROC_CATEGORY_CN
                           : utf8proc_category(static_cast<utf8proc_int32_t>(point));
}

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

// Whether eight bytes are all ASCII and none is NUL.
bool is_plain_word(const char* bytes) {
  constexpr uint64_t kOnes = 0x0101010101010101;
  uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return ((word | (word - kOnes)) & (kOnes * 0x80)) == 0;
}

}  // namespace

Decoded decode(std::string_view text) {
  if (static_cast<unsigned char>(text[0]) < 0x80) return {static_cast<char32_t>(text[0]), 1};
  utf8proc_int32_t point = 0;
  const auto length = utf8proc_iterate(bytes_of(text), std::ssize(text), &point);
  if (length <= 0) return {kBadByte, 1};
  return {static_cast<char32_t>(point), static_cast<uint32_t>(length)};
}

void append(std::string& text, char32_t point) {
  const auto signed_point = static_cast<utf8proc_int32_t>(point);
  if (!utf8proc_codepoint_valid(signed_point)) return text.push_back(kNeverUtf8);
  utf8proc_uint8_t bytes[4];
  text.append(bytes, bytes + utf8proc_encode_char(signed_point, bytes));
}

size_t find_non_text(std::string_view text) {
  size_t at = 0;
  while (at < text.size()) {
    if (text.size() - at >= 8 && is_plain_word(&text[at])) {
      at += 8;
      continue;
    }
    while (at + 1 < text.size() && static_cast<signed char>(text[at]) > 0) ++at;
    const auto [point, length] = decode(text.substr(at));
    if (point == 0 || point == kBadByte) return at;
    at += length;
  }
  return std::string_view::npos;
}

bool is_letter(char32_t point) {
  if (point >= 0x1D400 && point <= 0x1D7FF) return false;
  const utf8proc_category_t kind = category(point);
  return kind >= UTF8PROC_CATEGORY_LU && kind <= UTF8PROC_CATEGORY_LO;
}

bool is_mark(char32_t point) {
  if (point < 0x300) return false;
  // The vowels and final consonants that a Hangul syllable decomposes into.
  if (point >= 0x1160 && point <= 0x11FF) return true;
  const utf8proc_category_t kind = category(point);
  return kind >= UTF8PROC_CATEGORY_MN && kind <= UTF8PROC_CATEGORY_ME;
}

bool is_variation_selector(char32_t point) {
  return (point >= 0xFE00 && point <= 0xFE0F) || (point >= 0xE0100 && point <= 0xE01EF);
}

bool is_space(char32_t point) { return category(point) == UTF8PROC_CATEGORY_ZS; }

bool is_unprintable(char32_t point) {
  const utf8proc_category_t kind = category(point);
  return kind == UTF8PROC_CATEGORY_CN || kind >= UTF8PROC_CATEGORY_ZL;
}

uint32_t cell_width(char32_t point) {
  return utf8proc_charwidth(static_cast<utf8proc_int32_t>(point));
}

uint32_t count_characters(std::string_view text) {
  uint32_t count = 0;
  while (!text.empty()) {
    const auto [point, length] = decode(text);
    if (!is_mark(point)) ++count;
    text.remove_prefix(length);
  }
  return count;
}

std::string canonical_name(std::string_view name) {
  // Reordering marks takes quadratic time. Unicode's stream-safe form bounds a run of them at 30,
  // and a name beyond that is left as it was typed.
  constexpr size_t kMostMarks = 30;
  std::string plain;
  size_t marks = 0;
  size_t longest_run = 0;
  while (!name.empty()) {
    const auto [point, length] = decode(name);
    if (!is_variation_selector(point)) {
      plain += name.substr(0, length);
      marks = is_mark(point) ? marks + 1 : 0;
      longest_run = std::max(longest_run, marks);
    }
    name.remove_prefix(length);
  }
  if (longest_run > kMostMarks) return plain;

  utf8proc_uint8_t* composed = nullptr;
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_STABLE + UTF8PROC_COMPOSE);
  const auto length = utf8proc_map(bytes_of(plain), std::ssize(plain), &composed, options);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(composed, std::free);
  if (length == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return length < 0 ? plain : std::string(composed, composed + length);
}

std::string escape_unprintable(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const auto [point, length] = decode(text);
    if (point == kBadByte) {
      escaped += fmt::format("<0x{:02X}>", static_cast<unsigned char>(text[0]));
    } else if (point != '\n' && is_unprintable(point)) {
      escaped += fmt::format("<U+{:04X}>", static_cast<uint32_t>(point));
    } else {
      escaped += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return escaped;
}

std::string from_wide(std::string_view bytes, size_t unit_bytes, bool big_endian) {
  const size_t count = bytes.size() / unit_bytes;
  const auto unit = [&](size_t index) {
    char32_t value = 0;
    for (size_t i = 0; i < unit_bytes; ++i) {
      const size_t place = big_endian ? i : unit_bytes - 1 - i;
      value = value << 8 | static_cast<unsigned char>(bytes[index * unit_bytes + place]);
    }
    return value;
  };
  std::string text;
  for (size_t i = 0; i < count; ++i) {
    char32_t point = unit(i);
    if (unit_bytes == 2 && point >> 10 == 0x36 && i + 1 < count && unit(i + 1) >> 10 == 0x37) {
      point = 0x10000 + ((point & 0x3FF) << 10) + (unit(++i) & 0x3FF);
    }
    append(text, point);
  }
  if (bytes.size() % unit_bytes != 0) text.push_back(kNeverUtf8);
  return text;
}

}  // namespace cedc::unicode
