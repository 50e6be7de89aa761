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

// Those after the module's own parameters are abstracted from the name again.
void mark(std::vector<bool>& used, uint32_t own, Uses uses) {
  for (const uint32_t position : uses) {
    if (position < own) used[position] = true;
  }
}

// The constructor after it has dropped one more parameter, or null if it is no such constructor.
const Term* after_dropping(const Builder& build, const Term* term) {
  // The body of such a λ is closed, so it needs no shifting.
  if (term->tag == Tag::kLambda && term->erased) return term->as<Binder>().body;
  if (term->tag != Tag::kNote || term->as<core::Note>().name.valid()) return nullptr;
  const auto& note = term->as<core::Note>();
  const Term* body = after_dropping(build, note.body);
  return body == nullptr ? nullptr
                         : build.node<core::Note>(note, note.remark, note.name, body, note.parts);
}

}  // namespace

Checker::Checker(Workbench& bench, Module& module, Reading reading, Diagnostics& diagnostics,
                 std::vector<Occurrence>* occurrences)
    : bench_(bench),
      evaluator_(bench.evaluator),
      context_(bench.context),
      module_(module),
      build_(bench.evaluator.arena()),
      notes_(bench, module, [this](Value* type) { return with_typed_terms(type); }),
      proposal_(bench),
      diagnostics_(diagnostics),
      faults_(bench, module, diagnostics),
      occurrences_(occurrences),
      reading_(reading) {
  context_.clear();
}

Variable* Checker::declare(const ast::Name& name, Value* classifier, bool is_type, bool is_erased) {
  Variable* variable = evaluator_.fresh(proposal_.shown(name.id), classifier, is_type);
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
  const Proposal::Meaning* proposed = proposal_.meaning(name);
  if (const auto* variable = std::get_if<Variable*>(proposed); variable && found == nullptr) {
    found = context_.find(*variable);
  }
  if (found != nullptr && proposed == nullptr && occurrences_ != nullptr) {
    occurrences_->push_back({span, found->span, nullptr, found->variable->on_type});
  }
  if (found != nullptr && !parameters_used_.empty()) {
    const auto position = static_cast<size_t>(found - context_.locals().data());
    if (position < parameters_.size()) parameters_used_[position] = true;
  }
  return found;
}

Binding Checker::global(NameId name, Span span, Sort sort) {
  if (const auto* known = std::get_if<const Global*>(proposal_.meaning(name))) return {*known};
  Binding binding = bench_.scopes.find(module_, name);
  if (binding.global == nullptr && in_equation_)
    binding = bench_.scopes.find_by_module(module_, name);
  if (binding.global == nullptr) faults_.unbound(span, name, sort);
  if (binding.rival != nullptr) faults_.ambiguous(span, name, *binding.global, *binding.rival);
  if (occurrences_ != nullptr)
    occurrences_->push_back({span, binding.global->span, binding.global});
  if (binding.global->classifier == nullptr) throw Rejected{};  // It has had its own report.
  if (!parameters_used_.empty()) {
    for (const Argument& argument : binding.instance)
      mark(parameters_used_, module_.parameter_count, argument.uses);
    for (const Parameter& parameter : binding.open)
      mark(parameters_used_, module_.parameter_count, parameter.uses);
  }
  return binding;
}

// x : T ∈ Γ  ⊢  x ⇒ T
Checker::Typed Checker::reference(NameId name, Span span, Sort sort, bool typed) {
  if (const auto* known = std::get_if<Proposal::KnownType>(proposal_.meaning(name)))
    return known_type(*known, span);
  if (const auto* supply = std::get_if<Proposal::Supplied>(proposal_.meaning(name)))
    return (*supply)();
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
  if (global.classifier == nullptr) return {term, evaluator_.hole()};  // An inert constant.
  const Global* reading = &global;
  if (typed && global.in_release_1_1 != nullptr) {
    names_mattered_ = true;
    if (reading_.names == Release::k1_1) {
      reading = global.in_release_1_1;
      term = notes_.add(Remark::kTypedAs, term, {Notes::term(build_.global(reading))});
    }
  }
  if (binding.instance.empty()) return {term, evaluator_.classifier(reading)};

  std::vector<Variable*> open;
  const Env* scope = open_parameters(binding, open);
  const Term* type = reading->classifier;
  const Env* env = nullptr;
  for (const auto& [given, uses] : binding.instance) {
    // A bare name that ends up in code keeps its mark of having been checked.
    Value* argument = typed && given->tag == Tag::kGlobal && global.is_term() && !type->erased
                          ? evaluator_.suspend(given, nullptr)
                          : evaluator_.delay(given, scope);
    if (!global.is_term()) {
      term = build_.app(term, build_.embed(argument), type->on_type);
    } else if (!type->erased) {
      for (Variable* parameter : parameters_) {
        if (parameter->erased && !parameter->on_type && mentions(evaluator_, argument, parameter)) {
          context_.use(parameter, span);
        }
      }
      for (Variable* parameter : open) {
        if (!parameter->on_type && mentions(evaluator_, argument, parameter)) {
          parameter->erased = false;
        }
      }
      term = apply_term(term, build_.embed(argument), span);
    } else if (notes_.enabled()) {
      term = notes_.add(type->on_type ? Remark::kTypeArgument : Remark::kErasedArgument, term,
                        {{build_.embed(argument), type->on_type}});
    }
    env = evaluator_.push(env, argument);
    type = type->as<Binder>().body;
  }
  return abstracted({term, evaluator_.delay(type, env)}, open, global.is_term());
}

// The scope of a binding's arguments, with a new variable for each parameter that it has open.
const Env* Checker::open_parameters(const Binding& binding, std::vector<Variable*>& open) {
  const Env* scope = module_env_;
  for (const auto& [binder, uses] : binding.open) {
    open.push_back(
        evaluator_.fresh(binder->name, evaluator_.delay(binder->domain, scope), binder->on_type));
    open.back()->erased = binder->erased;
    scope = evaluator_.push(scope, open.back());
  }
  return scope;
}

Checker::Typed Checker::abstracted(Typed name, Telescope open, bool is_term) {
  if (open.empty()) return name;
  Reader reader(evaluator_, evaluator_.arena());
  Value* body = evaluator_.suspend(name.term, nullptr);
  return {is_term ? notes_.function(reader, evaluator_.arena(), open, body, true)
                  : reader.abstract(Tag::kTypeLambda, open, body),
          abstract(evaluator_, Tag::kPi, open, name.type, !is_term)};
}

const Term* Checker::apply_term(const Term* function, const Term* argument, Span span) {
  if (const Term* constructor = after_dropping(build_, function)) {
    return notes_.add(Remark::kDroppedArgument, constructor, {Notes::term(argument)});
  }
  return build_.app(function, argument, false, span);
}

NameId Checker::derived_name(std::string_view prefix, NameId name) {
  return bench_.names.intern(std::string(prefix).append(bench_.names.text(name)));
}

}  // namespace cedc
