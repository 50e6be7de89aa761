// μ and σ. A recursion terminates by typing: `μ f` takes apart a value of the datatype into parts
// of a fresh type Type/f, and f applies to nothing else.
#include <algorithm>

#include "frontend/extensions/extensions.h"
#include "frontend/inference/motives.h"
#include "frontend/kernel/conversion.h"
#include "frontend/kernel/positivity.h"
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

namespace {

const Global* global_at(const Spine& spine, Role role) {
  if (spine.head->form != Form::kGlobal) return nullptr;
  const Global* global = spine.head->as<Head>()->global;
  if (global->faulty) throw Rejected{};  // It has had its own report.
  return global->role == role ? global : nullptr;
}

// `name` applied to the parameters of its datatype, which are the first arguments of `spine`.
Value* at_parameters(Evaluator& evaluator, const Global* name, const Spine& spine) {
  Value* value = evaluator.head(name);
  for (size_t i = 0; i < name->datatype->parameter_count; ++i) {
    value = evaluator.applied(value, spine[i], spine.applications[i]->on_type);
  }
  return value;
}

std::vector<Value*> parameters_of(const Datatype& data, const Spine& spine) {
  std::vector<Value*> parameters(data.parameter_count);
  for (size_t i = 0; i < parameters.size(); ++i) parameters[i] = spine[i];
  return parameters;
}

}  // namespace

// What is known of a scrutinee of type `self indices`.
struct Checker::Subject {
  const Datatype* data = nullptr;
  Spine parameters{};       // They are its first arguments.
  Value* family = nullptr;  // The datatype at its parameters.
  Value* self = nullptr;    // The type of recursive fields.
  std::vector<Applied*> indices;
  std::vector<Variable*> hidden;  // For μ: Type/f and isType/f.
  const Term* witness = nullptr;  // If it is written.
  const Term* cast = nullptr;     // For notes: to/D at `self`, unless that is the datatype.
};

