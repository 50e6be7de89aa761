// Headers, imports and definitions. The parameters of a module are variables of the context while
// a command is checked, and are abstracted from whatever it defines.
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;
using ast::Sort;

void Checker::enter_module() {
  const Term* telescope = module_.parameters;
  for (uint32_t i = 0; i < module_.parameter_count; ++i) {
    const auto& binder = telescope->as<Binder>();
    Variable* variable = evaluator_.fresh(binder.name, value(binder.domain), binder.on_type);
    variable->erased = binder.erased;
    context_.push(variable, binder.name, module_.syntax.parameters[i].name.span);
    parameters_.push_back(variable);
    telescope = binder.body;
  }
  module_env_ = context_.env();
}

Uses Checker::take_uses() {
  std::vector<uint32_t> uses;
  for (uint32_t i = 0; i < parameters_used_.size(); ++i) {
    if (parameters_used_[i]) uses.push_back(i);
  }
  parameters_used_.assign(parameters_used_.size(), false);
  return module_.arena.copy(uses);
}

void Checker::declare_parameters(std::span<const ast::Parameter> parameters) {
  for (const ast::Parameter& parameter : parameters) {
    const bool is_type = parameter.classifier->sort() == Sort::kKind;
    parameters_.push_back(declare(parameter.name, value(classifier(*parameter.classifier)), is_type,
                                  parameter.erased || is_type));
  }
}

// `body` under `variables`, in the module's own memory. It must mention no others.
const Term* Checker::close(Tag tag, Telescope variables, Value* body, bool plain) {
  Reader reader(evaluator_, module_.arena);
  const Term* term = reader.abstract(tag, variables, body, plain);
  if (const Variable* stray = reader.free_variable()) faults_.erased_use({}, *stray, {});
  return term;
}

// The body of a term, as a function of the unerased ones among the first parameters.
const Term* Checker::close_body(const Term* body, size_t parameter_count, bool annotated) {
  for (size_t i = 0; i < parameter_count; ++i) {
    require_erased(parameters_[i], context_.locals()[i].span);
  }
  Reader reader(evaluator_, module_.arena);
  const Term* term =
      notes_.function(reader, module_.arena, std::span(parameters_).first(parameter_count),
                      evaluator_.suspend(body, context_.env()), annotated);
  if (const Variable* stray = reader.free_variable()) faults_.erased_use({}, *stray, {});
  return term;
}

void Checker::header() {
  parameters_used_.resize(module_.syntax.parameters.size());
  std::vector<Uses> uses;
  for (const ast::Parameter& parameter : module_.syntax.parameters) {
    declare_parameters({&parameter, 1});
    uses.push_back(take_uses());
  }
  if (faults_.has_holes()) throw Rejected{};
  module_.parameters = close(Tag::kPi, parameters_, evaluator_.star());
  module_.parameter_count = static_cast<uint32_t>(parameters_.size());
  module_.imported_names = {};  // They were in a scope without the parameters.
  module_.parameter_uses = module_.arena.copy(uses);
  std::vector<Argument> own(parameters_.size());
  for (uint32_t i = 0; i < own.size(); ++i) {
    own[i] = {Builder(module_.arena).var(module_.parameter_count - i - 1),
              {module_.arena.make<uint32_t>(i), 1}};
  }
  module_.own_instance = module_.arena.copy(own);
}

Instance Checker::import(const ast::Import& syntax, const Module& imported) {
  enter_module();
  parameters_used_.resize(parameters_.size());
  const Term* telescope = imported.parameters;
  const Env* env = nullptr;
  std::vector<Argument> arguments;
  for (const ast::Arg& arg : syntax.args) {
    if (arguments.size() == imported.parameter_count) faults_.extra_import_argument(arg, imported);
    const auto& parameter = telescope->as<Binder>();
    Value* domain = evaluator_.delay(parameter.domain, env);
    const ast::ArgMode mode = Faults::mode_of(parameter);
    if (arg.mode != mode) faults_.wrong_argument(arg, mode, domain);
    const Term* written =
        parameter.on_type ? type(*arg.value, domain).term : term_in_type(*arg.value, domain);
    Value* given =
        evaluator_.suspend(notes_.shared(written, domain, parameter.on_type), context_.env());
    Reader reader(evaluator_, module_.arena);
    for (Variable* variable : parameters_) reader.bind(variable);
    arguments.push_back({parameter.on_type ? reader.type(given) : reader.term(given), take_uses()});
    env = evaluator_.push(env, given);
    telescope = parameter.body;
  }
  if (faults_.has_holes()) throw Rejected{};
  return module_.arena.copy(arguments);
}

void Checker::define(const ast::Definition& definition, Global& global) {
  enter_module();
  const bool is_type = definition.value->sort() == Sort::kType;
  Value* stated = nullptr;
  if (definition.classifier != nullptr) {
    stated = value(classifier(*definition.classifier));
    global.classifier = close(Tag::kPi, parameters_, stated, is_type);
  }
  const Typed found = is_type ? type(*definition.value, stated) : term(*definition.value, stated);
  if (faults_.has_holes()) throw Rejected{};
  global.inferred = stated == nullptr;
  global.coerces = coerces_;
  if (global.inferred) global.classifier = close(Tag::kPi, parameters_, found.type, is_type);
  global.body = is_type ? close(Tag::kTypeLambda, parameters_, value(found.term))
                        : close_body(found.term, parameters_.size(), global.inferred);
}

void Checker::define_kind(std::span<const ast::Parameter> parameters, const ast::Expr& kind,
                          Global& global) {
  enter_module();
  declare_parameters(parameters);
  global.classifier = close(Tag::kPi, parameters_, evaluator_.star(), true);
  Value* body = value(this->kind(kind));
  if (faults_.has_holes()) throw Rejected{};
  global.body = close(Tag::kTypeLambda, parameters_, body);
}

void Checker::expression(const ast::Expr& expr, Global& global) {
  if (expr.sort() == Sort::kKind) {
    define_kind({}, expr, global);
  } else {
    define({{}, nullptr, &expr}, global);
  }
}

void Checker::survey(const ast::Definition& definition) {
  enter_module();
  mention(definition.classifier);
  mention(definition.value);
}

}  // namespace cedc
