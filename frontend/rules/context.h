// The local variables in scope, and which of them the erasure of the term so far mentions.
#pragma once

#include <vector>

#include "frontend/kernel/evaluator.h"

namespace cedc {

class Context {
 public:
  struct Local {
    core::Variable* variable;
    Span span;
    NameId name;             // kWildcard if it cannot be mentioned.
    uint32_t hidden;         // What the name meant before, as in `innermost_`.
    const core::Env* outer;  // The environment without it.
  };

  explicit Context(core::Evaluator& evaluator) : evaluator_(evaluator) {}

  const core::Env* env() const { return env_; }
  // Outermost first.
  const std::vector<Local>& locals() const { return locals_; }

  void push(core::Variable* variable, NameId name, Span span) {
    uint32_t& innermost = innermost_.grow_to(name);
    locals_.push_back({variable, span, name, innermost, env_});
    if (name != kWildcard) innermost = static_cast<uint32_t>(locals_.size());
    env_ = evaluator_.push(env_, variable);
  }
  void pop(size_t count = 1) {
    for (; count != 0; --count) {
      innermost_[locals_.back().name] = locals_.back().hidden;
      env_ = locals_.back().outer;
      locals_.pop_back();
    }
  }
  void clear() {
    pop(locals_.size());
    uses_.clear();
  }

  void swap(Context& other) noexcept {
    std::swap(locals_, other.locals_);
    std::swap(innermost_, other.innermost_);
    std::swap(env_, other.env_);
    std::swap(uses_, other.uses_);
  }

  // Null if it is not in scope.
  const Local* find(const core::Variable* variable) const {
    for (size_t i = locals_.size(); i-- != 0;) {
      if (locals_[i].variable == variable) return &locals_[i];
    }
    return nullptr;
  }
  // Null if the name is not a local's.
  const Local* find(NameId name) const {
    const uint32_t position = innermost_.contains(name) ? innermost_[name] : 0;
    return position == 0 ? nullptr : &locals_[position - 1];
  }
  uint32_t index_of(const Local& local) const {
    return static_cast<uint32_t>(&locals_.back() - &local);
  }

  // Whether a part of a term is erased may be known only later, as with the value of a let that
  // turns out to be unused. So every use is logged, and a stretch of the log can be taken back.
  void use(core::Variable* variable, Span span) {
    if (!variable->erased && variable->definition == nullptr) return;
    ++variable->uses;
    uses_.push_back({variable, span});
  }
  size_t mark() const { return uses_.size(); }
  void erase_uses(size_t from, size_t to) {
    for (size_t i = from; i < to; ++i) {
      if (uses_[i].variable != nullptr) --std::exchange(uses_[i].variable, nullptr)->uses;
    }
    if (to == uses_.size()) uses_.resize(from);
  }
  Span first_use(const core::Variable* variable) const {
    for (const Use& use : uses_) {
      if (use.variable == variable) return use.span;
    }
    return {};
  }

 private:
  struct Use {
    core::Variable* variable;
    Span span;
  };

  core::Evaluator& evaluator_;
  std::vector<Local> locals_;
  IdVector<NameId, uint32_t> innermost_;  // One more than the position in `locals_`, or 0.
  const core::Env* env_ = nullptr;
  std::vector<Use> uses_;
};

}  // namespace cedc