// t ⇒ D p… i…    P ⇐ Π i…. D p… i… ➔ ★    each case ⇐ P j… (c x…)  ⊢  μ f. t @ P {…} ⇒ P i… t
// where the cases see  Type/f,  isType/f : Is/D p… ·Type/f  and  f : ∀ i…. Π x : Type/f i…. P i… x
Checker::Typed Checker::match(const ast::Match& match, Value* expected) {
  Extensions extensions(*this);
  if (extensions.has_patterns(match)) return extensions.match(match, expected, false);
  Typed scrutinee = term(*match.scrutinee, nullptr);
  if (match.recursion.valid()) {
    scrutinee = extensions.as_whole(match.scrutinee->span, scrutinee).value_or(scrutinee);
  }
  Subject subject = match.witness != nullptr ? witnessed(match, scrutinee.type)
                                             : this->subject(match, scrutinee.type);
  Value* matched = value(scrutinee.term);
  subject.cast = cast_of(subject);
  if (subject.cast != nullptr) {
    matched = evaluator_.delay(
        notes_.as_whole(build_.embed(matched), scrutinee.type, subject.self, subject.cast));
  }
  const bool recursive = match.recursion.valid();
  Variable* smaller = nullptr;
  if (recursive) {
    smaller = evaluator_.fresh(derived_name("Type/", match.recursion.id),
                               kind_of(evaluator_, subject.family), true);
    smaller->witness = evaluator_.applied(
        at_parameters(evaluator_, subject.data->witness_type, subject.parameters), smaller, true);
    subject.self = smaller;
  }

  std::vector<Variable*> binders = indices_of(subject.family);
  binders.push_back(evaluator_.fresh(kWildcard, apply_all(subject.family, binders)));
  Value* motive = nullptr;  // As the cases see it.
  Value* result = nullptr;
  Notes::Part noted;
  if (match.motive != nullptr) {
    Value* kind = abstract(evaluator_, Tag::kPi, binders, evaluator_.star(), true);
    if (recursive) context_.push(smaller, smaller->name, match.recursion.span);
    const Term* written = type(*match.motive, kind).term;
    result = motive = value(written);
    noted = Notes::type(written);
    if (recursive) {
      context_.pop();
      if (!is_positive(evaluator_, motive, smaller)) {
        faults_.not_positive(match.motive->span, *smaller, motive, "the motive");
      }
      result = evaluator_.delay(written, evaluator_.push(context_.env(), subject.family));
    }
  } else {
    if (expected == nullptr) faults_.annotation_needed(match);
    result = motive = find_motive(evaluator_, expected, binders, subject.indices, matched,
                                  release(), notes_.enabled());
    if (recursive) context_.push(smaller, kWildcard, {});
    noted = notes_.inferred(motive);
    if (recursive) context_.pop();
  }
  if (recursive) noted = notes_.guide(smaller->name, noted.term);
  for (const Applied* index : subject.indices) {
    result = evaluator_.apply(result, index->argument, index->on_type);
  }
  const Span head = match.span.to((match.motive != nullptr ? match.motive : match.scrutinee)->span);
  result = conclude(head, {nullptr, evaluator_.apply(result, matched)}, expected).type;

  const std::vector<const Global*> named = constructors(match, subject.data);
  if (recursive) {
    Variable* witness =
        evaluator_.fresh(derived_name("isType/", match.recursion.id), smaller->witness);
    witness->erased = true;
    subject.hidden = {smaller, witness};
    binders.pop_back();
    for (Variable* index : binders) index->erased = true;
    binders.push_back(evaluator_.fresh(kWildcard, apply_all(smaller, binders)));
    subject.cast = cast_of(subject);
    Value* part = binders.back();
    if (subject.cast != nullptr) {
      part = evaluator_.delay(
          notes_.as_whole(build_.embed(part), binders.back()->classifier, smaller, subject.cast));
    }
    Value* answer =
        evaluator_.apply(apply_all(motive, std::span(binders).first(binders.size() - 1)), part);
    declare(match.recursion, abstract(evaluator_, Tag::kPi, binders, answer), false, false);
  }
  const std::span<Case> cases = evaluator_.arena().array<Case>(named.size());
  for (size_t i = 0; i < named.size(); ++i) {
    cases[named[i]->shape.position] = branch(match.cases[i], *named[i], subject, motive);
  }
  if (recursive) context_.pop();
  const Term* term = build_.node<Match>({.tag = Tag::kMatch, .typed = true, .span = match.span},
                                        proposal_.shown(match.recursion.id), scrutinee.term, cases);
  return {notes_.add(Remark::kMotive, term, {noted, Notes::term(subject.witness)}), result};
}

// A motive is about the datatype, so a part has to be cast wherever an expansion shows it there.
const Term* Checker::cast_of(const Subject& subject) {
  if (!notes_.enabled() || subject.self == subject.family) return nullptr;
  Value* witness = subject.hidden.empty() ? nullptr : subject.hidden.back();
  if (witness == nullptr && subject.witness != nullptr) witness = value(subject.witness);
  for (const Context::Local& local : context_.locals()) {
    if (witness != nullptr) break;
    if (local.variable->classifier == subject.self->as<Variable>()->witness)
      witness = local.variable;
  }
  if (witness == nullptr) return nullptr;
  std::vector<Value*> arguments = parameters_of(*subject.data, subject.parameters);
  arguments.insert(arguments.end(), {subject.self, witness});
  return notes_.application(*subject.data->conversion, arguments);
}

// The value that a case has matched.
Value* Checker::constructed(const Global& constructor, const Subject& subject, Telescope fields) {
  if (!notes_.enabled()) {
    Value* value = evaluator_.head(&constructor);
    for (Variable* field : fields) {
      if (!field->erased) value = evaluator_.applied(value, field, false);
    }
    return value;
  }
  std::vector<Value*> arguments = parameters_of(*subject.data, subject.parameters);
  for (Variable* field : fields) {
    const Term* whole = build_.embed(field);
    if (subject.cast != nullptr && !field->on_type)
      whole = notes_.as_whole(whole, field->classifier, subject.self, subject.cast);
    arguments.push_back(evaluator_.delay(whole));
  }
  return evaluator_.delay(notes_.application(constructor, arguments));
}

