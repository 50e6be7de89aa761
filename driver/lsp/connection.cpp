// Finds each message by its Content-Length header, so that it is back in step after a bad one.
#include "driver/lsp/connection.h"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <charconv>

#include "frontend/syntax/source.h"
#include "frontend/syntax/unicode.h"
#include "support/os/output.h"

namespace cedc::lsp {
namespace {

constexpr std::string_view kLengthField = "content-length:";
constexpr size_t kLongestHeader = 4096;
constexpr size_t kNone = std::string_view::npos;

// 0 for a high surrogate's escape at the start of `text`, 1 for a low one's, or else -1.
int surrogate_half(std::string_view text) {
  unsigned unit = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return -1;
  std::from_chars(text.data() + 2, text.data() + 6, unit, 16);
  return unit >> 11 == 0x1B ? static_cast<int>(unit >> 10 & 1) : -1;
}

}  // namespace

std::optional<std::string> Connection::receive(bool wait) {
  do {
    if (std::optional<std::string> body = take_message()) return body;
  } while (fill(wait));
  return std::nullopt;
}

std::optional<std::string> Connection::take_message() {
  const auto field = std::ranges::search(buffer_, kLengthField, {},
                                         [](unsigned char letter) { return std::tolower(letter); });
  if (field.empty()) {
    buffer_.erase(0, buffer_.size() - std::min(buffer_.size(), kLengthField.size()));
    return std::nullopt;
  }
  buffer_.erase(buffer_.begin(), field.begin());

  const std::string_view header = std::string_view(buffer_).substr(0, kLongestHeader);
  const size_t blank_line = std::min(header.find("\n\r\n"), header.find("\n\n"));
  if (blank_line == kNone && header.size() < kLongestHeader) return std::nullopt;
  const size_t digits =
      std::min(header.find_first_not_of(" \t", kLengthField.size()), header.size());
  size_t length = kNone;
  std::from_chars(header.data() + digits, header.data() + header.size(), length);
  if (blank_line == kNone || length > kMaxSourceBytes) {
    buffer_.erase(0, kLengthField.size());
    return "";
  }

  const size_t start = header.find('\n', blank_line + 1) + 1;
  if (buffer_.size() < start + length) return std::nullopt;
  std::string body = buffer_.substr(start, length);
  buffer_.erase(0, start + length);
  return body;
}

bool Connection::fill(bool wait) {
  pollfd request{.fd = input_, .events = POLLIN};
  if (closed_ || poll(&request, 1, wait ? -1 : 0) == 0) return false;
  char chunk[1 << 16];
  const ssize_t count = read(input_, chunk, sizeof chunk);
  if (count > 0) buffer_.append(chunk, count);
  closed_ = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
  return !closed_;
}

void Connection::send(std::string_view body) {
  if (!write_all(output_, fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body))) {
    closed_ = true;
  }
}

std::string repair_unicode(std::string_view json) {
  std::string repaired;
  while (!json.empty()) {
    auto [point, length] = unicode::decode(json);
    bool is_bad = point == unicode::kBadByte;
    if (const int half = surrogate_half(json); half >= 0) {
      is_bad = half == 1 || surrogate_half(json.substr(6)) != 1;
      length = is_bad ? 6 : 12;
    } else if (json.starts_with("\\\\")) {
      length = 2;
    }
    repaired += is_bad ? "\uFFFD" : json.substr(0, length);
    json.remove_prefix(length);
  }
  return repaired;
}

}  // namespace cedc::lsp
