// A lemma is about every value of a datatype, so the indices of its conclusion must be told from
// the value and its own indices. These are the guesses, and the induction shows which one is right.
#include <algorithm>

#include "frontend/coerce/search.h"
#include "frontend/inference/rewriting.h"
#include "frontend/kernel/conversion.h"

namespace cedc::coerce {

using namespace core;

namespace {

constexpr size_t kMostFromScope = 24;

}  // namespace

Code Search::each_target(const Induction& induction, const Family& to, bool quantify,
                         TryTarget visit) {
  return each_index(induction, to.indices(), {to.at_parameters}, quantify, visit);
}

// In order: the wanted index, generalised; an index that the value has; a function of the value
// that a fact mentions; every index; the wanted index as it is; and some index.
Code Search::each_index(const Induction& induction, std::span<Applied* const> wanted, Target target,
                        bool quantify, TryTarget visit) {
  if (wanted.empty()) return attempt([&] { return visit(target); });
  const auto* binder = evaluator_.whnf(kind_of(evaluator_, target.type))->as<Closure>();
  std::vector<Value*> tried;
  Code code = nullptr;
  const auto works = [&](Value* index, Target next) {
    const auto same = [&](Value* earlier) { return convertible(evaluator_, earlier, index); };
    if (std::ranges::any_of(tried, same)) return false;
    tried.push_back(index);
    next.type = evaluator_.applied(target.type, index, binder->on_type);
    code = each_index(induction, wanted.subspan(1), std::move(next), quantify, visit);
    return code != nullptr;
  };
  const auto works_with = [&](std::vector<Variable*> Target::* list) {
    Target next = target;
    Variable* index = (next.*list).emplace_back(evaluator_.fresh(binder));
    index->erased = true;
    return works(index, std::move(next));
  };

  Value* given = wanted.front()->argument;
  const bool is_given = !unifier_.has_unknowns(given);
  for (const bool unfold : {false, true}) {
    Value* index = is_given && !binder->on_type ? generalised(induction, given, unfold) : given;
    if (index != given && fits(index, binder->domain) && works(index, target)) return code;
  }
  // The one in the same position, counted from the end, is the most likely.
  std::vector<Variable*> own(induction.indices().begin(), induction.indices().end());
  std::erase(own, induction.about);
  if (own.size() >= wanted.size()) std::ranges::rotate(own, own.end() - std::ssize(wanted));
  for (Variable* index : own) {
    if (index->on_type == binder->on_type &&
        convertible(evaluator_, index->classifier, binder->domain) && works(index, target)) {
      return code;
    }
  }
  for (Value* index : binder->on_type ? std::vector<Value*>() : measures(induction)) {
    if (fits(index, binder->domain) && works(index, target)) return code;
  }
  // The rest are long shots, and where they fail says nothing.
  const Setting unchanged(failed_case_, {});
  if (quantify && target.some.empty() && works_with(&Target::any)) return code;
  if (is_given && works(given, target)) return code;
  return quantify && !is_given && works_with(&Target::some) ? code : nullptr;
}

// `term` itself if the part does not occur in it.
Value* Search::replace(Value* term, Value* part, Variable* variable, bool unfold) {
  Value* holder = evaluator_.equation(term, evaluator_.fresh(kWildcard));
  const Term* guide = find_guide(evaluator_, holder, part, unfold, {}, Release::k1_1).guide;
  if (guide == nullptr) return term;
  return evaluator_.delay(guide->as<Equation>().left, evaluator_.push(nullptr, variable));
}

Value* Search::generalised(const Induction& induction, Value* term, bool unfold) {
  // Unfolding is for numerals. Under a stuck match it would only lose the names.
  if (unfold && head_of(evaluator_.whnf(term))->form != Form::kConstructor) return term;
  term = replace(term, induction.instance, induction.about, unfold);
  for (size_t i = 0; i < induction.indices().size(); ++i) {
    const Applied* index = induction.family.indices()[i];
    if (!index->on_type && induction.binders[i] != induction.about &&
        !unifier_.has_unknowns(index->argument)) {
      term = replace(term, index->argument, induction.binders[i], unfold);
    }
  }
  return term;
}

// Functions that might compute an index, applied to the value.
std::vector<Value*> Search::measures(const Induction& induction) {
  std::vector<Value*> found;
  for (const Fact& fact : facts_) {
    if (fact.kind != Fact::Kind::kEquation) continue;
    Call call{nullptr, fact.variable->classifier};
    while (take(call) != nullptr) continue;
    const auto* sides = evaluator_.whnf(call.type)->as<Sides>();
    find_measures(sides->left, induction, found);
    find_measures(sides->right, induction, found);
  }
  if (effort_ != Effort::kThorough || !inductions_.empty()) return found;
  size_t count = 0;
  for (const Global* global : in_scope(Role::kTerm)) {
    const size_t mark = unifier_.mark();
    Call call = call_of(global);
    const bool takes_it =
        give_unerased(call, induction.about) &&
        !unifier_.is_flexible(call.arguments.back()->classifier) &&
        unifier_.unify(call.arguments.back()->classifier, induction.about->classifier) &&
        family_of(call.type);
    unifier_.undo(mark);
    if (takes_it && ++count <= kMostFromScope) {
      found.push_back(evaluator_.applied(evaluator_.head(global), induction.about, false));
    }
  }
  return found;
}

// Each application in `term` of which one argument could be the value.
void Search::find_measures(Value* term, const Induction& induction, std::vector<Value*>& found) {
  evaluator_.descend();
  const Spine spine = spine_of(evaluator_.reduce(term));
  for (size_t i = 0; i < spine.size(); ++i) {
    const size_t mark = unifier_.mark();
    const bool could_be =
        spine.head->form != Form::kConstructor && unifier_.unify(spine[i], induction.instance);
    unifier_.undo(mark);
    Value* measure = spine.head;
    for (size_t j = 0; could_be && j < spine.size(); ++j) {
      measure = evaluator_.applied(measure, j == i ? induction.about : spine[j], false);
    }
    if (could_be && !unifier_.has_unknowns(measure)) found.push_back(measure);
    find_measures(spine[i], induction, found);
  }
}

bool Search::fits(Value* term, Value* type) {
  bool fits = false;
  quietly([&] {
    fits = retype(term, type) != nullptr;
    return Code{};
  });
  return fits;
}

// The latest first.
std::vector<const Global*> Search::in_scope(Role role) {
  std::vector<const Global*> globals;
  for (const auto& [name, global] : site_.bench.scopes.names_in(site_.module)) {
    if (global->role == role && !global->faulty && !global->generated) globals.push_back(global);
  }
  std::ranges::sort(globals, std::greater(), &Global::order);
  return globals;
}

}  // namespace cedc::coerce