// The scrutinee is of a datatype, or, for σ, of the Type/f of an enclosing μ.
Checker::Subject Checker::subject(const ast::Match& match, Value* type) {
  const Spine spine = spine_of(evaluator_.whnf(type));
  Subject subject;
  size_t first_index = 0;
  if (const Global* global = global_at(spine, Role::kDatatype)) {
    subject.data = global->datatype;
    subject.parameters = spine;
    first_index = subject.data->parameter_count;
  } else if (auto* variable = spine.head->when<Variable>(); variable && variable->witness) {
    if (match.recursion.valid()) faults_.recursion_on_part(match, type);
    subject.parameters = spine_of(variable->witness);
    subject.data = subject.parameters.head->as<Head>()->global->datatype;
    subject.self = variable;
  } else {
    faults_.wrong_form(match.scrutinee->span, "a match", "a datatype", type, false);
  }
  subject.family = at_parameters(evaluator_, subject.data->type, subject.parameters);
  if (subject.self == nullptr) subject.self = subject.family;
  subject.indices.assign(spine.applications.begin() + static_cast<ptrdiff_t>(first_index),
                         spine.applications.end());
  return subject;
}

// w ⇒ Is/D p… ·R    t ⇒ R i…
Checker::Subject Checker::witnessed(const ast::Match& match, Value* type) {
  const auto [witness, evidence] = erased([&] { return term(*match.witness, nullptr); });
  Subject subject;
  subject.witness = witness;
  subject.parameters = spine_of(evaluator_.whnf(evidence));
  const Global* global = global_at(subject.parameters, Role::kWitnessType);
  if (global == nullptr) {
    faults_.wrong_form(match.witness->span, "the witness of `σ`", "an `Is/D`", evidence, false);
  }
  subject.data = global->datatype;
  subject.family = at_parameters(evaluator_, subject.data->type, subject.parameters);
  subject.self = subject.parameters[subject.data->parameter_count];

  const size_t count = indices_of(subject.family).size();
  for (Value* shape = evaluator_.weak(type); shape != nullptr; shape = evaluator_.unfold(shape)) {
    evaluator_.descend();
    const Spine spine = spine_of(shape);
    if (spine.size() < count) continue;
    subject.indices.assign(spine.applications.end() - static_cast<ptrdiff_t>(count),
                           spine.applications.end());
    Value* head = count == 0 ? shape : subject.indices.front()->function;
    if (convertible(evaluator_, head, subject.self)) return subject;
  }
  faults_.mismatch(match.scrutinee->span, ast::Sort::kTerm, subject.self, type);
}

// The constructor of each case. With a null `data`, the first case tells the datatype.
std::vector<const Global*> Checker::constructors(const ast::Match& match, const Datatype* data) {
  std::vector<const Global*> named;
  std::vector<const ast::Case*> seen;
  for (const ast::Case& branch : match.cases) {
    const ast::Name& name = branch.constructor;
    const Global* constructor = global(name.id, name.span, ast::Sort::kTerm).global;
    if (constructor->role != Role::kConstructor) faults_.foreign_case(name, data);
    if (constructor->faulty) throw Rejected{};  // It has had its own report.
    if (data == nullptr) data = constructor->datatype;
    if (constructor->datatype != data) faults_.foreign_case(name, data);
    seen.resize(data->constructors.size());
    const ast::Case* earlier = std::exchange(seen[constructor->shape.position], &branch);
    if (earlier != nullptr) faults_.duplicate_case(name, earlier->constructor.span);
    named.push_back(constructor);
  }
  if (data != nullptr && named.size() != data->constructors.size()) {
    faults_.missing_cases(match, *data, named);
  }
  return named;
}

