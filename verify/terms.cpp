// Substitution never shifts, since what it puts in has no loose indices.
#include "verify/terms.h"

#include <algorithm>

namespace cedc::verify {
namespace {

uint32_t binders_over_right(Tag tag) { return tag >= Tag::kLambda ? 1 : 0; }

}  // namespace

Spine::Spine(Term term) {
  for (; term->tag == Tag::kApply; term = term->left) applications.push_back(term);
  std::ranges::reverse(applications);
  head = term;
}

Node*& Terms::bucket(const Node& node) {
  constexpr uint64_t kScramble = 0x9E3779B97F4A7C15;
  uint64_t hash = uint64_t{node.number} << 8 | static_cast<uint8_t>(node.tag);
  for (const Term part : {node.left, node.right}) {
    hash = hash * kScramble + reinterpret_cast<uintptr_t>(part);
  }
  return buckets_[(hash * kScramble >> 32) & (buckets_.size() - 1)];
}

void Terms::grow() {
  buckets_.assign(buckets_.size() * 2, nullptr);
  for (Node& node : nodes_) node.next_in_bucket = std::exchange(bucket(node), &node);
}

Term Terms::make(Tag tag, Term left, Term right, uint32_t number) {
  Node node{tag, number, left, right};
  for (Term old = bucket(node); old != nullptr; old = old->next_in_bucket) {
    if (old->left == left && old->right == right && old->tag == tag && old->number == number) {
      return old;
    }
  }
  budget_.hold(sizeof(Node) + 2 * sizeof(void*));
  if (nodes_.size() == buckets_.size()) grow();
  if (tag == Tag::kBound) node.loose = number + 1;
  if (left != nullptr) {
    node.loose = left->loose;
    node.newest = left->newest;
  }
  if (right != nullptr) {
    node.loose =
        std::max(node.loose, right->loose - std::min(right->loose, binders_over_right(tag)));
    node.newest = std::max(node.newest, right->newest);
  }
  node.next_in_bucket = bucket(node);
  return bucket(node) = &nodes_.emplace_back(node);
}

Term Terms::apply(Term function, std::span<const Term> applications) {
  for (const Term other : applications)
    function = apply(function, other->right, other->number != 0);
  return function;
}

Symbol& Terms::global(Sort sort, Term classifier) {
  budget_.hold(sizeof(Symbol));
  if (symbols_.size() == UINT32_MAX - 1) throw Exhausted{"it has too many variables"};
  const auto number = static_cast<uint32_t>(symbols_.size() + 1);
  return symbols_.emplace_back(
      Symbol{sort, number, make(Tag::kSymbol, nullptr, nullptr, number), classifier});
}

Symbol& Terms::local(Sort sort, Term classifier) {
  Symbol& symbol = global(sort, classifier);
  nodes_.back().newest = symbol.number;
  return symbol;
}

// `leaf` gives the result for a subterm under `depth` binders, or null to have it taken apart.
template <typename Leaf>
Term Terms::rewrite(Term term, uint32_t depth, const Leaf& leaf) {
  if (term == nullptr) return nullptr;
  if (const Term result = leaf(term, depth)) return result;
  if (term->traversal == traversals_ && term->depth == depth) return term->image;
  budget_.step();
  const Term left = rewrite(term->left, depth, leaf);
  const Term right = rewrite(term->right, depth + binders_over_right(term->tag), leaf);
  term->image = make(term->tag, left, right, term->number);
  term->traversal = traversals_;
  term->depth = depth;
  return term->image;
}

Term Terms::instantiate(Term binder, Term argument) {
  ++traversals_;
  return rewrite(binder->right, 0, [&](Term term, uint32_t depth) {
    return term->loose <= depth ? term : term->tag == Tag::kBound ? argument : nullptr;
  });
}

Term Terms::bind(Tag tag, const Symbol& variable, Term body) {
  ++traversals_;
  body = rewrite(body, 0, [&](Term term, uint32_t depth) {
    if (term == variable.term) return make(Tag::kBound, nullptr, nullptr, depth);
    return may_mention(term, variable) ? nullptr : term;
  });
  if (tag == Tag::kLambda) return make(tag, nullptr, body);
  return make(tag, variable.classifier, body, variable.sort == Sort::kType ? 1 : 0);
}

}  // namespace cedc::verify
