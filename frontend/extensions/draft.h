// Builds standard Cedille for the rules to check. Besides the usual forms, a draft may hold a
// global that no name reaches, a type that is known already, and a part that is written only when
// the rules get to it. Nothing in it is trusted.
#pragma once

#include <deque>
#include <functional>
#include <initializer_list>
#include <unordered_set>

#include "frontend/rules/checker.h"

namespace cedc {

struct ast::Supplier {
  std::function<Checker::Typed(core::Value* expected)> supply;
};

class Draft {
 public:
  using Expr = ast::Expr;
  using Value = core::Value;
  using Typed = Checker::Typed;

  // Faults in the draft are reported at `span`. With `scoped`, it gets no type.
  Draft(Checker& checker, Span span, bool scoped = false)
      : checker_(checker), span_(span), scoped_(scoped) {}

  // Hands it to the rules. It must outlive the call.
  Typed check(const Expr* expr, Value* expected);

  // A name that is not in the context, nor anywhere in the text at the span.
  ast::Name fresh(std::string_view base);
  const Expr* variable(ast::Name name, bool is_type = false);
  // It takes the parameters of its module as arguments.
  const Expr* global(const core::Global& global);
  const Expr* type(Value* type);
  const Expr* kind(Value* kind);
  // What the rules gave in the context in which it will stand.
  const Expr* checked(Typed term);
  const Expr* later(std::function<const Expr*(Value* expected)> write);

  // For an argument of a type that has a kind, of which `classifier` is the domain.
  ast::Arg index(Value* argument, Value* classifier, ast::ArgMode mode);
  // A global term at the parameters of a datatype, which begin the spine of one of its types.
  const Expr* at_parameters(const core::Global& term, const core::Datatype& data,
                            const core::Spine& spine);

  ast::Arg argument(const Expr* value, ast::ArgMode mode = ast::ArgMode::kRelevant) const {
    return {mode, span_, value};
  }
  const Expr* apply(const Expr* head, std::span<const ast::Arg> args);
  const Expr* apply(const Expr* head, std::initializer_list<const Expr*> args);
  const Expr* lambda(ast::Name name, const Expr* body, const Expr* domain = nullptr,
                     bool erased = false);
  const Expr* let(ast::Name name, const Expr* classifier, const Expr* value, const Expr* body,
                  bool erased = false);
  const Expr* arrow(const Expr* domain, const Expr* body);
  ast::Case branch(const core::Global& constructor, std::initializer_list<ast::Name> fields,
                   const Expr* body);
  // For σ, `recursion` is invalid.
  const Expr* match(ast::Name recursion, const Expr* scrutinee,
                    std::initializer_list<ast::Case> cases);

  template <typename Node, typename... Fields>
  const Expr* node(ast::Tag tag, Fields... fields) {
    checker_.evaluator_.descend();
    return arena().make<Node>(Node{{{tag, span_}}, fields...});
  }
  Arena& arena() { return checker_.evaluator_.arena(); }
  bool scoped() const { return scoped_; }
  Span span() const { return span_; }

 private:
  const Expr* proposed(ast::Tag tag, std::function<Typed(Value*)> supply);
  const core::Term* in_context(Value* value, ast::ArgMode mode);

  Checker& checker_;
  Span span_;
  bool scoped_;
  std::deque<ast::Supplier> suppliers_;
  std::unordered_set<NameId> made_up_;
  size_t names_ = 0;
};

}  // namespace cedc
