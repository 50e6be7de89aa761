// The productions that cedc adds to Cedille: literals and patterns.
#include "frontend/syntax/codes.h"
#include "frontend/syntax/grammar.h"
#include "frontend/syntax/literal_text.h"

namespace cedc {

using ast::Tag;

// literal := numeral | character | string
[[gnu::noinline]] const ast::Expr* Grammar::literal() {
  const Token token = token_;
  const LiteralValue read = at(kNumber)   ? read_numeral(text_of(token))
                            : at(kString) ? read_string(text_of(token))
                                          : read_character(text_of(token));
  if (read.fault != nullptr) {
    const auto offset = [&](size_t bytes) { return token.begin + static_cast<uint32_t>(bytes); };
    fail(code::kBadLiteral, {file_, offset(read.begin), offset(read.end)}, read.fault);
  }
  advance();
  return make<ast::Literal>(token.kind == kString ? Tag::kString : Tag::kNumeral, token.begin,
                            context_.arena.copy_text(read.value));
}

// brackets := `[` [item (, item)*] `]` | `[` term , term guide `]`
// Two terms in brackets are a pair, until the type that is expected says otherwise.
[[gnu::noinline]] const ast::Expr* Grammar::brackets(bool of_patterns) {
  const uint32_t begin = token_.begin;
  const Token outer = open_bracket();
  std::vector<const Expr*> items;
  if (!at(kRightBracket)) {
    do {
      items.push_back(of_patterns ? pattern() : term());
    } while (accept(kComma));
  }
  const bool is_pair = items.size() == 2 && !of_patterns;
  const ast::Guide pair_guide = is_pair ? guide() : ast::Guide{};
  close_bracket(kRightBracket, outer);
  if (is_pair) return make<ast::Pair>(Tag::kPair, begin, items[0], items[1], pair_guide);
  return make<ast::List>(Tag::kList, begin, context_.arena.copy(items));
}

bool Grammar::at_pattern() const {
  return at_reference() || at_literal() || at(kUnderscore) || at(kLeftParen) || at(kLeftBracket);
}

// pattern := reference (pattern-atom | - binder | · binder)* | pattern-atom
const ast::Expr* Grammar::pattern() {
  if (!enter()) return leave(&kPlaceholder);
  const uint32_t begin = token_.begin;
  const bool takes_fields = at_reference();
  const Expr* head = pattern_atom();
  const size_t base = args_.size();
  while (takes_fields && (at_pattern() || at(kMinus) || at(kDot))) {
    const uint32_t field_begin = token_.begin;
    const ast::ArgMode mode = accept(kMinus) ? ast::ArgMode::kErased
                              : accept(kDot) ? ast::ArgMode::kType
                                             : ast::ArgMode::kRelevant;
    const uint32_t name_begin = token_.begin;
    const Expr* field = mode == ast::ArgMode::kRelevant
                            ? pattern_atom()
                            : make<ast::Var>(Tag::kVar, name_begin, binder().id);
    args_.push_back({mode, span_from(field_begin), field});
  }
  const auto fields = pop_from(args_, base);
  return leave(fields.empty() ? head : make<ast::App>(Tag::kApp, begin, head, fields));
}

// pattern-atom := reference | _ | literal | brackets | `(` pattern `)`
const ast::Expr* Grammar::pattern_atom() {
  const uint32_t begin = token_.begin;
  if (at_reference() || at(kUnderscore)) return make<ast::Var>(Tag::kVar, begin, take_name().id);
  if (at_literal()) return literal();
  if (at(kLeftBracket)) return brackets(true);
  if (!at(kLeftParen)) return unexpected("a pattern");
  const Token outer = open_bracket();
  const Expr* inner = pattern();
  close_bracket(kRightParen, outer);
  return inner;
}

// Whether the case here is of standard Cedille: a name, and then nothing but binders.
bool Grammar::at_plain_case() const {
  if (!at_reference()) return false;
  for (Lexer ahead = lexer_;;) {
    const TokenKind kind = ahead.next().kind;
    if (kind == kName || kind == kUnderscore || kind == kMinus || kind == kDot) continue;
    return kind != kQualifiedName && kind != kLeftParen && kind != kLeftBracket &&
           kind != kNumber && kind != kCharacter && kind != kString;
  }
}

}  // namespace cedc
