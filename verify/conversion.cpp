// Reduction is in normal order. Each node remembers its result, so no work is done twice.
#include "verify/conversion.h"

#include <utility>

namespace cedc::verify {
namespace {

// An argument that a definition ignores may have no normal form.
constexpr uint64_t kStepsForArguments = 200'000;
constexpr size_t kBytesPerPair = 64;

// Both sorts of match, with as many cases, and as many fields in each.
bool same_patterns(Term left, Term right) {
  for (; left != nullptr && right != nullptr; left = left->right, right = right->right) {
    if (left->number != right->number) return false;
  }
  return left == right;
}

}  // namespace

bool Conversion::set_opaque(Symbol& symbol, bool opaque) {
  ++epoch_;
  budget_.release(known_.size() * kBytesPerPair);
  known_ = decltype(known_)();
  return std::exchange(symbol.opaque, opaque);
}

Term Conversion::recall(Term term, bool unfolding) const {
  return term->epoch == epoch_ ? term->reduced[unfolding ? 1 : 0] : nullptr;
}

Term Conversion::reduce(Term term, bool unfolding) {
  const Term start = term;
  for (Term next = term; next != nullptr;) {
    budget_.step();
    term = std::exchange(next, nullptr);
    if (const Term known = recall(term, unfolding)) {
      term = known;
    } else if (term->tag == Tag::kApply) {
      const Term function = reduce(term->left, unfolding);
      if (function->tag == Tag::kLambda || function->tag == Tag::kTypeLambda) {
        next = terms_.instantiate(function, term->right);
      } else {
        term = terms_.make(Tag::kApply, function, term->right, term->number);
      }
    } else if (term->tag == Tag::kMatch) {
      const Term scrutinee = contracted(term->left);
      next = select(term, scrutinee);
      if (next == nullptr) term = terms_.make(Tag::kMatch, scrutinee, term->right, term->number);
    } else if (unfolding && term->tag == Tag::kSymbol && definition_at_head(term) != nullptr) {
      next = terms_.symbol(term)->definition;
    }
  }
  if (std::exchange(start->epoch, epoch_) != epoch_)
    start->reduced[0] = start->reduced[1] = nullptr;
  return start->reduced[unfolding ? 1 : 0] = term;
}

// The case that a constructor with exactly its fields selects, applied to them. Otherwise null.
Term Conversion::select(Term match, Term scrutinee) {
  const Spine spine(scrutinee);
  const Symbol* head = terms_.symbol(spine.head);
  if (head == nullptr || !head->shape || head->shape->arity != spine.size()) return nullptr;
  Term chosen = nullptr;
  size_t count = 0;
  for (Term next = match->right; next != nullptr; next = next->right) {
    if (count++ == head->shape->position) chosen = next;
  }
  if (count != head->shape->count || chosen == nullptr || chosen->number != spine.size()) {
    return nullptr;
  }
  Term body = chosen->left;
  if (match->number != 0) {
    const Term again = terms_.make(Tag::kMatch, terms_.make(Tag::kBound), match->right, 1);
    body = terms_.apply(body, terms_.make(Tag::kLambda, nullptr, again));
  }
  return terms_.apply(body, spine.applications);
}

// The head normal form, and `t` for `λ x. t x`, since η lets that stand for a constructed value.
Term Conversion::contracted(Term term) {
  term = head_normal(term);
  if (term->tag != Tag::kLambda) return term;
  const Symbol& variable = terms_.local();
  const Term body = contracted(terms_.instantiate(term, variable.term));
  const bool contracts = body->tag == Tag::kApply && !Terms::may_mention(body->left, variable) &&
                         contracted(body->right) == variable.term;
  return contracts ? body->left : term;
}

const Symbol* Conversion::definition_at_head(Term term) const {
  while (term->tag == Tag::kApply) term = term->left;
  const Symbol* head = terms_.symbol(term);
  return head != nullptr && head->definition != nullptr && !head->opaque ? head : nullptr;
}

Term Conversion::unfold(Term term) {
  const Symbol* head = definition_at_head(term);
  return head == nullptr ? nullptr
                         : folded(terms_.apply(head->definition, Spine(term).applications));
}

bool Conversion::equal(Term left, Term right) {
  if (left == right) return true;
  if (const auto found = known_.find({left, right}); found != known_.end()) return found->second;
  const bool result = compare(folded(left), folded(right));
  budget_.hold(kBytesPerPair);
  return known_[{left, right}] = result;
}

// The later definition is unfolded first, since it may turn into the earlier one.
bool Conversion::compare(Term left, Term right) {
  while (left != right) {
    const Symbol* first = definition_at_head(left);
    const Symbol* second = definition_at_head(right);
    if (first == nullptr || second == nullptr) {
      left = head_normal(left);
      right = head_normal(right);
      if (left->tag != Tag::kLambda && right->tag != Tag::kLambda) return equal_spines(left, right);
      const Symbol& variable = terms_.local();
      return left == right || equal(terms_.apply(left, variable), terms_.apply(right, variable));
    }
    const auto by_arguments = [&] { return equal_spines(left, right); };
    if (first == second && budget_.within(kStepsForArguments, by_arguments)) return true;
    if (first->number >= second->number) left = unfold(left);
    if (first->number <= second->number) right = unfold(right);
  }
  return true;
}

bool Conversion::equal_spines(Term left, Term right) {
  budget_.step();
  if (left == right) return true;
  if (left->tag != right->tag || left->number != right->number) return false;
  if (left->tag != Tag::kApply) return equal_heads(left, right);
  return equal_spines(left->left, right->left) && equal(left->right, right->right);
}

// They have the same tag and number.
bool Conversion::equal_heads(Term left, Term right) {
  if (left->tag == Tag::kEquation) {
    return equal(left->left, right->left) && equal(left->right, right->right);
  }
  if (left->tag == Tag::kMatch) {
    if (!same_patterns(left, right)) return false;
    for (; left != nullptr; left = left->right, right = right->right) {
      if (!equal(left->left, right->left)) return false;
    }
    return true;
  }
  if (left->tag < Tag::kTypeLambda || !equal(left->left, right->left)) return false;
  const Term variable = terms_.local(left).term;
  return equal(terms_.instantiate(left, variable), terms_.instantiate(right, variable));
}

bool Conversion::same_outline(Term left, Term right) {
  left = head_normal(left);
  right = head_normal(right);
  if (left->tag != Tag::kPi || right->tag != Tag::kPi) return left == right;
  if (left->number != right->number) return false;
  if (left->number != 0 && !same_outline(left->left, right->left)) return false;
  const Term variable = terms_.local(left).term;
  return same_outline(terms_.instantiate(left, variable), terms_.instantiate(right, variable));
}

// The variables after `boundary` are those that the two terms bind themselves.
bool Conversion::apart(Term left, Term right, const Symbol& boundary) {
  if (left == right) return false;
  left = head_normal(left);
  right = head_normal(right);
  if (left->tag == Tag::kLambda || right->tag == Tag::kLambda) {
    const Symbol& variable = terms_.local();
    return apart(terms_.apply(left, variable), terms_.apply(right, variable), boundary);
  }
  const Spine first(left);
  const Spine second(right);
  if (!is_fixed(first, boundary) || !is_fixed(second, boundary)) return false;
  const auto is_constructor = [&](Term head) {
    return head->tag == Tag::kSymbol && terms_.symbol(head)->shape.has_value();
  };
  if (first.head->tag != second.head->tag ||
      is_constructor(first.head) != is_constructor(second.head)) {
    return false;
  }
  if (first.size() != second.size()) return true;
  if (first.head->tag == Tag::kSymbol && first.head != second.head) return true;
  if (first.head->tag == Tag::kMatch && same_patterns(first.head, second.head)) {
    for (Term a = first.head, b = second.head; a != nullptr; a = a->right, b = b->right) {
      if (apart(a->left, b->left, boundary)) return true;
    }
  }
  for (size_t i = 0; i < first.size(); ++i) {
    if (apart(first[i], second[i], boundary)) return true;
  }
  return false;
}

// Whether its head stays as it is, whatever values the variables of the context take.
bool Conversion::is_fixed(const Spine& spine, const Symbol& boundary) const {
  const Symbol* head = terms_.symbol(spine.head);
  if (head != nullptr && head->shape) return spine.size() <= head->shape->arity;
  Term blocker = spine.head;
  while (blocker->tag == Tag::kMatch || blocker->tag == Tag::kApply) blocker = blocker->left;
  return blocker->tag == Tag::kSymbol && blocker->newest > boundary.number;
}

}  // namespace cedc::verify
