// Words the parser's diagnostics. When a token is not what the grammar wants, the text around it
// often shows a better cause than "unexpected", so those causes are tried first.
#include <fmt/core.h>

#include "frontend/syntax/codes.h"
#include "frontend/syntax/grammar.h"
#include "frontend/syntax/look_alike.h"
#include "frontend/syntax/unicode.h"

namespace cedc {
namespace {

using enum TokenKind;

// A name can be any length, and a message should not be.
std::string quote(std::string_view text) {
  constexpr size_t kLongest = 60;
  size_t end = 0;
  while (end < text.size() && end < kLongest) end += unicode::decode(text.substr(end)).length;
  return fmt::format("`{}{}`", text.substr(0, end), end < text.size() ? "…" : "");
}

// With its code point, since the trouble may be that it cannot be told from another by eye.
std::string quote_character(std::string_view text) {
  const auto point = static_cast<uint32_t>(unicode::decode(text).point);
  if (unicode::is_unprintable(point)) return fmt::format("U+{:04X}", point);
  return point < 0x80 ? quote(text) : fmt::format("{} (U+{:04X})", quote(text), point);
}

std::string not_a_comment(std::string_view mark) {
  return quote(mark) + " does not begin a comment: Cedille has `--` and `{- -}`";
}

bool is_closer(TokenKind kind) {
  return kind == kRightParen || kind == kRightBracket || kind == kRightBrace ||
         kind == kRightErasure || kind == kRightNoSpans;
}

// The symbols that are also letters, and so fuse with a name that touches them.
bool is_greek_symbol(TokenKind kind) { return kind >= kPi && kind <= kEpsilonRightMinus; }

bool binds(std::string_view symbol) {
  for (const TokenKind kind : {kLambda, kErasedLambda, kPi, kIota, kMu}) {
    if (symbol == spelling(kind)) return true;
  }
  return false;
}

bool starts_loose_term(TokenKind kind) {
  return kind == kLambda || kind == kErasedLambda || (kind >= kRho && kind <= kDelta) ||
         (kind >= kTheta && kind <= kThetaAngle);
}

// What someone who wrote `found` here most likely needs to know, or null.
const char* advice(TokenKind found, TokenKind previous, std::string_view wanted) {
  const bool wants_term = wanted == "a term";
  if (found == kPlus || (found == kStar && (wanted == "`.`" || wanted == "`)`"))) {
    return "Cedille has no infix operators: apply a function, as in `add m n`";
  }
  if (found == kString && previous == kImport) return "an import takes a bare name";
  if (found >= kModule && (wanted.find("name") != std::string_view::npos || found == kAs)) {
    return "this word is a keyword, so it cannot be a name";
  }
  if (found == kUnderscore && (wants_term || wanted == "a type")) {
    return "`_` only names an unused binder; a hole is written `●`";
  }
  if (found == kEquals && previous == kColon) return "a definition is written with `=`, not `:=`";
  if (found == kLeftParen && (previous == kForall || binds(spelling(previous)))) {
    return "a binder takes no parentheses: write `λ x : T. t`";
  }
  if (wants_term && (found == kStar || found == kForall || found == kPi || found == kIota)) {
    return "a type's definition needs its kind, as in `T : ★ = …`, and a type argument needs `·`";
  }
  if (wanted == "a type" && found == kErasedLambda)
    return "a function on types is written with `λ`";
  if (wanted == "a type" && (found == kForall || binds(spelling(found)))) {
    return "put this type in parentheses";
  }
  if (wanted == "`:` or `=`" && (found == kName || found == kLeftParen)) {
    return "a definition takes no parameters: bind them with `λ` after the `=`";
  }
  if (wanted == "`:`" && found == kPeriod) return "in a type, each binder needs its type or kind";
  if (found == kArrow && wanted == "`.`") {
    return "a λ's variable is followed by `.`, and a type's definition needs its kind: `T : ★ = …`";
  }
  if (found == kSimeq) return "an equation is written in braces: `{t ≃ u}`";
  if (found == kModule) return "a file has one `module` line, and only imports come before it";
  if (starts_loose_term(found) && wanted != "a definition") return "put this term in parentheses";
  return nullptr;
}

}  // namespace

Diagnostic& Grammar::fail(Code code, Span span, std::string message) {
  if (failed_) return discarded_ = {};
  failed_ = true;
  failure_ = {token_, previous_.begin, code == code::kNestingTooDeep};
  token_.kind = kEnd;
  return report(faults_, code, span, std::move(message));
}

std::string Grammar::describe_token() const {
  if (!at(kEnd)) return quote(text_of(token_));
  return limit_ < source_.text().size() ? "the next command" : "the end of the text";
}

// Advice on the last word so far in this command that opens a construct of another language. Such
// a word is an ordinary name here, so the fault shows only at a later token.
const char* Grammar::foreign_construct() const {
  const bool after_let = at(kEquals) || at(kColon) || at(kEnd);
  const bool after_match = at(kLeftBrace) || at(kBar) || at(kArrow) || at(kErasedArrow);
  const char* help = nullptr;
  Lexer lexer(source_, start_);
  for (Token word = lexer.next(); word.kind != kEnd && word.begin < token_.begin;
       word = lexer.next()) {
    const bool fits = text_of(word) == "let" ? after_let : after_match;
    const char* advice = fits ? foreign_keyword_advice(text_of(word)) : nullptr;
    if (advice != nullptr) help = advice;
  }
  return help;
}

const ast::Expr* Grammar::unexpected(std::string_view wanted) {
  if (failed_ || explain_invalid_token() || explain_missing_space()) return &kPlaceholder;
  if (at(kEnd) && bracket_.kind != kEnd) return unclosed_bracket(), &kPlaceholder;

  const char* help = advice(token_.kind, previous_.kind, wanted);
  if (const char* foreign = foreign_construct()) help = foreign;
  if (is_closer(token_.kind) && bracket_.kind == kEnd) help = "no bracket is open here";
  // The end has no text to point at, so the marker goes where the missing part belongs.
  const Span span = at(kEnd) ? span_from(previous_.end) : span_of(token_);
  Diagnostic& fault = fail(code::kUnexpectedToken, span,
                           fmt::format("expected {}, found {}", wanted, describe_token()));
  if (help != nullptr) fault.help(help);
  if (failure_.token.note == TokenNote::kLookAlike) {
    fault.note("it also only resembles Cedille's " +
               quote_character(spelling(failure_.token.kind)));
  }
  return &kPlaceholder;
}

void Grammar::missing(TokenKind kind) {
  if (!failed_) unexpected(quote(spelling(kind)));
}

void Grammar::missing_closer(TokenKind closer) {
  if (failed_) return;
  if (at(kPeriod) || (at(kEquals) && foreign_construct() == nullptr) || is_closer(token_.kind)) {
    if (!explain_missing_space()) unclosed_bracket();
    return;
  }
  missing(closer);
  if (faults_.back().code == code::kUnexpectedToken) {
    faults_.back().label(span_of(bracket_), "to close this");
  }
}

void Grammar::unclosed_bracket() {
  const Span stop = at(kEnd) ? span_from(previous_.end) : span_of(token_);
  fail(code::kUnclosedBracket, span_of(bracket_),
       fmt::format("this {} is never closed", quote(text_of(bracket_))))
      .label(stop, "it is still open here");
}

void Grammar::missing_period() {
  if (failed_) return;
  if (!at(kEnd)) return missing(kPeriod);
  if (text_of(previous_) == "let") return missing(kPeriod);
  const Span end = span_from(previous_.end);
  fail(code::kMissingPeriod, end, "missing the final period: every command ends with `.`")
      .fix("add `.`", end, ".");
}

void Grammar::too_deep() {
  if (failed_) return;
  if (depth_ > context_.max_nesting) {
    fail(code::kNestingTooDeep, span_of(token_),
         fmt::format("nesting is deeper than the limit of {} levels", context_.max_nesting))
        .help("name the inner parts as definitions, or raise the limit with `--max-nesting`");
  } else {
    fail(code::kNestingTooDeep, span_of(token_), "nesting is too deep for the compiler's stack")
        .help("name the inner parts as definitions");
  }
}

void Grammar::wrong_sort(const Expr* found) {
  if (failed_) return;
  if (found->sort() == ast::Sort::kKind) {
    fail(code::kMisplacedSort, found->span, "expected a type, found a kind")
        .note("a kind ends in `★`; a type takes a type argument with `∀ X : ★. T`");
  } else {
    fail(code::kMisplacedSort, found->span, "expected a kind, found a type")
        .note("a kind ends in `★`");
  }
}

void Grammar::needs_parentheses(Span span, const char* what) {
  fail(code::kNeedsParentheses, span, fmt::format("{} must be a name or be in parentheses", what))
      .fix("put it in parentheses", span, fmt::format("({})", context_.sources.text(span)));
}

void Grammar::bad_projection() {
  fail(code::kBadProjection, span_of(token_),
       fmt::format("there is no projection {}", quote(text_of(token_))))
      .note("an intersection has two parts, `.1` and `.2`");
}

// Called after the first variable of `λ x,y.` or `∀ A B : ★.`. It reads the rest to spell it out.
void Grammar::binder_shorthand(TokenKind symbol, uint32_t begin) {
  constexpr size_t kLongestFix = 4096;
  std::vector<std::string_view> names{text_of(previous_)};
  const Span second = span_of(token_);
  while (accept(kComma) || at_binder()) {
    // In `λ x,y.x` the last variable has fused with the body.
    if (!at_binder()) break;
    names.push_back(text_of(token_));
    advance();
  }
  std::string annotation;
  if (accept(kColon)) {
    const uint32_t annotation_begin = token_.begin;
    classifier();
    if (failed_) return;
    annotation = fmt::format(" : {}", context_.sources.text(span_from(annotation_begin)));
  }
  const bool whole = at(kPeriod) && names.size() * (annotation.size() + 1) < kLongestFix;
  const Span binders = span_from(begin);
  Diagnostic& fault =
      fail(code::kBinderShorthand, second,
           fmt::format("each `{}` binds one variable and ends with a period", spelling(symbol)));
  if (!whole) {
    fault.help(fmt::format("write `{0} x. {0} y. …`", spelling(symbol)));
    return;
  }
  std::string longhand;
  for (const std::string_view name : names) {
    longhand +=
        fmt::format("{}{} {}{}", longhand.empty() ? "" : ". ", spelling(symbol), name, annotation);
  }
  fault.fix("write " + quote(longhand + "."), binders, longhand);
}

void Grammar::report_look_alike() {
  if (faults_.size() > kMostSyntaxErrors) return;
  const std::string_view meant = spelling(token_.kind);
  std::string replacement(meant);
  if (is_greek_symbol(token_.kind)) {
    const Token next = Lexer(lexer_).next();
    const bool touches = next.begin == token_.end;
    if (touches && (next.kind == kName || next.kind == kUnderscore)) replacement += ' ';
  }
  report(faults_, code::kLookAlike, span_of(token_),
         fmt::format("found {} where Cedille writes {}", quote_character(text_of(token_)),
                     quote_character(meant)))
      .fix("write " + quote(meant), span_of(token_), replacement);
}

void Grammar::report_foreign_comment() {
  if (faults_.size() > kMostSyntaxErrors) return;
  const std::string_view text = text_of(token_);
  const uint32_t mark_length = text[0] == '/' ? 2 : unicode::decode(text).length;
  const Span mark{file_, token_.begin, token_.begin + mark_length};
  Diagnostic& fault =
      report(faults_, code::kForeignComment, mark, not_a_comment(text.substr(0, mark_length)));
  if (!text.starts_with("/*")) {
    // Hyphens that touch a name would become part of it.
    const bool touches = mark.begin > 0 && mark.begin == previous_.end;
    fault.fix("write `--`", mark, touches ? " --" : "--");
  } else if (text.size() >= 4 && text.ends_with("*/")) {
    fault.fix("write `{- -}`", span_of(token_),
              fmt::format("{{-{}-}}", text.substr(2, text.size() - 4)));
  }
}

bool Grammar::explain_invalid_token() {
  const Span span = span_of(token_);
  const std::string_view text = text_of(token_);
  if (token_.note == TokenNote::kUnclosedComment) {
    fail(code::kUnclosedComment, span, "this comment is never closed")
        .help("end it with `-}`; comments nest, so each `{-` inside needs its own");
  } else if (at(kInvalid)) {
    Diagnostic& fault =
        fail(code::kStrayCharacter, span,
             fmt::format("the character {} has no meaning in Cedille", quote_character(text)));
    if (text == "’" || text == "′") fault.fix("write `'`", span, "'");
    if (text == "𝑘" || text == "𝐤" || text == "𝜅") fault.fix("write `𝒌`", span, "𝒌");
    if (text == ";") fault.fix("end the command with `.`", span, ".");
    if (text == "“" || text == "”") fault.fix("write `\"`", span, "\"");
    if (unicode::is_unprintable(unicode::decode(text).point)) {
      fault.fix("remove this invisible character", span, "");
    }
  } else if (at(kRightAngle) && previous_.end == token_.begin &&
             text_of(previous_).ends_with('-')) {
    // In `A->B` the hyphen has become part of the name.
    const Span arrow{file_, token_.begin - 1, token_.end};
    fail(code::kLookAlike, arrow, "found `->` where Cedille writes " + quote_character("➔"))
        .fix("write `➔`", arrow, " ➔ ");
  } else if (at(kPath) && text.find("//") != std::string_view::npos) {
    const auto at = static_cast<uint32_t>(token_.begin + text.find("//"));
    fail(code::kForeignComment, {file_, at, at + 2}, not_a_comment("//"))
        .fix("write `--`", {file_, at, at + 2}, " --");
  } else {
    return false;
  }
  return true;
}

// `λ x.x` holds the qualified name `x.x`, and `λx. x` the name `λx`.
bool Grammar::explain_missing_space() {
  const auto ask_for_space = [&](const Token& fused, uint32_t head_length) {
    const std::string_view text = text_of(fused);
    const Span gap{file_, fused.begin + head_length, fused.begin + head_length};
    fail(code::kMissingSpace, span_of(fused),
         fmt::format("{} reads as one name: it needs a space after {}", quote(text),
                     quote(text.substr(0, head_length))))
        .fix("add the space", gap, " ");
    return true;
  };
  const size_t period = text_of(token_).find('.');
  if (at(kQualifiedName) && period != std::string_view::npos &&
      (binds(spelling(previous_.kind)) || previous_.kind == kAt)) {
    return ask_for_space(token_, period + 1);
  }
  const bool is_name = previous_.kind == kName || previous_.kind == kQualifiedName;
  if (is_name && (at(kPeriod) || at(kColon)) && binds(text_of(previous_).substr(0, 2))) {
    return ask_for_space(previous_, 2);
  }
  // In `f = λx. x.` the first period has ended the definition, and this command began after it.
  if (previous_.kind == kEnd || start_ == 0) return false;
  const std::string_view before = source_.text().substr(0, start_);
  const size_t line_start = source_.line_start(source_.line_of(start_));
  const size_t word = before.find_last_of(" \n(=") + 1;
  if (word < line_start || !binds(before.substr(word, 2))) return false;
  const Token fused = Lexer(source_, word).next();
  return fused.kind == kName && fused.end + 1 == start_ && ask_for_space(fused, 2);
}

}  // namespace cedc
