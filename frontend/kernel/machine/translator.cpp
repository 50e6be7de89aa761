// Closure conversion. A definition is captured like a variable, unless it is a function that
// captures nothing, so the value of a constant dies with the last code that can ask for it.
#include "frontend/kernel/machine/translator.h"

#include <algorithm>
#include <array>

namespace cedc::core::machine {
namespace {

// About what one node of a term costs here.
constexpr size_t kBytesPerNode = 256;

}  // namespace

const Code* Translator::application() {
  static const Code code{
      .kind = Kind::kThunk,
      .bodies = {{.pushes = {{{Operand::kCaptured, 1}, false}}, .head = {Operand::kCaptured, 0}}}};
  return &code;
}

void Translator::spend() {
  if (stack_is_low() || ++work_ > evaluator_.fuel().limits().memory_bytes / 4 / kBytesPerNode) {
    throw GiveUp{};
  }
}

Object* Translator::translate(Value* value) {
  if (const auto found = copies_.find(value); found != copies_.end()) return found->second;
  spend();
  Object* object = copy(value);
  return copies_[value] = object;
}

Object* Translator::copy(Value* value) {
  const auto applied = [&](Value* function, Value* argument) {
    return make(Kind::kThunk, std::array{translate(function), translate(argument)}, application());
  };
  switch (value->form) {
    case Form::kSuspended:
      return close(Kind::kThunk, value->as<Suspension>()->code, value->as<Suspension>()->env);
    case Form::kLambda:
      return close(Kind::kFunction, value->as<Closure>()->code, value->as<Closure>()->env);
    case Form::kCases:
      return close(Kind::kCases, value->as<Cases>()->code, value->as<Cases>()->env);
    case Form::kApplied:
      return applied(value->as<Applied>()->function, value->as<Applied>()->argument);
    case Form::kStuck: return applied(value->as<Stuck>()->cases, value->as<Stuck>()->scrutinee);
    case Form::kVariable: {
      const auto* variable = value->as<Variable>();
      const bool unfolds = variable->definition != nullptr && !variable->opaque;
      return unfolds ? translate(variable->definition) : make(Kind::kAtom, {});
    }
    case Form::kConstructor: {
      Object* constructor = make(Kind::kConstructor, {});
      constructor->shape = &value->as<Head>()->global->shape;
      return constructor;
    }
    case Form::kGlobal: {
      const Global& global = *value->as<Head>()->global;
      if (global.faulty) throw GiveUp{};
      if (!evaluator_.unfolds(global)) return make(Kind::kAtom, {});
      const bool is_lambda = global.body->tag == Tag::kLambda;
      return close(is_lambda ? Kind::kFunction : Kind::kThunk, global.body, nullptr);
    }
    default: throw GiveUp{};
  }
}

Object* Translator::make(Kind kind, std::span<Object* const> fields, const Code* code) {
  auto* object = new (objects_.allocate(Object::bytes(fields.size())))
      Object{kind, fields.empty() && kind != Kind::kThunk, static_cast<uint32_t>(fields.size())};
  object->code = code;
  std::ranges::copy(fields, object->fields());
  return object;
}

Object* Translator::close(Kind kind, const Term* term, const Env* env) {
  Unit unit{env};
  const Scope closed = scope(unit, kind, term);
  std::vector<Object*> fields;
  fields.reserve(closed.captures.size());
  for (const Binding* binding : closed.captures) fields.push_back(binding->outside);
  return make(kind, fields, closed.code);
}

// For kCases, the scrutinee of `term` is left out.
Translator::Scope Translator::scope(Unit& unit, Kind kind, const Term* term) {
  Code& code = codes_.emplace_back(Code{kind});
  unit.scopes.push_back({&code});
  const size_t outer = unit.bound.size();
  if (kind == Kind::kCases) {
    code.recursive = term->as<Match>().recursive();
    for (const Case& branch : term->as<Match>().cases) {
      begin_body(unit, branch.fields.size() + (code.recursive ? 1 : 0));
      finish_body(unit, branch.body);
      unit.bound.resize(outer);
    }
  } else {
    size_t parameters = 0;
    for (; kind == Kind::kFunction && term->tag == Tag::kLambda; ++parameters) {
      term = term->as<Binder>().body;
    }
    begin_body(unit, parameters);
    finish_body(unit, term);
    unit.bound.resize(outer);
  }
  Scope finished = std::move(unit.scopes.back());
  unit.scopes.pop_back();
  return finished;
}

void Translator::begin_body(Unit& unit, size_t parameters) {
  unit.scopes.back().code->bodies.push_back({static_cast<uint32_t>(parameters)});
  for (uint32_t i = 0; i < parameters; ++i) {
    unit.bound.push_back(
        &bindings_.emplace_back(Binding{unit.scopes.size(), {Operand::kLocal, i}}));
  }
}

// Walks down to the head of the term, and pushes what waits for it.
void Translator::finish_body(Unit& unit, const Term* term) {
  Body& body = unit.scopes.back().code->bodies.back();
  for (;; spend()) {
    if (term->tag == Tag::kApp) {
      body.pushes.push_back({operand(unit, argument(unit, term->as<App>().argument)), false});
      term = term->as<App>().function;
    } else if (term->tag == Tag::kMatch) {
      body.pushes.push_back({operand(unit, closure(unit, Kind::kCases, term)), true});
      term = term->as<Match>().scrutinee;
    } else if (term->tag == Tag::kLet) {
      unit.bound.push_back(argument(unit, term->as<Let>().value));
      term = term->as<Let>().body;
    } else if (term->tag == Tag::kSkip) {
      unit.bound.push_back(nullptr);
      term = term->as<Binder>().body;
    } else if (term->tag == Tag::kNote) {
      if (term->as<Note>().name.valid()) unit.bound.push_back(nullptr);
      term = term->as<Note>().body;
    } else {
      break;
    }
  }
  body.head = operand(unit, argument(unit, term));
  most_locals_ = std::max(most_locals_, body.parameters + body.closures.size());
}

const Translator::Binding* Translator::argument(Unit& unit, const Term* term) {
  spend();
  switch (term->tag) {
    case Tag::kVar: {
      const auto index = static_cast<uint32_t>(term->as<Var>().index);
      const auto bound = static_cast<uint32_t>(unit.bound.size());
      if (index < bound) return unit.bound[bound - 1 - index];
      return outside(translate(Evaluator::lookup(unit.env, Index{index - bound})));
    }
    case Tag::kGlobal:
    case Tag::kConstructor: return outside(translate(evaluator_.head(term->as<Ref>().global)));
    case Tag::kEmbed: return outside(translate(term->as<Embed>().value));
    case Tag::kLambda: return closure(unit, Kind::kFunction, term);
    case Tag::kApp:
    case Tag::kMatch:
    case Tag::kLet:
    case Tag::kSkip:
    case Tag::kNote: return closure(unit, Kind::kThunk, term);
    default: throw GiveUp{};
  }
}

const Translator::Binding* Translator::closure(Unit& unit, Kind kind, const Term* term) {
  const Scope inner = scope(unit, kind, term);
  if (inner.captures.empty() && kind != Kind::kThunk) return outside(make(kind, {}, inner.code));
  Body::Closure made{inner.code};
  for (const Binding* binding : inner.captures) made.captures.push_back(operand(unit, binding));
  Body& body = unit.scopes.back().code->bodies.back();
  const auto local = static_cast<uint32_t>(body.parameters + body.closures.size());
  body.bytes += Object::bytes(made.captures.size());
  body.closures.push_back(std::move(made));
  return &bindings_.emplace_back(Binding{unit.scopes.size(), {Operand::kLocal, local}});
}

const Translator::Binding* Translator::outside(Object* object) {
  const Binding*& binding = outsiders_[object];
  if (binding == nullptr) {
    const Operand constant{Operand::kConstant, static_cast<uint32_t>(constants_.size())};
    if (object->permanent) constants_.push_back(object);
    binding = &bindings_.emplace_back(Binding{0, constant, object});
  }
  return binding;
}

// Where the innermost closure finds a variable.
Operand Translator::operand(Unit& unit, const Binding* binding) {
  spend();
  if (binding == nullptr) throw GiveUp{};  // An erased variable is used, which is an error.
  if (binding->outside != nullptr ? binding->outside->permanent
                                  : binding->depth == unit.scopes.size()) {
    return binding->operand;
  }
  Scope& scope = unit.scopes.back();
  const auto [entry, is_new] = scope.positions.emplace(binding, scope.captures.size());
  if (is_new) scope.captures.push_back(binding);
  return {Operand::kCaptured, entry->second};
}

}  // namespace cedc::core::machine
