// Converts between byte offsets and positions, and between paths and URIs.
#include "driver/lsp/places.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>

#include "frontend/syntax/unicode.h"

namespace cedc::lsp {
namespace {

uint32_t units_of(uint32_t utf8_length, Encoding encoding) {
  if (encoding == Encoding::kUtf8) return utf8_length;
  return encoding == Encoding::kUtf16 && utf8_length == 4 ? 2 : 1;
}

std::string percent_decode(std::string_view text) {
  std::string decoded;
  for (size_t at = 0; at < text.size(); ++at) {
    auto byte = static_cast<unsigned char>(text[at]);
    if (byte == '%' && at + 2 < text.size() &&
        std::isxdigit(static_cast<unsigned char>(text[at + 1])) != 0) {
      at = std::from_chars(&text[at + 1], &text[at + 1] + 2, byte, 16).ptr - text.data() - 1;
    }
    decoded += static_cast<char>(byte);
  }
  return decoded;
}

std::string percent_encode(std::string_view text, std::string_view kept) {
  std::string encoded;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool is_plain = std::isalnum(byte) != 0 || kept.find(letter) != std::string_view::npos;
    encoded += is_plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

}  // namespace

uint32_t count_units(std::string_view text, Encoding encoding) {
  uint32_t units = 0;
  while (!text.empty()) {
    const uint32_t length = unicode::decode(text).length;
    units += units_of(length, encoding);
    text.remove_prefix(length);
  }
  return units;
}

Position position_of(const SourceFile& source, uint32_t offset, Encoding encoding) {
  const uint32_t line = source.line_of(offset);
  const uint32_t start = source.line_start(line);
  return {line - 1, count_units(source.text().substr(start, offset - start), encoding)};
}

uint32_t offset_of(const SourceFile& source, Position position, Encoding encoding) {
  if (position.line >= source.line_count()) return source.text().size();
  const std::string_view line = source.line_text(position.line + 1);
  uint32_t at = 0;
  for (uint32_t units = 0; at < line.size();) {
    const uint32_t length = unicode::decode(line.substr(at)).length;
    units += units_of(length, encoding);
    if (units > position.character) break;
    at += length;
  }
  return source.line_start(position.line + 1) + at;
}

std::string path_of_uri(std::string_view uri, const std::string& folder) {
  std::string path = folder + "/" + percent_encode(uri, "-:");
  if (uri.starts_with("file:/")) {
    uri.remove_prefix(5);
    if (uri.starts_with("//")) uri.remove_prefix(std::min(uri.find('/', 2), uri.size()));
    path = percent_decode(uri);
  }
  std::error_code error;
  const std::filesystem::path canonical = std::filesystem::weakly_canonical(path, error);
  return error ? path : canonical.string();
}

std::string uri_of_path(std::string_view path) { return "file://" + percent_encode(path, "/-._~"); }

}  // namespace cedc::lsp
