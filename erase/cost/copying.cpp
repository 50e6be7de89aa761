// A copy of declared data is proved to be one. A fold over λ-encoded data cannot be, so it counts
// as a copy if it is given an encoded constructor, or if the definition is only a new name for it.
#include "erase/cost/copying.h"

#include <algorithm>
#include <unordered_set>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/specialise/traits.h"

namespace cedc::ir {
namespace {

// A checked call of one definition on variables alone, with no conversion around it.
bool is_plain_alias(const core::Global& definition) {
  if (definition.coerces) return false;
  const core::Term* term = definition.body;
  while (term->tag == core::Tag::kLambda) term = term->as<core::Binder>().body;
  while (term->tag == core::Tag::kApp && term->as<core::App>().argument->tag == core::Tag::kVar) {
    term = term->as<core::App>().function;
  }
  if (term->tag != core::Tag::kGlobal || !term->typed) return false;
  // A new name for reused code is reuse still.
  const core::Global& named = *term->as<core::Ref>().global;
  return named.body->tag != core::Tag::kGlobal || is_plain_alias(named);
}

// It takes fields, and then hands them to one of its further arguments.
bool is_encoded_constructor(Expr* e) {
  Global* global = global_of(e);
  return global != nullptr && arity(*global) > 2 && !is_atom(code_of(*global)) &&
         selects(*global, 2);
}

bool folds_with_constructors(Global& code) {
  const auto* fold = as<App>(code_of(code));
  return fold != nullptr && fold->function->kind == Kind::Local &&
         std::ranges::any_of(fold->args, is_encoded_constructor);
}

// Whether it reaches a fold over encoded data, or a recursion and the building of data.
bool may_copy(const Global& code) {
  bool folds = false;
  bool recurs = false;
  bool builds = false;
  std::vector<const Global*> reached{&code};
  std::unordered_set<const Global*> seen{&code};
  for (size_t i = 0; i < reached.size(); ++i) {
    recurs = recurs || mentions_itself(*reached[i]);
    for_each_node(reached[i]->body, [&](Expr* e) {
      folds = folds || (e->kind == Kind::App && head_of(e) == nullptr);
      builds = builds || (e->kind == Kind::Con && !is_successor(*cast<Con>(e).constructor));
      if (e->kind == Kind::Ref && seen.insert(global_of(e)).second) reached.push_back(global_of(e));
    });
  }
  return folds || (recurs && builds);
}

}  // namespace

bool Copying::holds_of(const core::Global& definition, Global& code) {
  if (returned_parameter(code)) return false;
  if (!rebuilders_) rebuilders_ = find_rebuilders(program_, Rebuilding::Loosely);
  if ((*rebuilders_)[&code]) return true;
  const bool is_unary = is_partial(code.body)
                            ? arity(*head_of(code.body)) == cast<App>(code.body).args.size() + 1
                            : arity(code) == 1;
  return is_unary &&
         (folds_with_constructors(code) || (is_plain_alias(definition) && may_copy(code)));
}

}  // namespace cedc::ir
