// Keeps the most telling reason for a failure. Something that could not be proved becomes a lemma
// that can stand at the top of the module, and that is about plain data where it can be.
#include <algorithm>

#include "frontend/coerce/search.h"
#include "frontend/kernel/conversion.h"
#include "frontend/rules/lifting.h"

namespace cedc::coerce {

using namespace core;
using Kind = Obstacle::Kind;

namespace {

Value* implication(Evaluator& evaluator, Value* hypothesis, Value* conclusion) {
  Variable* proof = evaluator.fresh(kWildcard, hypothesis);
  return abstract(evaluator, Tag::kPi, {&proof, 1}, conclusion);
}

}  // namespace

bool Search::is_worth_noting(Kind kind) const {
  return effort_ == Effort::kThorough && !quiet_ && kind > obstacle_.kind;
}

// With the unknowns that are solved now, which will be undone.
Value* Search::snapshot(Value* value) {
  if (effort_ != Effort::kThorough) return value;
  Reader reader(evaluator_, evaluator_.arena());
  reader.drop_notes();
  return evaluator_.delay(reader.term(value));
}

void Search::note(Kind kind, Value* from, Value* to) {
  const auto is_part = [&](Value* type) {
    const auto* head = head_of(evaluator_.whnf(type))->when<Variable>();
    return head != nullptr && head->witness != nullptr && !inductions_.empty();
  };
  if (!is_worth_noting(kind) || is_part(from) || is_part(to)) return;
  obstacle_ = {kind, snapshot(from), snapshot(to), constructor_};
  if (kind == Kind::kIndex) {
    obstacle_.constructor = failed_case_.constructor;
    obstacle_.claim = failed_case_.claim;
  }
}

// An equation between different constructors, or between a value and one of its own fields.
bool Search::is_absurd(Value* claim) {
  const auto* sides = evaluator_.whnf(claim)->when<Sides>();
  const auto holds = [&](Value* whole, Value* part) {
    const Spine spine = spine_of(evaluator_.whnf(whole));
    return spine.head->form == Form::kConstructor &&
           std::ranges::any_of(spine.applications, [&](const Applied* field) {
             return convertible(evaluator_, field->argument, part);
           });
  };
  return sides != nullptr && (separable(evaluator_, sides->left, sides->right) ||
                              holds(sides->left, sides->right) || holds(sides->right, sides->left));
}

void Search::note_unproved(Value* claim) {
  if (!is_worth_noting(Kind::kLemma)) return;
  if (!inductions_.empty() || unifier_.has_unknowns(claim) || is_absurd(claim)) {
    if (failed_case_.claim == nullptr)
      failed_case_ = {.constructor = constructor_, .claim = snapshot(claim)};
    return;
  }
  const Lifting lifting(site_.bench, {claim});
  claim = snapshot(claim);
  Value* statement = with_hypotheses(claim);
  Value* lemma = quantified(on_plain_data(claim, statement));
  // A part has a type that means nothing outside its μ.
  if (lemma != nullptr) obstacle_ = {.kind = Kind::kLemma, .claim = lemma};
}

Value* Search::substitute(Value* type, Variable* variable, Value* replacement) {
  return snapshot(
      evaluator_.apply(abstract(evaluator_, Tag::kTypeLambda, {&variable, 1}, type), replacement));
}

// The claim may rest on what the goal assumes.
Value* Search::with_hypotheses(Value* claim) {
  const std::vector<Variable*> variables = Lifting(site_.bench, {claim}).variables();
  const auto is_about = [&](const Variable* each) {
    return !each->on_type && std::ranges::count(variables, each) != 0;
  };
  Value* statement = claim;
  for (size_t i = facts_.size(); i-- != 0;) {
    const Variable* fact = facts_[i].variable;
    if (fact->order > id_ && !is_about(fact) &&
        (fact->erased || facts_[i].kind == Fact::Kind::kEquation) &&
        mentions(evaluator_, fact->classifier, is_about)) {
      statement = implication(evaluator_, fact->classifier, statement);
    }
  }
  return statement;
}

// A variable whose indices were forgotten is given its plain type, and what they said is assumed.
Value* Search::on_plain_data(Value* claim, Value* statement) {
  Value* plain = statement;
  std::vector<std::pair<Variable*, Value*>> changed;
  for (const auto& [value, type] : std::vector(views_)) {
    auto* variable = evaluator_.reduce(value)->when<Variable>();
    if (variable == nullptr || !mentions(evaluator_, claim, variable) ||
        !family_of(variable->classifier) || !family_of(type) ||
        !family_of(type)->indices().empty() ||
        std::ranges::count(changed, variable, &std::pair<Variable*, Value*>::first) != 0) {
      continue;
    }
    changed.emplace_back(variable, type);
  }
  std::vector<std::pair<Variable*, Value*>> computed;
  for (size_t i = changed.size(); i-- != 0 && plain != nullptr;) {
    plain = index_facts(changed[i].first, changed[i].second, claim, plain, computed);
  }
  if (plain == nullptr) return statement;
  for (const auto& [index, measure] : computed) plain = substitute(plain, index, measure);
  for (const auto& [variable, type] : changed) {
    plain = substitute(plain, variable, evaluator_.fresh(variable->name, type));
  }
  const std::vector<Variable*> left = Lifting(site_.bench, {plain}).variables();
  const auto remains = [&](const auto& each) { return std::ranges::count(left, each.first) != 0; };
  return std::ranges::any_of(computed, remains) || std::ranges::any_of(changed, remains) ? statement
                                                                                         : plain;
}

// Says in the words of the claim, which is a relation or an equation about a measure, what the
// indices of a variable are. An index that is a variable is added to `computed` instead. Null if
// the claim has no such words.
Value* Search::index_facts(Variable* variable, Value* plain_type, Value* claim, Value* statement,
                           std::vector<std::pair<Variable*, Value*>>& computed) {
  const Family family = *family_of(variable->classifier);
  if (family.indices().empty()) return statement;
  if (const std::optional<Family> relation = family_of(claim)) {
    for (size_t position = 0; position < relation->indices().size(); ++position) {
      Call call{nullptr, kind_of(evaluator_, relation->at_parameters)};
      Value* related = relation->at_parameters;
      while (Variable* index = take(call))
        related = evaluator_.applied(related, index, index->on_type);
      if (call.arguments[position]->on_type ||
          !unifier_.unify(call.arguments[position]->classifier, plain_type))
        continue;
      call.arguments[position]->definition = variable;
      if (quietly([&] { return prove(related); }) != nullptr)
        return implication(evaluator_, related, statement);
    }
    return nullptr;
  }
  const auto* sides = evaluator_.whnf(claim)->when<Sides>();
  auto* measured = sides != nullptr ? evaluator_.reduce(sides->left)->when<Applied>() : nullptr;
  if (measured == nullptr || family.indices().size() != 1 || family.indices()[0]->on_type)
    return nullptr;
  Value* measure = evaluator_.applied(measured->function, variable, false);
  Value* index = evaluator_.reduce(family.indices()[0]->argument);
  if (equal(measure, index) == nullptr) return nullptr;
  const auto is_index = [&](const auto& each) { return each.first == index; };
  if (index->form != Form::kVariable || std::ranges::any_of(computed, is_index)) {
    return implication(evaluator_, evaluator_.equation(measure, index), statement);
  }
  computed.emplace_back(index->as<Variable>(), measure);
  return statement;
}

// For all its variables but the module's parameters. Null if one is a Type/f.
Value* Search::quantified(Value* statement) {
  std::vector<Variable*> variables = Lifting(site_.bench, {statement}).variables();
  if (std::ranges::any_of(variables, &Variable::witness)) return nullptr;
  std::erase_if(variables, [&](const Variable* each) {
    return std::ranges::count(parameters(), each, &Context::Local::variable) != 0;
  });
  return abstract(evaluator_, Tag::kPi, variables, statement);
}

}  // namespace cedc::coerce
