// What is derived once. A statement that can be proved with no fact from where it is used becomes a
// definition of its own, which the module keeps under that statement.
#include <algorithm>

#include "frontend/coerce/search.h"
#include "frontend/inference/rewriting.h"
#include "frontend/kernel/conversion.h"
#include "frontend/kernel/parts.h"
#include "frontend/rules/lifting.h"

namespace cedc::coerce {

using namespace core;

namespace {

// The names of variables do not count.
uint64_t hash_of(const Term& term) {
  auto hash = static_cast<uint64_t>(term.tag);
  if (term.tag == Tag::kVar) hash += static_cast<uint64_t>(term.as<Var>().index) << 8;
  if (Ref::carries(term.tag)) hash += term.as<Ref>().global->order << 8;
  for_each_part(term,
                [&](const Term& part, size_t) { hash = (hash ^ hash_of(part)) * 0x100000001b3; });
  return hash;
}

}  // namespace

// What holds under an `open` need not hold elsewhere, and a Type/f is known only through its μ.
bool Search::can_share(Value* statement) {
  const auto is_part = [](const Variable* each) { return each->witness != nullptr; };
  return effort_ != Effort::kGlance && site_.bench.opacity_changes == 0 &&
         !mentions(evaluator_, statement, is_part);
}

// The module's entry for a closed statement, which is made if there is none.
Lemma& Search::entry_for(Value* statement) {
  const auto read_into = [&](Arena& arena) {
    Reader reader(evaluator_, arena);
    reader.drop_notes();
    return reader.type(statement);
  };
  const uint64_t hash = hash_of(*read_into(evaluator_.arena()));
  for (auto [entry, last] = site_.module.lemmas.equal_range(hash); entry != last; ++entry) {
    if (convertible(evaluator_, evaluator_.delay(entry->second.statement), statement))
      return entry->second;
  }
  return site_.module.lemmas.emplace(hash, Lemma{read_into(site_.module.arena)})->second;
}

// A proof of the statement for any values of the variables in it. It has no code if there is none.
Known Search::shared(std::string_view name, Value* statement, Step derive, Spelling how) {
  const Lifting lifting(site_.bench, {statement});
  const std::vector<Variable*>& variables = lifting.variables();
  std::vector<ast::Arg> arguments;
  for (Variable* variable : variables) {
    if (variable->classifier == nullptr || variable->witness != nullptr) return {};
    variable->erased = true;
    arguments.push_back(write_.argument(mode_of(*variable), write_.variable(variable)));
  }
  Value* closed = abstract(evaluator_, Tag::kPi, variables, statement);

  Lemma& lemma = entry_for(closed);
  const bool worth_a_try =
      lemma.search == 0 || (effort_ == Effort::kThorough && lemma.search != id_);
  if (lemma.proof == nullptr && worth_a_try) {
    lemma.search = id_;
    const Setting facts(facts_, {});
    const Setting sharing(is_sharing_, true);
    const Code proof = write_.lambdas(variables, attempt(derive));
    const Code type = proof != nullptr ? spell(closed, how) : nullptr;
    if (type != nullptr)
      lemma.proof = site_.define({{site_.bench.names.intern(name)}, type, proof});
  }
  if (lemma.proof == nullptr) return {};
  return {write_.apply(write_.global(lemma.proof), arguments), statement};
}

// Converts a function by a lemma about every function of its type that meets the premises:
// Π f : S. P[f] ➾ … T[f]
Code Search::by_shared_conversion(Variable* subject, Telescope premises, Value* goal) {
  NameTable& names = site_.bench.names;
  Variable* function = evaluator_.fresh(names.intern("f"), subject->classifier);
  const auto about_it = [&](Value* type) {
    return generalize(evaluator_, type, subject, function, Release::k1_1, false);
  };
  std::vector<Variable*> binders{function};
  std::vector<ast::Arg> arguments{
      write_.argument(ast::ArgMode::kRelevant, write_.variable(subject))};
  for (Variable* premise : premises) {
    binders.push_back(evaluator_.fresh(premise->name, about_it(premise->classifier)));
    binders.back()->erased = true;
    arguments.push_back(write_.argument(ast::ArgMode::kErased, write_.variable(premise)));
  }
  Value* result = about_it(goal);
  Value* statement = abstract(evaluator_, Tag::kPi, binders, result);
  if (!can_share(statement) || unifier_.has_unknowns(statement)) return nullptr;
  const auto derive = [&] {
    const Code typed =
        under(std::span(binders).subspan(1), [&] { return adapt(known(function), result); });
    return write_.lambdas(binders, write_.phi(write_.beta(), typed, write_.variable(function)));
  };
  return write_.apply(shared("reuse", statement, derive, Spelling::kTyped).code, arguments);
}

}  // namespace cedc::coerce