// A fresh variable for each argument that a type still takes.
std::vector<Variable*> Checker::indices_of(Value* family) {
  std::vector<Variable*> indices;
  for (Value* kind = evaluator_.whnf(kind_of(evaluator_, family)); kind->form == Form::kPi;) {
    indices.push_back(evaluator_.fresh(kind->as<Closure>()));
    kind = evaluator_.whnf(evaluator_.instantiate(kind->as<Closure>(), indices.back()));
  }
  return indices;
}

Value* Checker::apply_all(Value* function, Telescope arguments) {
  for (Variable* argument : arguments) {
    function = evaluator_.apply(function, argument, argument->on_type);
  }
  return function;
}

Case Checker::branch(const ast::Case& syntax, const Global& constructor, const Subject& subject,
                     Value* motive) {
  const Term* code = constructor.signature;
  const Env* env = evaluator_.signature_env(&constructor, subject.parameters, subject.self);
  std::vector<Variable*> fields;
  for (const ast::PatternVar& pattern : syntax.variables) {
    if (code->tag != Tag::kPi || pattern.mode != Faults::mode_of(*code)) {
      faults_.wrong_pattern(syntax, constructor);
    }
    const auto& field = code->as<Binder>();
    Variable* variable = evaluator_.fresh(
        pattern.name.id == kWildcard ? field.name : proposal_.shown(pattern.name.id),
        evaluator_.delay(field.domain, env), field.on_type);
    variable->erased = field.erased;
    fields.push_back(variable);
    env = evaluator_.push(env, variable);
    code = field.body;
  }
  if (code->tag == Tag::kPi) faults_.wrong_pattern(syntax, constructor);

  std::vector<const App*> indices;
  for (; code->tag == Tag::kApp; code = code->as<App>().function)
    indices.push_back(&code->as<App>());
  std::ranges::reverse(indices);
  for (const App* index : indices) {
    motive = evaluator_.apply(motive, evaluator_.delay(index->argument, env), index->on_type);
  }

  Case result{&constructor};
  const size_t erased_count = push_pattern(syntax, fields, subject.hidden, result);
  Value* goal = evaluator_.apply(motive, constructed(constructor, subject, fields));
  const Term* body = term(*syntax.body, goal).term;
  result.body = pop_pattern(syntax, erased_count, body);
  return result;
}

// A case of the core binds its unerased fields only, so those are pushed first. Gives the number of
// the others.
size_t Checker::push_pattern(const ast::Case& syntax, Telescope fields, Telescope hidden,
                             Case& result) {
  const auto push_fields = [&](bool is_erased) {
    for (size_t i = 0; i < fields.size(); ++i) {
      if (fields[i]->erased != is_erased) continue;
      ast::Name name = syntax.variables[i].name;
      const auto shadows = [&](const ast::PatternVar& later) { return later.name.id == name.id; };
      if (is_erased && std::ranges::any_of(syntax.variables.subspan(i + 1), shadows)) {
        name.id = kWildcard;
      }
      push(fields[i], name);
    }
  };
  const size_t start = context_.locals().size();
  push_fields(false);
  const std::span<NameId> names =
      evaluator_.arena().array<NameId>(context_.locals().size() - start);
  for (size_t i = 0; i < names.size(); ++i)
    names[i] = proposal_.shown(context_.locals()[start + i].name);
  result.fields = names;
  for (Variable* variable : hidden) {
    context_.push(variable, variable->name, context_.locals()[start - 1].span);
  }
  push_fields(true);
  return fields.size() + hidden.size() - names.size();
}

const Term* Checker::pop_pattern(const ast::Case& syntax, size_t erased_count, const Term* body) {
  for (size_t i = 0; i < erased_count; ++i) {
    const Variable* field = context_.locals().back().variable;
    require_erased(field, context_.locals().back().span);
    context_.pop();
    body = notes_.bind(Remark::kErasedField, *field, body);
  }
  const auto kept = [](const ast::PatternVar& field) { return field.mode == ArgMode::kRelevant; };
  context_.pop(static_cast<size_t>(std::ranges::count_if(syntax.variables, kept)));
  return body;
}

}  // namespace cedc
