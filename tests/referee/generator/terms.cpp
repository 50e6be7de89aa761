// Terms of a wanted type. `term` makes any, and `use` makes one that depends on a given value,
// without which most of a random program would be dead code.
#include <algorithm>

#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {
namespace {

// Adds the function with as many arguments as make it fit the goal.
void add_function(const Value& function, const Type& goal, unsigned weight,
                  std::vector<Callee>& callees) {
  Callee callee = {function.code, {}, weight};
  for (const Type* type = &function.type; type->is(Kind::function); type = &type->parts[1]) {
    callee.parameters.push_back({type->parts[0]});
    if (fits(type->parts[1], goal)) callees.push_back(callee);
  }
}

Callee constructor_callee(const Constructor& constructor, const Type& type) {
  Callee callee = {constructor.name + type_arguments(type.parts), constructor.fields,
                   constructor.fields.empty() ? 1U : 4U};
  for (Field& field : callee.parameters) field.type = field_type(field.type, type);
  return callee;
}

bool takes(const Field& parameter, const Value& value) {
  return !parameter.erased && fits(value.type, parameter.type);
}

}  // namespace

Code Builder::term(const Type& goal, const Scope& scope) {
  if (!scope.absurdity.empty() && choices_.percent(40)) return nonsense(goal, scope);
  if (exhausted(scope)) return leaf(goal, scope);
  --nodes_left_;
  const Scope inner = scope.inner();
  const unsigned general = scope.arithmetic ? 0 : 1;
  switch (choices_.weighted({8, 8, 1, scope.values.empty() ? 0 : 1 + 4 * general, general,
                             features_left_ > 0 ? general : 0})) {
    case 0: return leaf(goal, scope);
    case 1: return introduce(goal, inner);
    case 2: {
      const Code test = introduce(boolean(), inner);
      const Code yes = term(goal, inner);
      return conditional(test, goal, yes, term(goal, inner));
    }
    case 3: return use(choices_.among(scope.values), goal, scope);
    case 4: {
      const Type type = some_type();
      return use({introduce(type, inner), type}, goal, scope);
    }
    default: --features_left_; return use(feature(inner), goal, inner);
  }
}

Code Builder::leaf(const Type& goal, const Scope& scope) {
  // A type variable has no constants, but the first parameter of its function has that type.
  std::vector<unsigned> weights = {goal.is(Kind::variable) ? 0U : 1U};
  for (const Value& value : scope.values) {
    weights.push_back(!fits(value.type, goal) ? 0 : value.type.size == goal.size ? 8 : 3);
  }
  if (const size_t choice = choices_.weighted(weights)) return scope.values[choice - 1].code;
  if (is_nat(goal)) return literal(choices_.below(5));
  if (!goal.is(Kind::data)) return introduce(goal, scope.at(0));
  std::vector<Callee> bases;
  for (const Constructor& constructor : goal.data->constructors) {
    if (constructor.has(Kind::self) || constructor.has(Kind::falsehood)) continue;
    bases.push_back(constructor_callee(constructor, goal));
  }
  return call_one(bases, scope.at(0), nullptr);
}

Code Builder::introduce(const Type& goal, const Scope& scope) {
  switch (goal.kind) {
    case Kind::function: {
      const Value parameter = {fresh("x"), goal.parts[0]};
      const Scope inside = scope.with(parameter);
      return fill("λ %0. %1",
                  {parameter.code, choices_.percent(80) ? use(parameter, goal.parts[1], inside)
                                                        : term(goal.parts[1], inside)});
    }
    case Kind::delayed: return "Λ _. " + term(goal.parts[0], scope);
    case Kind::absurd: {
      Scope inside = scope;
      inside.absurdity = fresh("no");
      return fill("Λ %0. %1", {inside.absurdity, term(goal.parts[0], inside)});
    }
    case Kind::top: return "β{|" + junk(scope) + "|}";
    default: break;
  }
  const std::vector<Callee> options = callees(goal, scope);
  return options.empty() ? leaf(goal, scope) : call_one(options, scope, nullptr);
}

Code Builder::conditional(const Code& test, const Type& goal, const Code& yes, const Code& no) {
  if (choices_.percent(50)) return call(library("if") + type_arguments({goal}), {test, yes, no});
  return fill("σ (χ Bool - %0) { tt ➔ %1 | ff ➔ %2 }", {test, yes, no});
}

Code Builder::let(const Value& value, const Scope& scope, const LetBody& body) {
  if (is_name(value.code)) return body(value, scope);
  const Value bound = {fresh("y"), value.type};
  return fill("[%0 : %1 = %2] - %3",
              {bound.code, spell(value.type), value.code, body(bound, scope.with(bound))});
}

Code Builder::use(const Value& value, const Type& goal, const Scope& scope) {
  const bool direct = fits(value.type, goal);
  if (direct && exhausted(scope)) return value.code;
  --nodes_left_;
  std::vector<Callee> takers = callees(goal, scope);
  std::erase_if(takers, [&](const Callee& callee) {
    return std::ranges::none_of(callee.parameters, [&](auto& p) { return takes(p, value); });
  });
  const bool numbers = is_nat(value.type) && is_nat(goal);
  const bool steps = numbers && goal.size != Size::small && value.type.size != Size::huge;
  switch (choices_.weighted(
      {direct ? 1U : 0U, takers.empty() ? 0U : 9U, steps ? 2U : 0U, direct || numbers ? 1U : 4U})) {
    case 0: return value.code;
    case 1: return call_one(takers, scope.inner(), &value);
    case 2:
      return let(value, scope, [&](auto& v, auto& s) { return bounded_step(v, goal, s.inner()); });
    default:
      return let(value, scope, [&](auto& v, auto& s) { return take_apart(v, goal, s.inner()); });
  }
}

