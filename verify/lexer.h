// Splits an expansion into words and signs.
#pragma once

#include <cstdint>
#include <string_view>

namespace cedc::verify {

struct Token {
  enum Kind : uint8_t {
    kEnd,
    kSign,     // Also a keyword, or a Greek letter that has a meaning.
    kName,     // x
    kDerived,  // Is/D    Type/f
    kKindName,
  };

  Kind kind = kEnd;
  std::string_view text;
  size_t offset = 0;

  bool is(std::string_view sign) const { return kind == kSign && text == sign; }
};

// A copy of it can look ahead.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : text_(text) {}

  // Throws Refusal.
  Token next();

 private:
  void skip_blanks();
  size_t sign_length(size_t at) const;
  size_t letter_length(size_t at) const;
  size_t end_of_name(size_t at) const;
  Token word();

  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace cedc::verify
