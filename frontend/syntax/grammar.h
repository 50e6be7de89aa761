// The recursive-descent parser behind parser.h, private to this folder. One Grammar makes one
// attempt at one command or expression, and parser.cpp decides what to try and where to resume.
//
// It does not throw, since unwinding a million frames takes seconds. After the first fault every
// token reads as kEnd, so that each function returns at once, with a placeholder that is never
// used.
#pragma once

#include <string>
#include <vector>

#include "frontend/syntax/lexer.h"
#include "frontend/syntax/parser.h"
#include "support/stack.h"

namespace cedc {

// No file gets more syntax errors than this.
inline constexpr size_t kMostSyntaxErrors = 100;

class Grammar {
 public:
  static constexpr uint32_t kNoLimit = UINT32_MAX;

  Grammar(const ParseContext& context, FileId file);

  // Begins an attempt at `offset`, which should be the end of a token. The text is taken to end at
  // `limit`.
  void start(uint32_t offset, Dialect dialect, uint32_t limit = kNoLimit);
  // Lets the end of the text stand for a final period, as at a prompt.
  void make_last_period_optional() { last_period_optional_ = true; }

  // grammar_commands.cpp
  const ast::Command* command();
  void header(ast::Module& module);
  // Followed by the end of the text.
  const ast::Expr* lone_term();
  const ast::Expr* lone_classifier();
  const ast::Expr* lone_classifier(ast::Sort sort);

  const Token& token() const { return token_; }
  uint32_t previous_end() const { return previous_.end; }
  ast::Name name_of(const Token& token);

  // How the attempt went. Look-alikes and foreign comments are faults that do not make it fail.
  struct Failure {
    Token token;              // Where it stopped.
    uint32_t previous_begin;  // The start of the token before that.
    bool final;               // No other reading of the text can do better.
  };
  bool failed() const { return failed_; }
  const Failure& failure() const { return failure_; }
  Diagnostics& faults() { return faults_; }

 private:
  using Expr = ast::Expr;
  using enum TokenKind;

  // grammar_terms.cpp
  const Expr* term();
  const Expr* lambda();
  const Expr* let(ast::Tag tag);
  const Expr* open();
  const Expr* rho();
  const Expr* phi();
  const Expr* annotate(ast::Tag tag);
  const Expr* theta();
  const Expr* application();
  const Expr* operand();
  const Expr* beta();
  const Expr* atom();
  const Expr* projections(const Expr* pair, uint32_t begin);
  const Expr* match();
  ast::Case match_case();
  ast::Guide guide();
  const Expr* enclosed_term(TokenKind closer);
  bool at_operand() const;
  bool at_let() const;
  struct Allowed {
    bool erased = false;
    bool types = false;
    bool last_lambda = false;
  };
  std::span<const ast::Arg> arguments(Allowed allowed);

  // grammar_extensions.cpp
  const Expr* literal();
  const Expr* brackets(bool of_patterns);
  const Expr* pattern();
  const Expr* pattern_atom();
  bool at_literal() const { return at(kNumber) || at(kCharacter) || at(kString); }
  bool at_pattern() const;
  bool at_plain_case() const;

  // grammar_types.cpp
  const Expr* classifier();
  const Expr* classifier(ast::Sort sort);
  const Expr* quantifier();
  const Expr* arrow();
  const Expr* classifier_atom();
  const Expr* type_atom();
  const Expr* equation();

  // grammar_commands.cpp
  const ast::Import* import();
  const ast::Command* define();
  const ast::Command* data();
  const ast::Command* define_kind();
  ast::Definition definition();
  std::span<const ast::Parameter> parameters(bool may_be_erased);
  ast::Command begin_command(ast::CommandTag tag) const;
  void end_command(ast::Command& command);
  const Expr* end_expression(const Expr* expr);