Code Builder::take_apart(const Value& value, const Type& goal, const Scope& scope) {
  const Type& type = value.type;
  if (type.is(Kind::function)) return use(applied(value, 1, scope), goal, scope);
  if (type.is(Kind::delayed)) return use({value.code + " -tt", type.parts[0]}, goal, scope);
  if (type.is(Kind::absurd) && !scope.absurdity.empty()) {
    return use({value.code + " -" + scope.absurdity, type.parts[0]}, goal, scope);
  }
  if (!type.is(Kind::data)) return term(goal, scope);
  const bool may_loop = type.size == Size::small && type.data->recursive() && !scope.arithmetic;
  if (may_loop && scope.depth >= 0 && choices_.percent(70)) return loop(value, goal, scope);
  return match(value, goal, scope,
               [&](const Branch& branch) { return use_any(branch.plain, goal, branch.scope); });
}

Code Builder::use_any(const std::vector<Value>& values, const Type& goal, const Scope& scope) {
  return values.empty() ? term(goal, scope) : use(choices_.among(values), goal, scope);
}

std::vector<Callee> Builder::callees(const Type& goal, const Scope& scope) const {
  std::vector<Callee> found;
  if (goal.is(Kind::data) && !is_nat(goal)) {
    for (const Constructor& constructor : goal.data->constructors) {
      if (!constructor.has(Kind::falsehood)) found.push_back(constructor_callee(constructor, goal));
    }
  }
  add_operations(goal, found);
  // Calls with arguments of any type could nest for ever, since a leaf may be a function.
  if (exhausted(scope)) return found;
  for (const Value& value : scope.values) add_function(value, goal, 12, found);
  if (scope.arithmetic) return found;
  for (const Value& global : globals_) add_function(global, goal, 3, found);
  for (const Value& global : polymorphic_) {
    const Value at_goal = {global.code + type_arguments({goal}), substitute(global.type, goal)};
    add_function(at_goal, goal, 3, found);
  }
  return found;
}

// `argument`, if there is one, goes to a parameter that takes it.
Code Builder::call_one(const std::vector<Callee>& callees, const Scope& scope,
                       const Value* argument) {
  std::vector<unsigned> weights;
  weights.reserve(callees.size());
  for (const Callee& callee : callees) weights.push_back(callee.weight);
  const Callee& callee = callees[choices_.weighted(weights)];
  size_t place = callee.parameters.size();
  if (argument) {
    weights.clear();
    for (const Field& parameter : callee.parameters) weights.push_back(takes(parameter, *argument));
    place = choices_.weighted(weights);
  }
  Code text = callee.from_library ? library(callee.head) : callee.head;
  for (size_t i = 0; i < callee.parameters.size(); ++i) {
    const Field& parameter = callee.parameters[i];
    text += parameter.erased ? " -" : " ";
    text += atom(i == place ? argument->code : term(parameter.type, scope));
  }
  return text;
}

Value Builder::applied(const Value& function, size_t count, const Scope& scope) {
  Value value = function;
  for (; count > 0; --count) {
    const Type type = value.type;
    value = {call(value.code, {term(type.parts[0], scope)}), type.parts[1]};
  }
  return value;
}

// A definition of a random type, which may be a constant or polymorphic, and a use of it.
Value Builder::new_function(const Scope& scope) {
  const bool polymorphic = choices_.percent(40);
  const Type x = type_variable();
  const std::vector<Type> over_x = {x,
                                    function_type({x}, x),
                                    list_of(x),
                                    nat(Size::small),
                                    function_type({x, x}, x),
                                    function_type({x}, boolean())};
  Scope inside = {.depth = 3};
  std::vector<Type> parameters;
  Code binders = polymorphic ? "Λ X. " : "";
  for (size_t left = polymorphic + choices_.weighted({1, 3, 4, 2}); left > 0; --left) {
    parameters.push_back(!polymorphic         ? some_type()
                         : parameters.empty() ? x
                                              : choices_.among(over_x));
    inside = inside.with({fresh("p"), parameters.back()});
    binders += "λ " + inside.values.back().code + ". ";
  }
  const Type result = polymorphic ? over_x[choices_.weighted({4, 1, 2})] : some_type();
  const Type type = function_type(parameters, result);
  const Code body = binders + use_any(inside.values, result, inside);
  Value function = {define("f", (polymorphic ? "∀ X : ★. " : "") + spell(type), body), type};
  (polymorphic ? polymorphic_ : globals_).push_back(function);
  nodes_left_ += 4;
  if (polymorphic) {
    const Type argument = some_type();
    function = {function.code + type_arguments({argument}), substitute(type, argument)};
  }
  return applied(function, parameters.size(), scope);
}

}  // namespace cedc::referee::generator
