// A motive abstracts every occurrence, so it is the most general one of those that fit the goal.
#include "frontend/inference/motives.h"

#include "frontend/inference/rewriting.h"

namespace cedc::core {

Value* find_motive(Evaluator& evaluator, Value* goal, Telescope binders,
                   std::span<Applied* const> indices, Value* scrutinee, Release release,
                   bool noting) {
  for (size_t i = 0; i < binders.size(); ++i) {
    Value* part = i < indices.size() ? indices[i]->argument : scrutinee;
    if (const auto* named = part->when<Variable>()) binders[i]->name = named->name;
    goal = generalize(evaluator, goal, part, binders[i], release, noting);
  }
  return abstract(evaluator, Tag::kTypeLambda, binders, goal);
}

Value* theta_motive(Evaluator& evaluator, Value* goal, Value* subject, Value* type, bool plus) {
  Variable* binder = evaluator.fresh(kWildcard, type);
  if (plus) {
    Variable* proof = evaluator.fresh(kWildcard, evaluator.equation(subject, binder));
    proof->erased = true;
    goal = abstract(evaluator, Tag::kPi, {&proof, 1}, goal);
  } else if (auto* variable = evaluator.whnf(subject)->when<Variable>()) {
    binder->name = variable->name;
    goal = evaluator.apply(abstract(evaluator, Tag::kTypeLambda, {&variable, 1}, goal), binder);
  }
  return abstract(evaluator, Tag::kTypeLambda, {&binder, 1}, goal);
}

Value* head_normal(Evaluator& evaluator, Value* term, bool one_step) {
  if (one_step) {
    Value* next = evaluator.unfold(evaluator.weak(term));
    return next != nullptr ? next : term;
  }
  std::vector<Variable*> bound;
  for (term = evaluator.whnf(term); term->form == Form::kLambda; term = evaluator.whnf(term)) {
    evaluator.descend();
    bound.push_back(evaluator.fresh(term->as<Closure>()));
    term = evaluator.apply(term, bound.back());
  }
  return abstract(evaluator, Tag::kLambda, bound, term);
}

}  // namespace cedc::core
