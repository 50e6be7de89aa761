// Definitions are unfolded, and another datatype is looked into at the parameters that it is given.
#include "verify/positivity.h"

namespace cedc::verify {

bool Positivity::holds(Term type, bool even) {
  if (!Terms::may_mention(type, variable_)) return true;
  if (const auto found = known_.find({type, even}); found != known_.end()) return found->second;
  const bool result = holds_at_head(conversion_.head_normal(type), even);
  return known_[{type, even}] = result;
}

bool Positivity::holds_at_head(Term type, bool even) {
  if (type->tag >= Tag::kTypeLambda) {
    return holds(type->left, type->tag == Tag::kIota ? even : !even) &&
           holds(terms_.instantiate(type, stand_in_), even);
  }
  const Spine spine(type);
  const Symbol* head = terms_.symbol(spine.head);
  if (head == &variable_ && !even) return false;
  if (head != nullptr && head->role == Symbol::kDatatype &&
      spine.size() >= head->datatype->parameter_count) {
    return is_absent(spine, head->datatype->parameter_count) &&
           holds_in_fields(*head->datatype, spine, even);
  }
  return is_absent(spine, 0);
}

// The recursive fields of that datatype are positive and keep its parameters, so they add nothing.
bool Positivity::holds_in_fields(const Datatype& data, const Spine& spine, bool even) {
  for (const Datatype::Constructor& constructor : data.constructors) {
    Term type = constructor.signature;
    for (size_t i = 0; i < data.parameter_count; ++i) type = terms_.instantiate(type, spine[i]);
    type = terms_.instantiate(type, stand_in_);
    for (; type->tag >= Tag::kPi; type = terms_.instantiate(type, stand_in_)) {
      if (!holds(type->left, even)) return false;
    }
    if (!is_absent(Spine(type), 0)) return false;
  }
  return true;
}

// From the type arguments at `first` and after. What is both positive and negative is absent.
bool Positivity::is_absent(const Spine& spine, size_t first) {
  for (size_t i = first; i < spine.size(); ++i) {
    const bool is_type = spine.applications[i]->number != 0;
    if (is_type && !(holds(spine[i], true) && holds(spine[i], false))) return false;
  }
  return true;
}

}  // namespace cedc::verify
