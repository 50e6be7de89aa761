// Writes a type as syntax. Its terms are only erasures, so each has to be given its type again.
#include "frontend/coerce/search.h"
#include "frontend/kernel/conversion.h"

namespace cedc::coerce {

using namespace core;
using ast::ArgMode;

Code Search::erasure(Value* term) {
  return unifier_.has_unknowns(term) ? nullptr : write_.erasure(term);
}

Code Search::spell(Value* type, Spelling how) {
  evaluator_.descend();
  type = evaluator_.reduce(type);
  switch (type->form) {
    case Form::kPi: return spell_binder(*type->as<Closure>(), ast::Tag::kPi, how);
    case Form::kIota: return spell_binder(*type->as<Closure>(), ast::Tag::kIota, how);
    case Form::kTypeLambda: return spell_binder(*type->as<Closure>(), ast::Tag::kTypeLambda, how);
    case Form::kEquation:
      return write_.equation(erasure(type->as<Sides>()->left), erasure(type->as<Sides>()->right));
    default: break;
  }
  if (unifier_.has_unknowns(type) || head_of(type)->form == Form::kHole) return nullptr;
  const Code code = spell_application(type, how);
  return code == nullptr && how == Spelling::kTypedIfPossible ? write_.known(type) : code;
}

Code Search::spell_kind(Value* kind, Spelling how) {
  kind = evaluator_.whnf(kind);
  if (kind->form == Form::kPi) return spell_binder(*kind->as<Closure>(), ast::Tag::kKindPi, how);
  return kind->form == Form::kStar ? write_.star() : nullptr;
}

Code Search::spell_binder(const Closure& binder, ast::Tag tag, Spelling how) {
  const Code domain = binder.on_type ? spell_kind(binder.domain, how) : spell(binder.domain, how);
  Variable* variable = evaluator_.fresh(&binder);
  Value* inside = evaluator_.instantiate(&binder, variable);
  const Code body = under({&variable, 1}, [&] {
    return tag == ast::Tag::kKindPi ? spell_kind(inside, how) : spell(inside, how);
  });
  return write_.binder(tag, binder.erased, write_.name(variable), domain, body);
}

Code Search::spell_application(Value* type, Spelling how) {
  const Spine spine = spine_of(type);
  std::vector<ast::Arg> arguments;
  for (const Applied* each : spine.applications) {
    Value* kind = evaluator_.whnf(kind_of(evaluator_, each->function));
    if (kind->form != Form::kPi) return nullptr;
    const auto typed = [&] { return retype(each->argument, kind->as<Closure>()->domain); };
    const Code code = each->on_type             ? spell(each->argument, how)
                      : how == Spelling::kGuide ? erasure(each->argument)
                                                : quietly([&] { return under({}, typed); });
    if (code == nullptr) return nullptr;
    arguments.push_back(write_.argument(each->on_type ? ArgMode::kType : ArgMode::kRelevant, code));
  }
  auto* variable = spine.head->when<Variable>();
  return write_.apply(variable != nullptr ? write_.variable(variable)
                                          : write_.global(spine.head->as<Head>()->global),
                      arguments);
}

}  // namespace cedc::coerce
