// The context. Variables leave it in the reverse of the order in which they were made, so the one
// that leaves is the newest in whatever was checked under it.
#include "verify/rules.h"

namespace cedc::verify {

Symbol& Rules::declare(std::string_view name, Symbol& symbol) {
  context_.push_back(&locals_[std::string(name)]);
  context_.back()->push_back(&symbol);
  return symbol;
}

Symbol& Rules::declare(std::string_view name, const Expr& stated) {
  const Sort sort = stated.sort == Sort::kKind ? Sort::kType : Sort::kTerm;
  return declare(name, terms_.local(sort, classifier(stated)));
}

void Rules::forget(size_t count) {
  for (; count != 0; --count, context_.pop_back()) context_.back()->pop_back();
}

void Rules::define(std::string_view name, Symbol& symbol, size_t offset) {
  if (name != "_" && !globals_.emplace(name, &symbol).second) {
    throw Refusal{offset, "`" + std::string(name) + "` is defined already"};
  }
}

Symbol& Rules::find(std::string_view name, size_t offset) {
  const std::string key(name);
  if (const auto local = locals_.find(key); local != locals_.end() && !local->second.empty()) {
    return *local->second.back();
  }
  if (const auto global = globals_.find(key); global != globals_.end()) return *global->second;
  throw Refusal{offset, "`" + key + "` is not in scope"};
}

// x : T ∈ Γ  ⊢  x ⇒ T
Rules::Typed Rules::reference(const Expr& expr) {
  const Symbol& symbol = find(expr.name, expr.offset);
  if (symbol.sort == expr.sort) return {symbol.term, symbol.classifier};
  throw Refusal{expr.offset, "`" + std::string(expr.name) + "` is not a " +
                                 (expr.sort == Sort::kTerm ? "term" : "type")};
}

// x ∉ |t|
void Rules::require_vanished(const Symbol& variable, Term erasure, size_t offset) {
  if (Terms::may_mention(erasure, variable)) {
    throw Refusal{offset, "an erased variable that is bound here is left after erasure"};
  }
}

// What `body` is outside the let of `variable`: a redex, or itself if it has no need of one.
Term Rules::under_let(const Symbol& variable, Term body) {
  if (!Terms::may_mention(body, variable)) return body;
  return terms_.apply(terms_.bind(Tag::kLambda, variable, body), variable.definition,
                      variable.sort == Sort::kType);
}

Term Rules::bind_all(Tag tag, const Telescope& variables, Term body) {
  for (size_t i = variables.size(); i-- != 0;) body = terms_.bind(tag, *variables[i], body);
  return body;
}

Term Rules::apply_all(Term function, const Telescope& arguments) {
  for (const Symbol* argument : arguments) function = terms_.apply(function, *argument);
  return function;
}

}  // namespace cedc::verify
