// The lexer. It holds only a position, so a copy of it can look ahead. It reports nothing: a faulty
// token says what is wrong with it, and the parser words the diagnostic.
#pragma once

#include <cstdint>
#include <string_view>

#include "frontend/syntax/source.h"

namespace cedc {

enum class TokenKind : uint8_t {
  kEnd,
  kInvalid,            // A character that Cedille has no use for, or an unclosed comment.
  kForeignComment,     // A comment in another language's style, such as `// ...`.
  kName,               // x
  kQualifiedName,      // N.x    Type/go
  kKindName,           // 𝒌x
  kQualifiedKindName,  // N.𝒌x
  kPath,               // ../x
  kNumber,             // 12    0xFF    and any letters that touch it
  kCharacter,          // 'a'   These two end with their line, if they are not closed.
  kString,             // "a"
  kProjection,         // .1
#define CEDC_TOKEN(Name, spelling) k##Name,
#include "frontend/syntax/tokens.def"
#undef CEDC_TOKEN
};

// Empty for a kind whose text varies.
std::string_view spelling(TokenKind kind);

enum class TokenNote : uint8_t {
  kNone,
  kUnusualLetters,   // A name that must pass through unicode::canonical_name.
  kLookAlike,        // Something that resembles the spelling of this kind.
  kUnclosedComment,  // The `{-` of a comment that runs to the end of the file.
};

struct Token {
  TokenKind kind = TokenKind::kEnd;
  TokenNote note = TokenNote::kNone;
  uint32_t begin = 0;
  uint32_t end = 0;
};

// Each release keeps for itself a word that is an ordinary name in the other: `μ'` and `σ`.
enum class Dialect : uint8_t { kEither, kRelease11, kCurrent };

class Lexer {
 public:
  explicit Lexer(const SourceFile& source, uint32_t offset = 0, Dialect dialect = Dialect::kEither)
      : text_(source.text()), at_(offset), dialect_(dialect) {}

  // At the end of the text, kEnd for ever.
  Token next();

  Dialect dialect() const { return dialect_; }

 private:
  Token take(TokenKind kind, uint32_t length, TokenNote note = TokenNote::kNone);
  Token punctuation();
  Token numeral();
  Token quoted(TokenKind kind);
  Token wide_symbol();
  Token stranger();
  Token word();
  Token reserved_word(Token token);
  uint32_t letter_length(uint32_t at, bool first, TokenNote& note) const;
  uint32_t skip_letters(uint32_t at, TokenNote& note) const;
  uint32_t skip_path(uint32_t at, TokenNote& note) const;
  uint32_t skip_digits(uint32_t at) const;
  uint32_t line_length() const;
  bool has(uint32_t at, std::string_view text) const { return text_.substr(at).starts_with(text); }
  // May be the NUL after the text.
  unsigned char byte(uint32_t at) const { return *(text_.data() + at); }

  std::string_view text_;
  uint32_t at_;
  Dialect dialect_;
};

// The offset after the nested `{- -}` comment that opens at `begin`, or npos if it never closes.
size_t end_of_block_comment(std::string_view text, size_t begin);

}  // namespace cedc
