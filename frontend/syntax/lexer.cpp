// Splits UTF-8 text into tokens by longest match, as the reference does. Greek letters may be part
// of a name, so `λ` is a symbol only when it stands alone, and `λx` is a name.
//
// ASCII and Cedille's own symbols are recognised from their bytes. Anything else takes a slow path
// through the Unicode tables. The NUL after the text stops every loop, so none checks bounds.
#include "frontend/syntax/lexer.h"

#include <algorithm>
#include <array>

#include "frontend/syntax/look_alike.h"
#include "frontend/syntax/unicode.h"

namespace cedc {
namespace {

using enum TokenKind;

constexpr std::string_view kKindMark = "𝒌";

enum ByteClass : uint8_t { kOther, kBlank, kNamePunctuation, kDigit, kLetter };

constexpr auto kByteClasses = [] {
  std::array<ByteClass, 256> classes{};
  for (const unsigned char c : std::string_view(" \t\n\v\f\r")) classes[c] = kBlank;
  for (const unsigned char c : std::string_view("-~#_'!")) classes[c] = kNamePunctuation;
  for (int c = '0'; c <= '9'; ++c) classes[c] = kDigit;
  for (int c = 'a'; c <= 'z'; ++c) classes[c] = classes[c - 'a' + 'A'] = kLetter;
  return classes;
}();

constexpr char32_t two_byte_point(unsigned char lead, unsigned char trail) {
  return (lead & 0xE0) == 0xC0 && (trail & 0xC0) == 0x80 ? (lead & 0x1F) << 6 | (trail & 0x3F) : 0;
}

constexpr bool is_greek(char32_t point) {
  return (point >= U'α' && point <= U'ω') || (point >= U'Α' && point <= U'Ω');
}

TokenKind greek_symbol(std::string_view word) {
  if (word.size() == 2) {
    switch (two_byte_point(word[0], word[1])) {
      case U'λ': return kLambda;
      case U'Λ': return kErasedLambda;
      case U'Π': return kPi;
      case U'ι': return kIota;
      case U'β': return kBeta;
      case U'ρ': return kRho;
      case U'φ': return kPhi;
      case U'χ': return kChi;
      case U'δ': return kDelta;
      case U'ς': return kSym;
      case U'μ': return kMu;
      case U'σ': return kSigma;
      case U'θ': return kTheta;
      case U'ε': return kEpsilon;
      default: return kName;
    }
  }
  for (const TokenKind kind : {kMuPrime, kEpsilonMinus, kEpsilonLeft, kEpsilonLeftMinus,
                               kEpsilonRight, kEpsilonRightMinus}) {
    if (word == spelling(kind)) return kind;
  }
  return kName;
}

inline TokenKind keyword(std::string_view word) {
  switch (word[0]) {
    case 'a': return word == "as" ? kAs : kName;
    case 'c': return word == "close" ? kClose : kName;
    case 'd': return word == "data" ? kData : kName;
    case 'i': return word == "import" ? kImport : kName;
    case 'm': return word == "module" ? kModule : kName;
    case 'o': return word == "open" ? kOpen : word == "opaque" ? kOpaque : kName;
    case 'p': return word == "public" ? kPublic : kName;
    case '\xCE':
    case '\xCF': return greek_symbol(word);
    default: return kName;
  }
}

}  // namespace

std::string_view spelling(TokenKind kind) {
  switch (kind) {
#define CEDC_TOKEN(Name, text) \
  case k##Name: return text;
#include "frontend/syntax/tokens.def"
#undef CEDC_TOKEN
    default: return {};
  }
}

size_t end_of_block_comment(std::string_view text, size_t begin) {
  size_t depth = 0;
  for (size_t at = begin; at + 1 < text.size(); ++at) {
    if (text[at] == '{' && text[at + 1] == '-') {
      ++depth;
      ++at;
    } else if (text[at] == '-' && text[at + 1] == '}') {
      if (--depth == 0) return at + 2;
      ++at;
    }
  }
  return std::string_view::npos;
}

Token Lexer::next() {
  while (true) {
    while (kByteClasses[byte(at_)] == kBlank) ++at_;
    const unsigned char first = byte(at_);
    if (kByteClasses[first] == kLetter) return word();
    if (first >= 0x80) {
      const Token token = wide_symbol();
      if (token.kind != kEnd) return token;
    } else if (first == '-' && byte(at_ + 1) == '-') {
      at_ += line_length();
    } else if (first == '{' && byte(at_ + 1) == '-') {
      const size_t end = end_of_block_comment(text_, at_);
      if (end == std::string_view::npos) {
        const Token token = take(kInvalid, 2, TokenNote::kUnclosedComment);
        at_ = text_.size();
        return token;
      }
      at_ = end;
    } else {
      return punctuation();
    }
  }
}

Token Lexer::take(TokenKind kind, uint32_t length, TokenNote note) {
  at_ += length;
  return {kind, note, at_ - length, at_};
}

uint32_t Lexer::line_length() const { return std::min(text_.find('\n', at_), text_.size()) - at_; }

uint32_t Lexer::skip_digits(uint32_t at) const {
  while (kByteClasses[byte(at)] == kDigit) ++at;
  return at;
}

Token Lexer::punctuation() {
  if (at_ == text_.size()) return take(kEnd, 0);
  const unsigned char second = byte(at_ + 1);
  switch (byte(at_)) {
    case '(': return take(kLeftParen, 1);
    case ')': return take(kRightParen, 1);
    case '[': return take(kLeftBracket, 1);
    case ']': return take(kRightBracket, 1);
    case '}': return take(kRightBrace, 1);
    case '<': return take(kLeftAngle, 1);
    case '>': return take(kRightAngle, 1);
    case ',': return take(kComma, 1);
    case ':': return take(kColon, 1);
    case '+': return take(kPlus, 1);
    case '@': return take(kAt, 1);
    case '_': return take(kUnderscore, 1);
    case '-': return second == '>' ? stranger() : take(kMinus, 1);
    case '=': return second == '>' || second == '=' ? stranger() : take(kEquals, 1);
    case '|': return second == '}' ? take(kRightErasure, 2) : take(kBar, 1);
    case '^': return second == '}' ? take(kRightNoSpans, 2) : stranger();
    case '{':
      if (second == '|') return take(kLeftErasure, 2);
      return second == '^' ? take(kLeftNoSpans, 2) : take(kLeftBrace, 1);
    case '.':
      if (kByteClasses[second] == kDigit) return take(kProjection, skip_digits(at_ + 1) - at_);
      if (second == '.' && byte(at_ + 2) == '/') {
        uint32_t end = at_;
        while (has(end, "../")) end += 3;
        TokenNote note = TokenNote::kNone;
        end = skip_path(end, note);
        return take(kPath, end - at_, note);
      }
      return take(kPeriod, 1);
    case '"': return quoted(kString);
    case '\'': return quoted(kCharacter);
    default: return kByteClasses[byte(at_)] == kDigit ? numeral() : stranger();
  }
}

Token Lexer::numeral() {
  uint32_t end = at_;
  while (kByteClasses[byte(end)] >= kDigit || byte(end) == '_') ++end;
  return take(kNumber, end - at_);
}

Token Lexer::quoted(TokenKind kind) {
  const auto on_line = [&](uint32_t at) { return at < text_.size() && byte(at) != '\n'; };
  uint32_t end = at_ + 1;
  while (on_line(end) && byte(end) != byte(at_))
    end += byte(end) == '\\' && on_line(end + 1) ? 2 : 1;
  return take(kind, end + (on_line(end) ? 1 : 0) - at_);
}

// A token that begins outside ASCII. It gives kEnd after skipping a wide space.
Token Lexer::wide_symbol() {
  char32_t point = two_byte_point(byte(at_), byte(at_ + 1));
  if (point == U'·') return take(kDot, 2);
  if (is_greek(point)) return word();
  if (has(at_, "➔")) return take(kArrow, 3);
  if (has(at_, "★")) return take(kStar, 3);
  if (has(at_, "∀")) return take(kForall, 3);
  if (has(at_, "➾")) return take(kErasedArrow, 3);
  if (has(at_, "≃")) return take(kSimeq, 3);
  if (has(at_, "◂")) return take(kTriangle, 3);
  if (has(at_, "●")) return take(kHole, 3);
  if (has(at_, kKindMark)) {
    TokenNote note = TokenNote::kNone;
    const uint32_t end = skip_letters(at_ + kKindMark.size(), note);
    return take(kKindName, end - at_, note);
  }
  const unicode::Decoded decoded = unicode::decode(text_.substr(at_));
  point = decoded.point;
  if (unicode::is_space(point) || unicode::is_variation_selector(point)) {
    return take(kEnd, decoded.length);
  }
  return unicode::is_letter(point) ? word() : stranger();
}

// Text that is not Cedille. Knowing what was meant lets the parser go on and find further faults.
Token Lexer::stranger() {
  // An em dash is what a word processor makes of `--`.
  if (has(at_, "//") || has(at_, "%") || has(at_, "#") || has(at_, "—")) {
    return take(kForeignComment, line_length());
  }
  if (has(at_, "/*")) {
    const size_t close = text_.find("*/", at_ + 2);
    const size_t end = close == std::string_view::npos ? text_.size() : close + 2;
    return take(kForeignComment, end - at_);
  }
  if (const LookAlike* found = find_look_alike(text_.substr(at_))) {
    return take(found->meant, found->text.size(), TokenNote::kLookAlike);
  }
  return take(kInvalid, unicode::decode(text_.substr(at_)).length);
}

// The length of the letter at `at`, or 0. Marks count as letters except at the start of a name.
uint32_t Lexer::letter_length(uint32_t at, bool first, TokenNote& note) const {
  if (byte(at) < 0x80) return kByteClasses[byte(at)] == kLetter ? 1 : 0;
  if (is_greek(two_byte_point(byte(at), byte(at + 1)))) return 2;
  const auto [point, length] = unicode::decode(text_.substr(at));
  if (!unicode::is_letter(point) && (first || !unicode::is_mark(point))) return 0;
  note = TokenNote::kUnusualLetters;
  return length;
}

// Skips whatever may continue a name.
inline uint32_t Lexer::skip_letters(uint32_t at, TokenNote& note) const {
  while (true) {
    while (kByteClasses[byte(at)] >= kNamePunctuation) ++at;
    const uint32_t length = byte(at) < 0x80 ? 0 : letter_length(at, false, note);
    if (length == 0) return at;
    at += length;
  }
}

uint32_t Lexer::skip_path(uint32_t at, TokenNote& note) const {
  at = skip_letters(at, note);
  while (byte(at) == '/') at = skip_letters(at + 1, note);
  return at;
}

// name := letter (letter | digit | - ~ # _ ' !)*
// qualified-name := name ((. | /) name)+        qualified-kind-name := (name .)+ kind-name
// path := name (/ | letter | digit | - ~ # _ ' !)*, where that is longer than any of these
Token Lexer::word() {
  TokenNote note = TokenNote::kNone;
  const uint32_t first_end = skip_letters(at_, note);
  uint32_t end = first_end;
  bool has_slash = false;
  while ((byte(end) == '.' || byte(end) == '/') && letter_length(end + 1, true, note) != 0) {
    has_slash |= byte(end) == '/';
    end = skip_letters(end + 1, note);
  }
  if (byte(end) == '.' && !has_slash && dialect_ != Dialect::kRelease11 &&
      has(end + 1, kKindMark)) {
    end = skip_letters(end + 1 + kKindMark.size(), note);
    return take(kQualifiedKindName, end - at_, note);
  }
  if (byte(first_end) == '/' && !has(first_end, "// ") && !has(first_end, "/*")) {
    const uint32_t path_end = skip_path(first_end, note);
    if (path_end > end) return take(kPath, path_end - at_, note);
  }
  if (end != first_end) return take(kQualifiedName, end - at_, note);
  if (note == TokenNote::kNone && keyword({&text_[at_], end - at_}) == kName) [[likely]] {
    return take(kName, end - at_);
  }
  return reserved_word(take(kName, end - at_, note));
}

// Gives a plain name its kind if it is a keyword, a Greek symbol or a letter that looks like one.
Token Lexer::reserved_word(Token token) {
  const std::string_view text = text_.substr(token.begin, token.end - token.begin);
  if (token.note == TokenNote::kNone) {
    token.kind = keyword(text);
  } else {
    const std::string canonical = unicode::canonical_name(text);
    token.kind = keyword(canonical);
    if (token.kind == kName) {
      const LookAlike* found = find_look_alike(canonical);
      if (found == nullptr || found->text != canonical) return token;
      return {found->meant, TokenNote::kLookAlike, token.begin, token.end};
    }
  }
  if (token.kind == kTheta && (byte(at_) == '+' || byte(at_) == '<')) {
    token.kind = byte(at_) == '+' ? kThetaPlus : kThetaAngle;
    token.end = ++at_;
  } else if (token.kind == kMu && (has(at_, "’") || has(at_, "′"))) {
    at_ += 3;
    return {kMuPrime, TokenNote::kLookAlike, token.begin, at_};
  } else if ((token.kind == kSigma && dialect_ == Dialect::kRelease11) ||
             (token.kind == kMuPrime && dialect_ == Dialect::kCurrent)) {
    token.kind = kName;
  }
  return token;
}

}  // namespace cedc
