// An unknown is a variable that stands for its definition once it has one. The evaluator remembers
// what unfolds to what, so it is told to forget whenever a definition comes or goes.
#include "frontend/coerce/unifier.h"

#include <algorithm>

#include "frontend/inference/matching.h"
#include "frontend/kernel/conversion.h"

namespace cedc::coerce {

using namespace core;

namespace {

constexpr size_t kMostUnfoldings = 12;
constexpr size_t kMostFoldsTried = 512;

bool same_head(const Spine& left, const Spine& right) {
  if (left.size() != right.size() || left.head->form != right.head->form) return false;
  if (left.head->form == Form::kConstructor) {
    return left.head->as<Head>()->global->shape == right.head->as<Head>()->global->shape;
  }
  return left.head == right.head &&
         (left.head->form == Form::kGlobal || left.head->form == Form::kVariable);
}

}  // namespace

Variable* Unifier::unknown(const Closure& binder) { return placeholder(evaluator_, binder); }

bool Unifier::is_unknown(const Value* value) {
  if (value->form != Form::kVariable) return false;
  const auto* variable = static_cast<const Variable*>(value);
  return variable->placeholder && variable->definition == nullptr;
}

bool Unifier::has_unknowns(Value* value) {
  return mentions(evaluator_, value, [](const Variable* each) { return is_unknown(each); });
}

void Unifier::solve(Variable* unknown, Value* solution) {
  unknown->definition = solution;
  trail_.push_back(unknown);
  evaluator_.opacity_changed();
}

void Unifier::undo(size_t mark) {
  if (trail_.size() == mark) return;
  for (; trail_.size() != mark; trail_.pop_back()) trail_.back()->definition = nullptr;
  evaluator_.opacity_changed();
}

bool Unifier::escapes(size_t mark, uint64_t first) {
  const auto younger = [&](const Variable* each) { return each->order >= first; };
  return std::ranges::any_of(std::span(trail_).subspan(mark), [&](const Variable* solved) {
    return solved->order < first && mentions(evaluator_, solved->definition, younger);
  });
}

std::vector<Value*> Unifier::unfoldings(Value* value) {
  std::vector<Value*> forms{evaluator_.reduce(value)};
  while (Value* next = evaluator_.unfold(forms.back())) {
    Value* last = forms.back();
    if (last->form == Form::kApplied && head_of(last)->form == Form::kGlobal &&
        (unfolded_.empty() || unfolded_.back() != last)) {
      unfolded_.push_back(last);
    }
    forms.push_back(forms.size() < kMostUnfoldings ? evaluator_.reduce(next)
                                                   : evaluator_.whnf(next));
  }
  return forms;
}

std::optional<std::pair<Spine, Spine>> Unifier::common_head(Value* left, Value* right) {
  const std::vector<Value*> others = unfoldings(right);
  for (Value* form : unfoldings(left)) {
    const Spine spine = spine_of(form);
    for (Value* other : others) {
      if (same_head(spine, spine_of(other))) return std::pair(spine, spine_of(other));
    }
  }
  return std::nullopt;
}

bool Unifier::unify(Value* left, Value* right) {
  evaluator_.descend();
  left = evaluator_.reduce(left);
  right = evaluator_.reduce(right);
  if (left == right) return true;
  if (!has_unknowns(left) && !has_unknowns(right)) return convertible(evaluator_, left, right);
  const size_t start = mark();
  if (flexible(left, right) || flexible(right, left) || differently_unfolded(left, right))
    return true;
  undo(start);
  return false;
}

bool Unifier::differently_unfolded(Value* left, Value* right) {
  const std::vector<Value*> lefts = unfoldings(left);
  const std::vector<Value*> rights = unfoldings(right);
  const size_t start = mark();
  for (Value* one : lefts) {
    for (Value* other : rights) {
      if (same_head(spine_of(one), spine_of(other)) && arguments(one, other)) return true;
      undo(start);
    }
  }
  return flexible(lefts.back(), right) || flexible(rights.back(), left) ||
         weak_forms(lefts.back(), rights.back());
}

// `pattern` is an unknown, perhaps with arguments, which must then be the last ones of `other`.
bool Unifier::flexible(Value* pattern, Value* other) {
  if (!is_unknown(head_of(pattern))) return false;
  Value* function = other;
  for (Value* rest = pattern; rest->form == Form::kApplied; rest = rest->as<Applied>()->function) {
    if (function->form != Form::kApplied) return false;
    function = function->as<Applied>()->function;
  }
  const size_t start = mark();
  if (assign(head_of(pattern)->as<Variable>(), function) && arguments(pattern, other)) return true;
  undo(start);
  return false;
}

bool Unifier::assign(Variable* unknown, Value* solution) {
  if (solution == unknown) return true;
  if (mentions(evaluator_, solution, unknown)) return false;
  if (unknown->on_type && !unify(unknown->classifier, kind_of(evaluator_, solution))) return false;
  solve(unknown, solution);
  return true;
}

// As many as `left` has, from first to last.
bool Unifier::arguments(Value* left, Value* right) {
  if (left->form != Form::kApplied) return true;
  evaluator_.descend();
  const auto* one = left->as<Applied>();
  const auto* other = right->as<Applied>();
  return one->on_type == other->on_type && arguments(one->function, other->function) &&
         unify(one->argument, other->argument);
}

// Two weak head normal forms that do not apply a name.
bool Unifier::weak_forms(Value* left, Value* right) {
  const size_t start = mark();
  if (is_function(left) || is_function(right)) {
    Variable* variable = evaluator_.fresh(kWildcard);
    return unify(evaluator_.apply(left, variable), evaluator_.apply(right, variable)) &&
           !escapes(start, variable->order);
  }
  if (left->form != right->form) return false;
  if (const auto* sides = left->when<Sides>()) {
    return unify(sides->left, right->as<Sides>()->left) &&
           unify(sides->right, right->as<Sides>()->right);
  }
  if (const auto* binder = left->when<Closure>()) {
    const auto* other = right->as<Closure>();
    if (binder->erased != other->erased || binder->on_type != other->on_type ||
        !unify(binder->domain, other->domain)) {
      return false;
    }
    Variable* variable = evaluator_.fresh(binder);
    return unify(evaluator_.instantiate(binder, variable),
                 evaluator_.instantiate(other, variable)) &&
           !escapes(start, variable->order);
  }
  const auto* one = head_of(left)->when<Stuck>();
  const auto* other = head_of(right)->when<Stuck>();
  return one != nullptr && other != nullptr && spine_of(left).size() == spine_of(right).size() &&
         matches(*one, *other) && arguments(left, right);
}

bool Unifier::matches(const Stuck& left, const Stuck& right) {
  const Match& one = *left.cases->code;
  const Match& other = *right.cases->code;
  if (one.recursive() != other.recursive() || one.cases.size() != other.cases.size() ||
      !unify(left.scrutinee, right.scrutinee)) {
    return false;
  }
  const size_t start = mark();
  const uint64_t first = evaluator_.fresh(kWildcard)->order;
  for (size_t i = 0; i < one.cases.size(); ++i) {
    if (one.cases[i].fields.size() != other.cases[i].fields.size()) return false;
    std::vector<Variable*> bound;
    Value* body = evaluator_.open(left.cases, one.cases[i], bound);
    const Env* env = right.cases->env;
    for (Variable* variable : bound) env = evaluator_.push(env, variable);
    if (!unify(body, evaluator_.delay(other.cases[i].body, env))) return false;
  }
  return !escapes(start, first);
}

// `len (cons x xs)` unfolds to `suc` of a match on xs, and only `len xs` has a type to find. So an
// application that was unfolded is tried with parts of its arguments in their places.
Value* Unifier::refold(Value* stuck) {
  size_t budget = kMostFoldsTried;
  for (size_t i = unfolded_.size(); i-- != 0 && budget != 0;) {
    const Spine spine = spine_of(unfolded_[i]);
    if (!spine.head->as<Head>()->global->is_term()) continue;
    if (Value* folded = vary(spine.head, spine.applications, stuck, budget)) return folded;
  }
  return nullptr;
}

Value* Unifier::vary(Value* function, std::span<Applied* const> arguments, Value* stuck,
                     size_t& budget) {
  if (budget == 0) return nullptr;
  if (arguments.empty()) {
    --budget;
    return unify(function, stuck) ? function : nullptr;
  }
  Value* given = arguments.front()->argument;
  std::vector<Value*> choices{given};
  const Spine spine = spine_of(evaluator_.whnf(given));
  if (spine.head->form == Form::kConstructor) {
    choices.insert(choices.begin(), head_of(stuck)->as<Stuck>()->scrutinee);
    for (const Applied* field : spine.applications) choices.push_back(field->argument);
  }
  for (Value* choice : choices) {
    if (has_unknowns(choice) || convertible(evaluator_, choice, stuck)) continue;
    Value* applied = evaluator_.applied(function, choice, false);
    if (Value* folded = vary(applied, arguments.subspan(1), stuck, budget)) return folded;
  }
  return nullptr;
}

}  // namespace cedc::coerce
