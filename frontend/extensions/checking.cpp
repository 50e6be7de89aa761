// Hands a proposal to the rules, and proposes the arguments that a type already holds.
#include "frontend/extensions/extensions.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

Extensions::Typed Extensions::check(const Expr* code, Value* expected) {
  // A numeral has its type even inside a guide.
  const bool in_guide = std::exchange(checker_.in_guide_, false);
  const Typed result = checker_.term(*code, expected);
  checker_.in_guide_ = in_guide;
  proposal_.at(code->span);
  return result;
}

const ast::Expr* Extensions::checked(Typed term) {
  return proposal_.supplied([term] { return term; });
}

ast::Arg Extensions::from_type(Value* value, Value* classifier, ArgMode mode) {
  if (mode == ArgMode::kType) return proposal_.argument(mode, proposal_.known(value));
  // Where erasure removes it, its variables need indices only in an expansion.
  const auto supply = [&checker = checker_, value, classifier, mode]() -> Typed {
    if (mode == ArgMode::kErased && !checker.notes_.enabled()) {
      return {checker.build_.embed(value), classifier};
    }
    Reader reader(checker.evaluator_, checker.evaluator_.arena());
    for (const Context::Local& local : checker.context_.locals()) reader.bind(local.variable);
    return {reader.term(value), classifier};
  };
  return proposal_.argument(mode, proposal_.supplied(supply));
}

const ast::Expr* Extensions::at_parameters(const Global& term, const Datatype& data,
                                           const Spine& spine) {
  std::vector<ast::Arg> args;
  const Term* binder = term.classifier;
  const Env* env = nullptr;
  for (size_t i = 0; i < data.parameter_count; ++i, binder = binder->as<Binder>().body) {
    Value* domain = evaluator_.delay(binder->as<Binder>().domain, env);
    args.push_back(from_type(spine[i], domain, Faults::mode_of(*binder)));
    env = evaluator_.push(env, spine[i]);
  }
  return proposal_.apply(proposal_.global(&term), args);
}

}  // namespace cedc
