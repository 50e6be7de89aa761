// Conversions between declared datatypes. The lemma is proved by induction on the value, or else on
// a proof that some relation holds of it.
#include <algorithm>
#include <string>

#include "frontend/coerce/search.h"
#include "frontend/kernel/conversion.h"

namespace cedc::coerce {

using namespace core;

namespace {

bool same_shapes(const Datatype& one, const Datatype& other) {
  return std::ranges::equal(one.constructors, other.constructors, {}, &Global::shape,
                            &Global::shape);
}

}  // namespace

std::optional<Family> Search::family_of(Value* type) {
  Value* shape = evaluator_.whnf(type);
  if (head_of(shape)->form != Form::kGlobal) return std::nullopt;
  const Global* global = head_of(shape)->as<Head>()->global;
  if (global->role != Role::kDatatype || global->faulty) return std::nullopt;
  const Spine spine = spine_of(shape);
  const size_t count = global->datatype->parameter_count;
  if (spine.size() < count) return std::nullopt;
  return Family{global->datatype, spine,
                count < spine.size() ? spine.applications[count]->function : shape};
}

// The type or the kind that a family asks of its argument.
Value* Search::domain_of(const Applied& application) {
  return evaluator_.whnf(kind_of(evaluator_, application.function))->as<Closure>()->domain;
}

// A value of some Type/f is cast to its datatype first.
Code Search::as_whole(const Known& part, Value* goal) {
  const Spine type = spine_of(evaluator_.whnf(part.type));
  const auto* self = type.head->as<Variable>();
  for (const Context::Local& local : site_.bench.context.locals()) {
    if (local.variable->classifier == self->witness) witnesses_.emplace(self, local.variable);
  }
  if (!witnesses_.contains(self)) return nullptr;
  const Spine witness = spine_of(self->witness);
  const Datatype* data = witness.head->as<Head>()->global->datatype;
  Call call = call_of(data->conversion);
  for (const Applied* each : witness.applications) give(call, each->argument);
  give(call, witnesses_.at(self));
  for (const Applied* index : type.applications) give(call, index->argument);
  give(call, part.erasure);

  const auto finish = [&](Code code) { return adapt({code, call.type, part.erasure}, goal); };
  return attempt([&] { return complete(call, finish, &part); });
}

// Whether a lemma for this very conversion is being proved, and its hypothesis did not serve.
bool Search::is_circular(const Family& from, const Family& to) {
  return std::ranges::any_of(inductions_, [&](const Induction* each) {
    const std::optional<Family> about = family_of(each->about->classifier);
    return each->target == to.data && about &&
           convertible(evaluator_, about->at_parameters, from.at_parameters);
  });
}

Code Search::between_datatypes(const Known& source, const Family& from, const Family& to,
                               Value* goal) {
  if (!same_shapes(*from.data, *to.data)) {
    note(Obstacle::Kind::kShapes, source.type, goal);
    return nullptr;
  }
  if (is_circular(from, to)) return nullptr;
  const Setting failed_case(failed_case_, {});
  const Code code = attempt([&]() -> Code {
    align(from, to);
    if (unifier_.has_unknowns(from.at_parameters) || unifier_.has_unknowns(to.at_parameters))
      return nullptr;
    // A relation that was given says more about an index than a guess does.
    const bool has_indices = !to.indices().empty();
    Code result = has_indices ? by_relation(source, to, goal, false) : nullptr;
    if (result == nullptr)
      result = by_lemma(induction_on(from, source.erasure, to.data), source, to, goal);
    if (result == nullptr && !has_indices) result = by_relation(source, to, goal, false);
    if (result == nullptr && effort_ == Effort::kThorough && inductions_.empty() && !quiet_)
      result = by_relation(source, to, goal, true);
    if (result != nullptr) return result;
    // Of a value that is written out, each constructor can simply be looked at.
    Value* value = evaluator_.whnf(source.erasure);
    if (head_of(value)->form != Form::kConstructor) return nullptr;
    return quietly([&] { return construct(value, goal, true); });
  });
  if (code != nullptr) views_.emplace_back(source.erasure, snapshot(goal));
  if (code == nullptr) note(Obstacle::Kind::kIndex, source.type, goal);
  return code;
}

// Solves unknown parameters by the types of the fields in which they occur.
void Search::align(const Family& from, const Family& to) {
  if (!unifier_.has_unknowns(from.at_parameters) && !unifier_.has_unknowns(to.at_parameters))
    return;
  const auto fields = [&](const Family& family) {
    Variable* self = evaluator_.fresh(kWildcard, kind_of(evaluator_, family.at_parameters), true);
    std::vector<Value*> types;
    for (const Global* constructor : family.data->constructors) {
      for (const Variable* field : fields_of(constructor, family, self).first) {
        if (!field->erased) types.push_back(field->classifier);
      }
    }
    return types;
  };
  const std::vector<Value*> ones = fields(from);
  const std::vector<Value*> others = fields(to);
  for (size_t i = 0; i < std::min(ones.size(), others.size()); ++i) align(ones[i], others[i]);
  // A parameter that no field mentions is taken to be the one in the same position.
  for (size_t i = 0; i < std::min(from.data->parameter_count, to.data->parameter_count); ++i) {
    if (from.spine.applications[i]->on_type == to.spine.applications[i]->on_type) {
      unifier_.unify(from.spine[i], to.spine[i]);
    }
  }
}

void Search::align(Value* from, Value* to) {
  evaluator_.descend();
  if (unifier_.unify(from, to)) return;
  const std::optional<Family> one = family_of(from);
  const std::optional<Family> other = family_of(to);
  if (one && other) return align(*one, *other);
  const auto* left = evaluator_.whnf(from)->when<Closure>();
  const auto* right = evaluator_.whnf(to)->when<Closure>();
  if (left == nullptr || right == nullptr || left->erased || right->erased) return;
  Variable* variable = evaluator_.fresh(left);
  align(left->domain, right->domain);
  align(evaluator_.instantiate(left, variable), evaluator_.instantiate(right, variable));
}

// Tries each relation that a fact concludes with, or else each one in scope.
Code Search::by_relation(const Known& source, const Family& to, Value* goal, bool from_scope) {
  std::vector<Value*> types;
  for (const Fact& fact : from_scope ? std::span<Fact>() : facts_) {
    Call call{nullptr, fact.variable->classifier};
    while (fact.kind == Fact::Kind::kOther && take(call) != nullptr) continue;
    types.push_back(call.type);
  }
  for (const Global* global :
       from_scope ? in_scope(Role::kDatatype) : std::vector<const Global*>()) {
    Call call{nullptr, evaluator_.classifier(global)};
    Value* type = evaluator_.head(global);
    bool is_about_it = false;
    while (Variable* unknown = take(call)) {
      type = evaluator_.applied(type, unknown, unknown->on_type);
      const std::optional<Family> index = family_of(unknown->classifier);
      is_about_it |= index && index->data == family_of(source.type)->data;
    }
    if (is_about_it && global->datatype != to.data) types.push_back(type);
  }
  for (Value* type : types) {
    const std::optional<Family> relation = family_of(type);
    for (size_t i = 0; relation && i < relation->indices().size(); ++i) {
      if (const Code code = attempt([&] { return by_relation(*relation, i, source, to, goal); }))
        return code;
    }
  }
  return nullptr;
}

// The value is to be the index of the relation at `position`.
Code Search::by_relation(const Family& relation, size_t position, const Known& source,
                         const Family& to, Value* goal) {
  const Applied* index = relation.indices()[position];
  if (index->on_type || in_progress(relation.data, to.data)) return nullptr;
  const std::optional<Family> indexed = family_of(domain_of(*index));
  if (!indexed || !same_shapes(*indexed->data, *to.data) ||
      convertible(evaluator_, domain_of(*index), goal) ||
      !unifier_.unify(index->argument, source.erasure)) {
    return nullptr;
  }
  align(*indexed, *family_of(source.type));
  if (unifier_.has_unknowns(relation.at_parameters)) return nullptr;
  Induction induction = induction_on(relation, source.erasure, to.data);
  induction.about = induction.binders[position];
  return by_lemma(induction, source, to, goal);
}

Code Search::by_lemma(const Induction& induction, const Known& source, const Family& to,
                      Value* goal) {
  return each_target(induction, to, true, [&](const Target& target) {
    Value* claim = abstract(evaluator_, Tag::kPi, target.any, image_type(target, induction.about));
    if (const Known cast = cast_for(induction, target, claim); cast.code != nullptr) {
      return by_identity(cast, source.erasure, &source, goal);
    }
    const Known lemma = by_induction(induction, claim, true);
    return lemma.code != nullptr ? by_image(lemma, source.erasure, &source, goal) : nullptr;
  });
}

// The lemma as a function that erases to `λ x. x`, so that each use is a plain application.
Known Search::cast_for(const Induction& induction, const Target& target, Value* claim) {
  if (!target.some.empty()) return {};
  std::vector<Variable*> binders = induction.binders;
  binders.insert(binders.end(), target.any.begin(), target.any.end());
  const auto as_cast = [&](FunctionRef<void()> work) {
    const Setting value_is_erased(induction.binders.back()->erased, true);
    const Setting subject_is_not(induction.about->erased, false);
    work();
  };
  Value* statement = nullptr;
  as_cast([&] { statement = abstract(evaluator_, Tag::kPi, binders, target.type); });
  if (!can_share(statement)) return {};
  const std::string name = std::string(family_of(induction.about->classifier)->data->type->text) +
                           "-to-" + std::string(induction.target->type->text);
  return shared(name, statement, [&]() -> Code {
    const Known lemma = by_induction(induction, claim, false);
    if (lemma.code == nullptr) return nullptr;
    const Known source = known(induction.about);
    Code code = under(binders, [&] {
      return closing(induction.about, target.type,
                     [&] { return by_image(lemma, induction.about, &source, target.type); });
    });
    as_cast([&] { code = write_.lambdas(binders, code); });
    return code;
  });
}

}  // namespace cedc::coerce
