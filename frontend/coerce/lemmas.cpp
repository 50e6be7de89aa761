// Proofs by induction. One that needs no fact from where it is used is shared, and any other is
// written in place.
#include <algorithm>
#include <string>

#include "frontend/coerce/search.h"
#include "frontend/kernel/conversion.h"

namespace cedc::coerce {

using namespace core;

// Its indices, which are erased, and then a value.
std::vector<Variable*> Search::binders_of(Value* family) {
  std::vector<Variable*> binders;
  for (Value* kind = evaluator_.whnf(kind_of(evaluator_, family)); kind->form == Form::kPi;) {
    Variable* index = binders.emplace_back(evaluator_.fresh(kind->as<Closure>()));
    if (index->name == kWildcard)
      index->name = site_.bench.names.intern(index->on_type ? "I" : "i");
    index->erased = true;
    family = evaluator_.applied(family, index, index->on_type);
    kind = evaluator_.whnf(evaluator_.instantiate(kind->as<Closure>(), index));
  }
  binders.push_back(evaluator_.fresh(site_.bench.names.intern("x"), family));
  return binders;
}

Induction Search::induction_on(const Family& family, Value* instance, const Datatype* target) {
  const std::vector<Variable*> binders = binders_of(family.at_parameters);
  return {family, binders, binders.back(), instance, target};
}

bool Search::in_progress(const Datatype* from, const Datatype* to) const {
  return std::ranges::any_of(inductions_, [&](const Induction* each) {
    return each->family.data == from && each->target == to;
  });
}

// ∀ i…. Π x : D i…. claim. It has no code if it cannot be proved.
Known Search::by_induction(const Induction& induction, Value* claim, bool with_facts) {
  Value* statement = abstract(evaluator_, Tag::kPi, induction.binders, claim);
  const auto derive = [&] {
    return write_.lambdas(induction.binders, recursion(induction, claim));
  };
  if (can_share(statement)) {
    const std::string name =
        std::string(induction.family.data->type->text) +
        (induction.target == nullptr ? "-index"
                                     : "-is-" + std::string(induction.target->type->text));
    const Known lemma = shared(name, statement, derive);
    if (lemma.code != nullptr || !with_facts || !has_general_facts()) return lemma;
  }
  const Code proof = attempt(derive);
  return {proof != nullptr ? write_.chi(spell(statement), proof) : nullptr, statement};
}

Code Search::recursion(const Induction& induction, Value* claim) {
  const Family& family = induction.family;
  NameTable& names = site_.bench.names;
  Variable* go = evaluator_.fresh(names.intern("go"));
  Variable* part =
      evaluator_.fresh(names.intern("Type/go"), kind_of(evaluator_, family.at_parameters), true);
  Value* witness = evaluator_.head(family.data->witness_type);
  for (const Applied* parameter :
       std::span(family.spine.applications).first(family.data->parameter_count)) {
    witness = evaluator_.applied(witness, parameter->argument, parameter->on_type);
  }
  part->witness = evaluator_.applied(witness, part, true);
  witnesses_[part] = evaluator_.fresh(names.intern("isType/go"), part->witness);
  write_.name_after(part, "Type/", go);
  write_.name_after(witnesses_[part], "isType/", go);

  Value* motive = abstract(evaluator_, Tag::kTypeLambda, induction.binders, claim);
  const std::vector<Variable*> smaller = binders_of(part);
  Value* hypothesis = motive;
  for (Variable* each : smaller) hypothesis = evaluator_.apply(hypothesis, each, each->on_type);
  go->classifier = abstract(evaluator_, Tag::kPi, smaller, hypothesis);

  const Setting depth(proof_depth_, 0);
  inductions_.push_back(&induction);
  const Code code = under({&go, 1}, [&]() -> Code {
    std::vector<ast::Case> cases;
    for (const Global* constructor : family.data->constructors) {
      if (cases.emplace_back(case_for(constructor, family, part, motive)).body == nullptr)
        return nullptr;
    }
    const Code written = spell(motive);
    if (written == nullptr) return nullptr;
    return write_.match(write_.name(go), write_.variable(induction.binders.back()), written, cases);
  });
  inductions_.pop_back();
  return code;
}

// A variable for each field, and the type that they then construct.
std::pair<std::vector<Variable*>, Value*> Search::fields_of(const Global* constructor,
                                                            const Family& family, Value* self) {
  std::vector<Variable*> fields;
  const Env* env = evaluator_.signature_env(constructor, family.spine, self);
  const Term* rest = constructor->signature;
  for (; rest->tag == Tag::kPi; rest = rest->as<Binder>().body) {
    fields.push_back(evaluator_.fresh(evaluator_.weak(evaluator_.delay(rest, env))->as<Closure>()));
    env = evaluator_.push(env, fields.back());
  }
  return {fields, evaluator_.weak(evaluator_.delay(rest, env))};
}

ast::Case Search::case_for(const Global* constructor, const Family& family, Variable* part,
                           Value* motive) {
  const auto [fields, result] = fields_of(constructor, family, part);
  Value* constructed = evaluator_.head(constructor);
  for (Variable* field : fields) {
    if (!field->erased) constructed = evaluator_.applied(constructed, field, false);
  }
  for (const Applied* index : spine_of(result).applications) {
    motive = evaluator_.apply(motive, index->argument, index->on_type);
  }
  Value* claim = evaluator_.apply(motive, constructed);
  const Setting current(constructor_, constructor);
  const Code body = under(fields, [&] { return prove(claim); });
  return write_.branch(constructor, fields, body);
}

// A value of a datatype says something about one case at most, which is no help to an induction.
bool Search::has_general_facts() {
  return std::ranges::any_of(facts_, [&](const Fact& fact) {
    Value* type = evaluator_.whnf(fact.variable->classifier);
    return fact.kind != Fact::Kind::kOther || (type->form != Form::kVariable && !family_of(type));
  });
}

}  // namespace cedc::coerce
