// Reads the grammar of docs/expansion.md, with a function for each production. Each throws Refusal.
#pragma once

#include <deque>

#include "verify/budget.h"
#include "verify/lexer.h"
#include "verify/syntax.h"

namespace cedc::verify {

class Parser {
 public:
  Parser(std::string_view text, Budget& budget) : lexer_(text), budget_(budget) { advance(); }

  void header();
  // False at the end of the text. The tree lives until the next call.
  bool command(Command& command);

 private:
  void data(Command& command);
  std::vector<Declaration> parameters(bool may_be_erased);
  const Expr* defined_value(const Expr* classifier);

  const Expr* term();
  const Expr* lambda();
  const Expr* let(Sort sort);
  const Expr* prefixed(Form form);
  const Expr* rho();
  const Expr* phi();
  const Expr* beta();
  const Expr* match();
  Case match_case();
  const Expr* arguments(const Expr* head);
  const Expr* atom();
  const Expr* pair();
  const Expr* pure();

  const Expr* classifier();
  const Expr* classifier(Sort sort);
  const Expr* quantifier();
  const Expr* classifier_atom();
  const Expr* type_atom();

  Expr* make(Form form, Sort sort);
  void advance() { token_ = lexer_.next(); }
  bool accept(std::string_view sign) { return token_.is(sign) && (advance(), true); }
  void expect(std::string_view sign);
  std::string_view take(bool present, const char* wanted);
  bool at_binder() const { return token_.kind == Token::kName || token_.is("_"); }
  bool at_reference() const {
    return token_.kind == Token::kName || token_.kind == Token::kDerived;
  }
  bool at_let() const;
  std::string_view binder() { return take(at_binder(), "a name or `_`"); }
  std::string_view name() { return take(token_.kind == Token::kName, "a name"); }
  std::string_view reference() { return take(at_reference(), "a name"); }

  Lexer lexer_;
  Token token_;
  Budget& budget_;
  std::deque<Expr> nodes_;
  bool pure_ = false;  // Terms here are erased already.
};

}  // namespace cedc::verify
