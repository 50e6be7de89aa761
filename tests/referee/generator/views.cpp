// One term at two types, by `ι` or by `φ`. The type at which it was checked says nothing then.
#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {

// Applies `second`, as a view of `first`, which has the same erasure.
Value Builder::second_view(const Value& first, const Value& second, size_t arity,
                           const Scope& scope) {
  const Code one = spell(first.type), other = spell(second.type);
  const Value named = {define("first", one, first.code), first.type};
  Value view = {"", second.type};
  switch (choices_.below(4)) {
    case 0:
      view.code = define("both", fill("ι _ : %0. %1", {one, other}),
                         fill("[%0, %1]", {first.code, second.code})) +
                  ".2";
      break;
    case 1:
      view.code = define("both", fill("ι _ : %0. %1", {other, one}),
                         fill("[%0, %1]", {second.code, named.code})) +
                  ".1";
      break;
    case 2:
      view.code = define("both", fill("ι _ : %0. %1", {one, other}),
                         fill("[%0, %1]", {named.code, second.code})) +
                  ".2";
      break;
    default:
      view.code = define("view", other, fill("φ β - (%0) {|%1|}", {second.code, named.code}));
  }
  Value seen = applied(view, arity, scope.at(1));
  if (!choices_.percent(40)) return seen;
  // The first type is used as well, so that both reach the same code.
  const Value also = applied(named, arity, scope.at(0));
  const Type both = data_type(*pair_, {seen.type, also.type});
  return {call("pair" + type_arguments(both.parts), {seen.code, also.code}), both};
}

// A constructor as that of a datatype of the same shape, whose fields have other types.
Value Builder::constructor_view(const Scope& scope) {
  Type type = choices_.percent(60) ? instance(*list_) : nat(Size::huge);
  if (!is_nat(type) && choices_.percent(50)) type = new_datatype();
  const size_t position = is_nat(type) ? 1 : choices_.below(type.data->constructors.size());
  const Constructor& constructor = type.data->constructors[position];
  if (constructor.has(Kind::falsehood)) return filled(type, scope);
  Datatype twin = renamed(*type.data);
  twin.parameters = 0;
  for (Constructor& other : twin.constructors) {
    std::erase_if(other.fields, [](const Field& field) { return field.erased; });
    for (Field& field : other.fields) field.type = some_type();
  }
  const Type twin_type = data_type(declare(twin));

  std::vector<Type> fields, twin_fields;
  Code binders, arguments;
  for (const Field& field : constructor.fields) {
    if (field.erased) {
      arguments += " -tt";
      continue;
    }
    twin_fields.push_back(twin.constructors[position].fields[fields.size()].type);
    fields.push_back(field_type(field.type, type));
    const Code name = fresh("x");
    binders += "λ " + name + ". ";
    arguments += " " + name;
  }
  Code first = constructor.name + type_arguments(type.parts);
  if (fields.size() != constructor.fields.size() || choices_.percent(50)) {
    first = binders + first + arguments;
  }
  return second_view({first, function_type(fields, type)},
                     {twin.constructors[position].name, function_type(twin_fields, twin_type)},
                     fields.size(), scope);
}

// Arithmetic as a function on something that only shares a shape with the numbers.
Value Builder::number_view(const Scope& scope) {
  const Type count = nat(Size::small), number = nat(Size::huge), payload = some_type();
  const Code base = fresh("base"), wrap = fresh("wrap");
  const auto view = [&](std::string_view pattern, const std::vector<Type>& numeric,
                        const Type& result, const std::vector<Type>& other, const Type& seen) {
    return second_view({fill(pattern, {"z", "s"}), function_type(numeric, result)},
                       {fill(pattern, {base, wrap}), function_type(other, seen)}, other.size(),
                       scope);
  };
  if (choices_.percent(50)) {
    const Type chain =
        data_type(declare({fresh("Chain"), 0, {{base, {{payload}}}, {wrap, {{{Kind::self}}}}}}));
    return view(choices_.among<std::string_view>(
                    {"λ n. λ x. μ r. n { z ➔ x | s p ➔ %1 (r p) }",
                     "λ n. μ r. n { z ➔ λ x. x | s p ➔ λ x. r p (%1 (%1 x)) }"}),
                {count, number}, number, {count, chain}, chain);
  }
  const Type option = data_type(declare({fresh("Option"), 0, {{base}, {wrap, {{payload}}}}}));
  if (choices_.percent(50)) {
    return view("λ d. λ x. σ x { %0 ➔ d | %1 p ➔ p }", {number, number}, number, {payload, option},
                payload);
  }
  return view("λ d. λ x. σ x { %0 ➔ %1 d | %1 p ➔ %1 p }", {number, number}, number,
              {payload, option}, option);
}

// A value that goes through something that leaves it as it is.
Value Builder::restated(const Scope& scope) {
  switch (choices_.weighted({3, 2, 2})) {
    case 0: {
      // The braces repeat a checked term, and must keep its arithmetic.
      const Type small = nat(Size::small), result = nat(Size::huge);
      const Type type = function_type({small, result}, result);
      const Code body = introduce(result, {1, true, {{"x", small}, {"y", result}}});
      const Code plain = define("plain", spell(type), "λ x. λ y. " + body);
      const Code again = fill("λ x. λ y. φ β - (%0 x y) {|%0 x y|}", {plain});
      return applied({define("again", spell(type), again), type}, 2, scope.at(0));
    }
    case 1: {
      const Type type = some_type();
      const Code tagged = fill("ι x : %0. {x ≃ x}", {spell(type)});
      const Code tag =
          define("tag", fill("%0 ➔ %1", {atom(spell(type)), tagged}), "λ x. [x, β{|x|}]");
      conversions_.push_back(tag);
      return {atom(call(tag, {term(type, scope)})) + ".1", type};
    }
    default: {
      const Type type = some_type();
      return {call(library("eta") + type_arguments({type}), {term(type, scope)}), type};
    }
  }
}

}  // namespace cedc::referee::generator
