// Arguments and casts that the checker supplies. Each is tried only where standard Cedille would
// fail, so none can change a definition that it accepts.
#include <algorithm>

#include "frontend/extensions/extensions.h"
#include "frontend/inference/matching.h"
#include "frontend/kernel/conversion.h"
#include "frontend/syntax/walk.h"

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

Extensions::Typed Extensions::for_inference(Span span, Typed argument, Value* domain) {
  if (bench_.standard || part_type_at(evaluator_.weak(argument.type)) == nullptr) return argument;
  if (datatype_at(spine_of(evaluator_.whnf(domain))) == nullptr) {
    checker_.parts_mattered_ = true;
    if (!checker_.reading_.whole_parts) return argument;
  }
  return as_whole(span, argument).value_or(argument);
}

// Null if it is no name of a term. Nothing is reported or recorded.
Value* Extensions::type_of_name(const Expr& expr) {
  if (expr.tag != ast::Tag::kVar) return nullptr;
  const NameId name = expr.as<ast::Var>().name;
  if (const Context::Local* local = checker_.context_.find(name)) {
    return local->variable->on_type ? nullptr : local->variable->classifier;
  }
  const Binding binding = bench_.scopes.find(checker_.module_, name);
  if (binding.global == nullptr || !binding.global->is_term() || binding.global->faulty)
    return nullptr;
  return checker_.erased([&] { return checker_.instantiate(binding, expr.span, false); }).type;
}

// Only names are looked at, since anything else would have to be checked twice.
void Extensions::look_ahead(const Closure& pi, std::span<const ast::Arg> args) {
  const auto is_general = [&](Value* type) {
    type = evaluator_.whnf(type);
    return type->form == Form::kPi && type->on_type;
  };
  if (bench_.standard || args.size() == 1) return;
  if (const Expr& first = *args.front().value; !ast::is_literal(first)) {
    Value* type = datatype_at(spine_of(evaluator_.whnf(pi.domain))) ? type_of_name(first) : nullptr;
    if (type == nullptr || !is_general(type)) return;
  }
  const uint64_t start = evaluator_.fresh(kWildcard)->order;
  const auto is_own = [start](const Variable* variable) { return variable->order > start; };
  const Closure* binder = &pi;
  for (const ast::Arg& arg : args.subspan(1)) {
    if (unsolved_in(evaluator_, pi.domain) == nullptr) return;
    binder =
        evaluator_.whnf(evaluator_.instantiate(binder, evaluator_.fresh(binder)))->when<Closure>();
    if (binder == nullptr || binder->form != Form::kPi || binder->on_type) return;
    Value* type = type_of_name(*arg.value);
    const bool tells = type != nullptr && !is_general(type) && !part_type_at(evaluator_.weak(type));
    if (tells && !mentions(evaluator_, binder->domain, is_own))
      infer_from_argument(evaluator_, binder->domain, type);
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
