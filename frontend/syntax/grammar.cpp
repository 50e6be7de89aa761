// The parser's view of the token stream: moving on, names and brackets.
#include "frontend/syntax/grammar.h"

#include "frontend/syntax/unicode.h"

namespace cedc {

Grammar::Grammar(const ParseContext& context, FileId file)
    : context_(context), file_(file), source_(context.sources[file]), lexer_(source_) {}

void Grammar::start(uint32_t offset, Dialect dialect, uint32_t limit) {
  lexer_ = Lexer(source_, offset, dialect);
  previous_ = {.begin = offset, .end = offset};
  bracket_ = {};
  start_ = offset;
  limit_ = limit;
  failed_ = false;
  faults_.clear();
  load();
}

void Grammar::load() {
  token_ = lexer_.next();
  while (token_.kind == kForeignComment && token_.begin < limit_) [[unlikely]] {
    report_foreign_comment();
    token_ = lexer_.next();
  }
  if (token_.begin >= limit_) token_ = {.begin = limit_, .end = limit_};
}

void Grammar::advance() {
  if (failed_) return;
  if (token_.note == TokenNote::kLookAlike) report_look_alike();
  previous_ = token_;
  load();
}

ast::Name Grammar::name_of(const Token& token) {
  const NameId id = token.note == TokenNote::kUnusualLetters
                        ? context_.names.intern(unicode::canonical_name(text_of(token)))
                        : context_.names.intern(text_of(token));
  return {id, span_of(token)};
}

ast::Name Grammar::take_name() {
  const ast::Name name = name_of(token_);
  advance();
  return name;
}

ast::Name Grammar::name_if(bool present, const char* wanted) {
  if (present) return take_name();
  unexpected(wanted);
  return {};
}

Token Grammar::open_bracket() {
  const Token outer = std::exchange(bracket_, token_);
  advance();
  return outer;
}

void Grammar::close_bracket(TokenKind closer, const Token& outer) {
  if (!accept(closer)) missing_closer(closer);
  bracket_ = outer;
}

const ast::Expr* Grammar::leaf(ast::Tag tag) {
  const Expr* node = context_.arena.make<Expr>(tag, span_of(token_));
  advance();
  return node;
}

}  // namespace cedc
