// Any character beyond ASCII that is not a sign counts as a letter. Names are compared as bytes.
#include "verify/lexer.h"

#include <algorithm>
#include <bit>

#include "verify/budget.h"

namespace cedc::verify {
namespace {

// A longer sign comes before its prefix.
constexpr std::string_view kSigns[] = {"(",  ")",  "·", ".1", ".2", ".", ":", "-", "➔",
                                       "{|", "|}", "{", "}",  "|",  "=", "[", "]", ",",
                                       "@",  "_",  "<", ">",  "★",  "∀", "➾", "≃"};

// Those that an expansion has no use for are still not names.
constexpr std::string_view kReserved[] = {
    "module", "import", "public", "as", "data", "opaque", "open", "close", "λ", "Λ",
    "Π",      "ι",      "β",      "ρ",  "φ",    "χ",      "δ",    "ς",     "μ", "σ",
    "μ'",     "θ",      "ε",      "ε-", "εl",   "εl-",    "εr",   "εr-",   "●", "◂"};

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

}  // namespace

Token Lexer::next() {
  skip_blanks();
  if (at_ == text_.size()) return {Token::kEnd, {}, at_};
  if (letter_length(at_) != 0) return word();
  const size_t length = sign_length(at_);
  if (length == 0 || text_.substr(at_).starts_with("{-")) {
    throw Refusal{at_, "this character has no place in an expansion"};
  }
  at_ += length;
  return {Token::kSign, text_.substr(at_ - length, length), at_ - length};
}

void Lexer::skip_blanks() {
  while (true) {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    if (!text_.substr(at_).starts_with("--")) return;
    at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
  }
}

size_t Lexer::sign_length(size_t at) const {
  for (const std::string_view sign : kSigns) {
    if (text_[at] == sign[0] && text_.substr(at).starts_with(sign)) return sign.size();
  }
  return 0;
}

// 0 if there is none.
size_t Lexer::letter_length(size_t at) const {
  if (at >= text_.size()) return 0;
  const auto lead = static_cast<unsigned char>(text_[at]);
  if (lead < 0x80) return (lead | 0x20) >= 'a' && (lead | 0x20) <= 'z' ? 1 : 0;
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || at + length > text_.size() || sign_length(at) != 0) return 0;
  const auto continues = [](char byte) { return (byte & 0xC0) == 0x80; };
  return std::ranges::all_of(text_.substr(at + 1, length - 1), continues) ? length : 0;
}

size_t Lexer::end_of_name(size_t at) const {
  while (at < text_.size()) {
    const bool plain =
        is_digit(text_[at]) || std::string_view("-~#_'!").find(text_[at]) != std::string_view::npos;
    const size_t length = plain ? 1 : letter_length(at);
    if (length == 0) break;
    at += length;
  }
  return at;
}

Token Lexer::word() {
  const size_t begin = at_;
  const auto joined_by = [&](char sign) {
    return letter_length(at_ + 1) != 0 && text_[at_] == sign;
  };
  Token::Kind kind = text_.substr(begin).starts_with("𝒌") ? Token::kKindName : Token::kName;
  at_ = end_of_name(at_);
  if (kind == Token::kName && joined_by('/')) {
    kind = Token::kDerived;
    at_ = end_of_name(at_ + 1);
  }
  if (joined_by('.')) throw Refusal{begin, "an expansion has no qualified names"};
  const std::string_view text = text_.substr(begin, at_ - begin);
  return {std::ranges::count(kReserved, text) != 0 ? Token::kSign : kind, text, begin};
}

}  // namespace cedc::verify
