// Proofs by induction. One that needs no fact from where it is used becomes a definition of its
// own, which the module keeps under its statement. Any other is written in place.
#include <algorithm>
#include <string>

#include "frontend/coerce/search.h"
#include "frontend/kernel/conversion.h"
#include "frontend/rules/lifting.h"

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
    const Known lemma = shared(induction, name, statement, derive);
    if (lemma.code != nullptr || !with_facts || facts_.empty()) return lemma;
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

// What holds under an `open` need not hold elsewhere, and a Type/f is known only through its μ.
bool Search::can_share(Value* statement) {
  return effort_ != Effort::kGlance && site_.bench.opacity_changes == 0 &&
         !mentions(evaluator_, statement,
                   [](const Variable* each) { return each->witness != nullptr; });
}

// The module's definition of the statement, for any values of the variables in it.
Known Search::shared(const Induction& induction, std::string_view name, Value* statement,
                     Step derive) {
  const Lifting lifting(site_.bench, {statement});
  const std::vector<Variable*>& variables = lifting.variables();
  std::vector<ast::Arg> arguments;
  for (Variable* variable : variables) {
    if (variable->classifier == nullptr || variable->witness != nullptr) return {};
    variable->erased = true;
    arguments.push_back(write_.argument(mode_of(*variable), write_.variable(variable)));
  }
  Value* closed = abstract(evaluator_, Tag::kPi, variables, statement);

  std::vector<Lemma>& lemmas = site_.module.lemmas[{induction.family.data, induction.target}];
  const auto same = [&](const Lemma& each) {
    return convertible(evaluator_, evaluator_.delay(each.statement), closed);
  };
  const auto position = static_cast<size_t>(std::ranges::find_if(lemmas, same) - lemmas.begin());
  const bool is_new = position == lemmas.size();
  if (is_new) lemmas.push_back({Reader(evaluator_, site_.module.arena).type(closed)});
  const bool doubted = effort_ == Effort::kThorough && lemmas[position].search != id_;
  if (lemmas[position].proof == nullptr && (is_new || doubted)) {
    lemmas[position].search = id_;
    const Setting facts(facts_, {});
    const Code proof = write_.lambdas(variables, attempt(derive));
    const Code type = proof != nullptr ? spell(closed) : nullptr;
    if (type != nullptr) {
      const Global* defined = site_.define({{site_.bench.names.intern(name)}, type, proof});
      lemmas[position].proof = defined;
    }
  }
  if (lemmas[position].proof == nullptr) return {};
  return {write_.apply(write_.global(lemmas[position].proof), arguments), statement};
}

}  // namespace cedc::coerce
