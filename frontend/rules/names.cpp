// Binding and looking up names, and giving a definition the arguments of its module.
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;
using ast::Sort;

namespace {

Sort sort_of(const Global& global) {
  if (global.is_term()) return Sort::kTerm;
  return global.role == Role::kKind ? Sort::kKind : Sort::kType;
}

// A constructor is its shape alone, so it drops the unerased parameters of its datatype.
const Term* constructor_term(const Builder& build, const Global& global, Span span, bool typed) {
  const Term* term =
      build.node<Ref>({.tag = Tag::kConstructor, .typed = typed, .span = span}, &global);
  const Term* type = global.classifier;
  for (uint32_t i = 0; i < global.datatype->parameter_count; ++i) {
    if (!type->erased) {
      term = build.node<Binder>({.tag = Tag::kLambda, .erased = true, .span = span}, kWildcard,
                                nullptr, term);
    }
    type = type->as<Binder>().body;
  }
  return term;
}

}  // namespace

Checker::Checker(Workbench& bench, Module& module, Release release, Diagnostics& diagnostics,
                 std::vector<Occurrence>* occurrences)
    : bench_(bench),
      evaluator_(bench.evaluator),
      context_(bench.context),
      module_(module),
      build_(bench.evaluator.arena()),
      faults_(bench, module, diagnostics),
      occurrences_(occurrences),
      release_(release) {
  context_.clear();
}

Variable* Checker::declare(const ast::Name& name, Value* classifier, bool is_type, bool is_erased) {
  Variable* variable = evaluator_.fresh(name.id, classifier, is_type);
  variable->erased = is_erased;
  push(variable, name);
  return variable;
}

void Checker::push(Variable* variable, const ast::Name& name) {
  context_.push(variable, name.id, name.span);
  if (occurrences_ != nullptr && name.span.valid()) {
    occurrences_->push_back(
        {name.span, name.span, nullptr, variable->on_type, faults_.describe(*variable)});
  }
}

void Checker::require_erased(const Variable* variable, Span binder) {
  if (variable->uses != 0) faults_.erased_use(context_.first_use(variable), *variable, binder);
}

const Context::Local* Checker::local(NameId name, Span span) {
  const Context::Local* found = context_.find(name);
  if (found != nullptr && occurrences_ != nullptr) {
    occurrences_->push_back({span, found->span, nullptr, found->variable->on_type});
  }
  return found;
}

Binding Checker::global(NameId name, Span span, Sort sort) {
  Binding binding = bench_.scopes.find(module_, name);
  if (binding.global == nullptr && in_equation_)
    binding = bench_.scopes.find_by_module(module_, name);
  if (binding.global == nullptr) faults_.unbound(span, name, sort);
  if (binding.rival != nullptr) faults_.ambiguous(span, name, *binding.global, *binding.rival);
  if (occurrences_ != nullptr)
    occurrences_->push_back({span, binding.global->span, binding.global});
  if (binding.global->classifier == nullptr) throw Rejected{};  // It has had its own report.
  return binding;
}

// x : T ∈ Γ  ⊢  x ⇒ T
Checker::Typed Checker::reference(NameId name, Span span, Sort sort, bool typed) {
  const Context::Local* found = local(name, span);
  const Binding binding = found == nullptr ? global(name, span, sort) : Binding{};
  const Sort actual = found == nullptr           ? sort_of(*binding.global)
                      : found->variable->on_type ? Sort::kType
                                                 : Sort::kTerm;
  if (actual == Sort::kType && sort == Sort::kTerm && in_equation_ && release() == Release::k1_1) {
    return {build_.global(bench_.inert_constant(name)), nullptr};
  }
  if (actual != sort) faults_.wrong_sort(span, name, actual, sort);
  if (found == nullptr) return instantiate(binding, span, typed);
  if (sort == Sort::kTerm) context_.use(found->variable, span);
  return {build_.var(context_.index_of(*found)), found->variable->classifier};
}

Checker::Typed Checker::instantiate(const Binding& binding, Span span, bool typed) {
  const Global& global = *binding.global;
  const Term* term =
      global.role == Role::kConstructor
          ? constructor_term(build_, global, span, typed)
          : build_.node<Ref>({.tag = Tag::kGlobal, .typed = typed, .span = span}, &global);
  if (binding.instance.empty()) return {term, evaluator_.classifier(&global)};

  const Term* type = global.classifier;
  const Env* env = nullptr;
  for (const Term* given : binding.instance) {
    // A bare name that ends up in code keeps its mark of having been checked.
    Value* argument = typed && given->tag == Tag::kGlobal && global.is_term() && !type->erased
                          ? evaluator_.suspend(given, nullptr)
                          : evaluator_.delay(given, module_env_);
    if (!global.is_term()) {
      term = build_.app(term, build_.embed(argument), type->on_type);
    } else if (!type->erased) {
      for (Variable* parameter : parameters_) {
        if (parameter->erased && !parameter->on_type && mentions(evaluator_, argument, parameter)) {
          context_.use(parameter, span);
        }
      }
      term = apply_term(term, build_.embed(argument), span);
    }
    env = evaluator_.push(env, argument);
    type = type->as<Binder>().body;
  }
  return {term, evaluator_.delay(type, env)};
}

const Term* Checker::apply_term(const Term* function, const Term* argument, Span span) {
  // The body of such a λ is closed, so it needs no shifting.
  if (function->tag == Tag::kLambda && function->erased) return function->as<Binder>().body;
  return build_.app(function, argument, false, span);
}

NameId Checker::derived_name(std::string_view prefix, NameId name) {
  return bench_.names.intern(std::string(prefix).append(bench_.names.text(name)));
}

}  // namespace cedc
