// Allocates core terms.
#pragma once

#include "frontend/kernel/value.h"
#include "support/arena.h"

namespace cedc::core {

class Builder {
 public:
  explicit Builder(Arena& arena) : arena_(arena) {}

  Arena& arena() const { return arena_; }

  template <typename Node, typename... Fields>
  const Node* node(Term header, Fields... fields) const {
    return arena_.make<Node>(Node{{header}, fields...});
  }

  const Term* var(uint32_t index) const { return node<Var>({Tag::kVar}, Index{index}); }
  const Term* global(const Global* global) const { return node<Ref>({Tag::kGlobal}, global); }
  const Term* embed(Value* value) const { return node<Embed>({Tag::kEmbed}, value); }
  const Term* app(const Term* function, const Term* argument, bool on_type = false,
                  Span span = {}) const {
    return node<App>({.tag = Tag::kApp, .on_type = on_type, .span = span}, function, argument);
  }
  const Term* lambda(NameId name, const Term* body, Span span = {}) const {
    return node<Binder>({.tag = Tag::kLambda, .span = span}, name, nullptr, body);
  }
  const Term* skip(const Term* body) const {
    return node<Binder>({Tag::kSkip}, kWildcard, nullptr, body);
  }
  const Term* identity(NameId name, Span span = {}) const { return lambda(name, var(0), span); }
  const Term* equation(const Term* left, const Term* right) const {
    return node<Equation>({Tag::kEquation}, left, right);
  }

  static const Term* star() { return &kStar; }
  static const Term* hole() { return &kHole; }

 private:
  static constexpr Term kStar{Tag::kStar};
  static constexpr Term kHole{Tag::kHole};

  Arena& arena_;
};

}  // namespace cedc::core
