// Compares, flattens and rebuilds patterns.
#include "erase/passes/specialise/pattern.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

bool same_head(const Pattern& a, const Pattern& b) {
  return a.form == b.form && a.function == b.function && a.constructor == b.constructor &&
         a.parts.size() == b.parts.size();
}

// Homeomorphic embedding: `small` is what remains of `large` when some nodes are deleted.
bool embeds(const Pattern& small, const Pattern& large) {
  return small.is_leaf() ||
         (same_head(small, large) && std::ranges::equal(small.parts, large.parts, embeds)) ||
         std::ranges::any_of(large.parts, [&](const Pattern& part) { return embeds(small, part); });
}

}  // namespace

bool Pattern::operator==(const Pattern& other) const {
  return same_head(*this, other) && parts == other.parts;
}

bool Pattern::holds_closure() const {
  return form == Form::Closure || std::ranges::any_of(parts, &Pattern::holds_closure);
}

bool Pattern::has_grown_from(const Pattern& earlier) const {
  return !earlier.is_leaf() && earlier != *this && embeds(earlier, *this);
}

Signature::Signature(const Global& callee, const std::vector<Pattern>& patterns)
    : patterns_(patterns), key_{callee.id, patterns.size()} {
  for (const Pattern& pattern : patterns) add(pattern);
}

void Signature::add(const Pattern& pattern) {
  key_.push_back(static_cast<uintptr_t>(pattern.form));
  if (pattern.is_leaf()) {
    const Var* var = var_of(pattern.atom);
    const auto earlier = var != nullptr ? std::ranges::find(leaves_, var, var_of) : leaves_.end();
    positions_.push_back(static_cast<size_t>(earlier - leaves_.begin()));
    key_.push_back(positions_.back());
    if (earlier == leaves_.end()) leaves_.push_back(pattern.atom);
    return;
  }
  key_.push_back(pattern.function != nullptr ? pattern.function->id
                                             : reinterpret_cast<uintptr_t>(pattern.constructor));
  key_.push_back(pattern.parts.size());
  for (const Pattern& part : pattern.parts) add(part);
}

std::vector<Expr*> Signature::rebuild(Program& program, std::span<Var* const> params) const {
  std::vector<Expr*> args;
  args.reserve(patterns_.size());
  size_t next_leaf = 0;
  for (const Pattern& pattern : patterns_)
    args.push_back(rebuild(program, pattern, params, next_leaf));
  return args;
}

Expr* Signature::rebuild(Program& program, const Pattern& pattern, std::span<Var* const> params,
                         size_t& next_leaf) const {
  if (pattern.is_leaf()) return program.local(params[positions_[next_leaf++]]);
  std::vector<Expr*> parts;
  parts.reserve(pattern.parts.size());
  for (const Pattern& part : pattern.parts)
    parts.push_back(rebuild(program, part, params, next_leaf));
  if (pattern.form == Pattern::Form::Data) {
    return program.make<Con>({}, pattern.constructor, program.copy<Expr*>(parts));
  }
  return apply(program, program.ref(pattern.function), parts);
}

}  // namespace cedc::ir
