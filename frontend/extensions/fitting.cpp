// What is tried on a term before it is reported to have the wrong type. So none of it can change a
// definition that standard Cedille accepts.
#include <algorithm>

#include "frontend/extensions/extensions.h"
#include "frontend/inference/matching.h"
#include "frontend/kernel/conversion.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

// t ⇒ ∀ X : K. T    T[U] ≡ S  ⊢  t ·U ⇐ S      for the fewest type arguments that do it
std::optional<Extensions::Typed> Extensions::fitted(Span span, Typed found, Value* expected) {
  if (bench_.standard || found.term == nullptr) return std::nullopt;
  if (const std::optional<Typed> whole = as_whole(span, found)) return whole;
  for (size_t count = 1;; ++count) {
    std::vector<Variable*> unknown;
    Value* type = found.type;
    while (unknown.size() < count) {
      evaluator_.descend();
      const auto* all = evaluator_.whnf(type)->when<Closure>();
      if (all == nullptr || all->form != Form::kPi || !all->on_type) return std::nullopt;
      type = evaluator_.instantiate(all, unknown.emplace_back(placeholder(evaluator_, *all)));
    }
    infer_from_argument(evaluator_, type, expected);
    if (!all_solved(unknown) || unsolved_in(evaluator_, type) != nullptr) continue;
    proposal_.at(span);
    std::vector<ast::Arg> args;
    args.reserve(count);
    for (Variable* solved : unknown) {
      args.push_back(proposal_.argument(ArgMode::kType, proposal_.known(solved->definition)));
    }
    return check(proposal_.apply(checked(found), args), nullptr);
  }
}

// t ⇒ Type/f i  ⊢  to/D p ·Type/f -isType/f -i t ⇒ D p i
std::optional<Extensions::Typed> Extensions::as_whole(Span span, Typed part) {
  if (bench_.standard) return std::nullopt;
  Value* type = evaluator_.whnf(part.type);
  Variable* family = part_type_at(type);
  if (family == nullptr) return std::nullopt;
  const auto& locals = checker_.context_.locals();
  const auto witness = std::find_if(locals.rbegin(), locals.rend(), [&](const auto& local) {
    return local.variable->classifier == family->witness;
  });
  if (witness == locals.rend()) return std::nullopt;

  proposal_.at(span);
  std::vector<ast::Arg> args = {
      proposal_.argument(ArgMode::kType, proposal_.variable(family)),
      proposal_.argument(ArgMode::kErased, proposal_.variable(witness->variable))};
  for (const Applied* index : spine_of(type).applications) {
    Value* kind = evaluator_.whnf(kind_of(evaluator_, index->function));
    args.push_back(from_type(index->argument, kind->as<Closure>()->domain,
                             index->on_type ? ArgMode::kType : ArgMode::kErased));
  }
  args.push_back(proposal_.argument(ArgMode::kRelevant, checked(part)));
  const Spine parameters = spine_of(family->witness);
  const Datatype& data = *parameters.head->as<Head>()->global->datatype;
  return check(proposal_.apply(at_parameters(*data.conversion, data, parameters), args), nullptr);
}

}  // namespace cedc