  // grammar.cpp: tokens and names.
  void load();
  void advance();
  bool at(TokenKind kind) const { return token_.kind == kind; }
  bool at_binder() const { return at(kName) || at(kUnderscore); }
  bool at_reference() const { return at(kName) || at(kQualifiedName); }
  bool accept(TokenKind kind) { return at(kind) && (advance(), true); }
  void expect(TokenKind kind) {
    if (!accept(kind)) missing(kind);
  }
  ast::Name take_name();
  ast::Name name_if(bool present, const char* wanted);
  ast::Name binder() { return name_if(at_binder(), "a name or `_`"); }
  ast::Name reference() { return name_if(at_reference(), "a name"); }
  // Consumes an opening bracket, and returns the one around it for `close_bracket`.
  Token open_bracket();
  void close_bracket(TokenKind closer, const Token& outer);
  // Whether there is room for another level. `leave` must follow either way.
  bool enter() {
    if (++depth_ > context_.max_nesting || stack_is_low()) [[unlikely]] {
      too_deep();
    }
    return !failed_;
  }
  const Expr* leave(const Expr* result) { return --depth_, result; }

  Span span_of(const Token& token) const { return {file_, token.begin, token.end}; }
  Span span_from(uint32_t begin) const { return {file_, begin, previous_.end}; }
  std::string_view text_of(const Token& token) const {
    return source_.text().substr(token.begin, token.end - token.begin);
  }
  // A node from `begin` to the last token consumed.
  template <typename Node, typename... Fields>
  const Expr* make(ast::Tag tag, uint32_t begin, Fields... fields) {
    if (failed_) return &kPlaceholder;
    return context_.arena.make<Node>(Node{{{tag, span_from(begin)}}, fields...});
  }
  const Expr* leaf(ast::Tag tag);
  // Moves the items above `base` from a scratch stack to the arena.
  template <typename T>
  std::span<const T> pop_from(std::vector<T>& stack, size_t base) {
    const std::span<const T> items = context_.arena.copy(std::span(stack).subspan(base));
    stack.resize(base);
    return items;
  }

  // grammar_faults.cpp. Only an attempt's first failure is recorded.
  [[gnu::cold]] Diagnostic& fail(Code code, Span span, std::string message);
  [[gnu::cold]] const Expr* unexpected(std::string_view wanted);
  [[gnu::cold]] void missing(TokenKind kind);
  [[gnu::cold]] void missing_closer(TokenKind closer);
  [[gnu::cold]] void missing_period();
  [[gnu::cold]] void too_deep();
  [[gnu::cold]] void wrong_sort(const Expr* found);
  [[gnu::cold]] void needs_parentheses(Span span, const char* what);
  [[gnu::cold]] void binder_shorthand(TokenKind symbol, uint32_t begin);
  [[gnu::cold]] void bad_projection();
  [[gnu::cold]] void report_look_alike();
  [[gnu::cold]] void report_foreign_comment();
  bool explain_invalid_token();
  bool explain_missing_space();
  const char* foreign_construct() const;
  void unclosed_bracket();
  std::string describe_token() const;

  static constexpr Expr kPlaceholder{ast::Tag::kTypeHole, {}};

  ParseContext context_;
  FileId file_;
  const SourceFile& source_;
  bool last_period_optional_ = false;

  Lexer lexer_;
  Token token_;
  Token previous_;
  Token bracket_;  // The innermost open one, or kEnd.
  uint32_t start_ = 0;
  uint32_t limit_ = kNoLimit;
  uint32_t depth_ = 0;
  Span last_atom_;  // With its parentheses.

  bool failed_ = false;
  Failure failure_{};
  Diagnostics faults_;
  Diagnostic discarded_;  // What `fail` hands out after the first time.

  // Scratch stacks for lists whose length is not known yet.
  std::vector<ast::Arg> args_;
  std::vector<ast::Case> cases_;
  std::vector<ast::PatternVar> pattern_variables_;
};

}  // namespace cedc
