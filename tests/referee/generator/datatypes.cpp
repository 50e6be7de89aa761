// Random types, and the declarations of datatypes and of their encodings.
#include <algorithm>
#include <utility>

#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {
namespace {

Code declaration(const Datatype& data, const Code& parameters, const Code& self) {
  std::vector<Code> constructors;
  constructors.reserve(data.constructors.size());
  for (const Constructor& constructor : data.constructors) {
    constructors.push_back(constructor.name + " : " + spell_fields(constructor, self, data.name));
  }
  return fill("data %0%1 : ★ = %2.\n", {data.name, parameters, join(constructors, " | ")});
}

// The type of a function that takes a handler for each constructor.
Code handlers_type(const Datatype& data, const Code& self) {
  Code type = "∀ R : ★. ";
  for (const Constructor& constructor : data.constructors) {
    type += atom(spell_fields(constructor, self, "R")) + " ➔ ";
  }
  return type + "R";
}

Code encoded_constructor(const Datatype& data, size_t position) {
  const Constructor& constructor = data.constructors[position];
  Code binders, handlers, fields, handler_names;
  for (size_t i = 0; i < data.constructors.size(); ++i) {
    handlers += fmt::format("λ h{}. ", i);
    handler_names += fmt::format(" h{}", i);
  }
  for (size_t i = 0; i < constructor.fields.size(); ++i) {
    const Field& field = constructor.fields[i];
    const Code name = fmt::format("field{}", i);
    binders += (field.erased ? "Λ " : "λ ") + name + ". ";
    const bool folded = data.encoding == Encoding::church && field.type.is(Kind::self);
    fields +=
        (field.erased ? " -" : " ") + (folded ? fill("(%0 ·R%1)", {name, handler_names}) : name);
  }
  const Code chosen = fmt::format("Λ R. {}h{}{}", handlers, position, fields);
  if (data.encoding == Encoding::church) return binders + chosen;
  if (data.encoding == Encoding::scott) return binders + call("roll" + data.name, {chosen});
  return fill("%0Λ R. λ alg. alg ·%1 (λ m. m ·R alg) (%2F ·%1%3)",
              {binders, data.name, constructor.name, fields});
}

}  // namespace

void Builder::declare_basics() {
  const Field self = {{Kind::self}};
  const auto either_way = [&](Datatype data) {
    if (choices_.percent(30)) std::ranges::reverse(data.constructors);
    return &declare(std::move(data));
  };
  nat_ = &declare({"Nat", 0, {{"z"}, {"s", {self}}}});
  bool_ = either_way({"Bool", 0, {{"tt"}, {"ff"}}});
  list_ = either_way({"List", 1, {{"nil"}, {"cons", {{type_variable()}, self}}}});
  pair_ = &declare({"Pair", 2, {{"pair", {{type_variable(0)}, {type_variable(1)}}}}});
  source_ += "Top : ★ = {z ≃ z}.\nFalse : ★ = {tt ≃ ff}.\n";
}

const Datatype& Builder::declare(Datatype data) {
  static const std::vector<Code> parameters = {"", " (X : ★)", " (X : ★) (Y : ★)"};
  if (data.encoding == Encoding::declared) {
    source_ += declaration(data, parameters[data.parameters], data.name);
  } else {
    declare_encoded(data);
  }
  return datatypes_.emplace_back(std::move(data));
}

void Builder::declare_encoded(const Datatype& data) {
  if (data.encoding == Encoding::church) {
    source_ += fill("%0 : ★ = %1.\n", {data.name, handlers_type(data, "R")});
  } else if (data.encoding == Encoding::scott) {
    source_ +=
        fill("data %0 : ★ = roll%0 : (%1) ➔ %0.\n", {data.name, handlers_type(data, data.name)});
  } else {
    Datatype layer = data;
    layer.name += "F";
    for (Constructor& constructor : layer.constructors) constructor.name += "F";
    source_ += declaration(layer, " (S : ★)", "S");
    source_ += fill("%0 : ★ = ∀ R : ★. (∀ S : ★. (S ➔ R) ➔ %0F ·S ➔ R) ➔ R.\n", {data.name});
  }
  for (size_t i = 0; i < data.constructors.size(); ++i) {
    const Constructor& constructor = data.constructors[i];
    source_ +=
        fill("%0 : %1 = %2.\n", {constructor.name, spell_fields(constructor, data.name, data.name),
                                 encoded_constructor(data, i)});
  }
}

// Its constructors come in either order, and one of them has no recursive or impossible field.
Datatype Builder::random_shape() {
  const Field self = {{Kind::self}};
  Datatype data = {"D", choices_.percent(40) ? 1U : 0U};
  const auto field = [&]() -> Field {
    if (data.parameters == 1 && choices_.percent(70)) return {type_variable()};
    return {choices_.percent(15) ? some_type() : simple_type()};
  };
  switch (choices_.weighted({2, 2, 3, 2, 4})) {
    case 0: data = {"Count", 0, {{"none"}, {"more", {self}}}}; break;
    case 1: data.constructors = {{"nothing"}, {"just", {field()}}}; break;
    case 2: data.constructors = {{"end"}, {"link", {field(), self}}}; break;
    case 3: data.constructors = {{"tip"}, {"fork", {self, field(), self}}}; break;
    default:
      for (size_t left = 1 + choices_.below(4); left > 0; --left) {
        const unsigned later = data.constructors.empty() ? 0 : 1;
        Constructor constructor = {"c"};
        for (size_t fields = choices_.weighted({3, 4, 4, 2, 1}); fields > 0; --fields) {
          switch (choices_.weighted({10, 5 * later, 1, later})) {
            case 0: constructor.fields.push_back(field()); break;
            case 1: constructor.fields.push_back(self); break;
            case 2: constructor.fields.push_back({boolean(), true}); break;
            default: constructor.fields.push_back({{Kind::falsehood}, true});
          }
        }
        data.constructors.push_back(constructor);
      }
  }
  if (choices_.percent(35)) std::ranges::reverse(data.constructors);
  return data;
}

Datatype Builder::renamed(Datatype data) {
  const auto rename = [&](std::string& name) {
    name = fresh(name.substr(0, name.find_first_of("0123456789")));
  };
  rename(data.name);
  for (Constructor& constructor : data.constructors) rename(constructor.name);
  return data;
}

Type Builder::instance(const Datatype& data) {
  std::vector<Type> arguments(data.parameters);
  for (Type& argument : arguments) argument = choices_.percent(10) ? some_type() : simple_type();
  return data_type(data, arguments);
}

Type Builder::new_datatype() { return instance(declare(renamed(random_shape()))); }

Type Builder::some_datatype() {
  if (datatypes_.size() < 7 && choices_.percent(50)) return new_datatype();
  return instance(datatypes_[choices_.below(datatypes_.size())]);
}

Type Builder::some_number() { return nat(static_cast<Size>(choices_.weighted({2, 3, 4}))); }

Type Builder::simple_type() { return choices_.percent(25) ? boolean() : some_number(); }

// The types inside this one are simple more often than not, but only `nodes_left_` bounds a replay.
Type Builder::some_type() {
  if (nodes_left_ <= 0) return simple_type();
  const size_t choice = choices_.weighted({8, 8, 3, 1, 1, 1});
  if (choice == 0) return simple_type();
  --nodes_left_;
  switch (choice) {
    case 1: return some_datatype();
    case 2: return {Kind::function, {some_type(), simple_type()}};
    case 3: return {Kind::top};
    case 4: return {Kind::delayed, {some_type()}};
    default: return {Kind::absurd, {simple_type()}};
  }
}

}  // namespace cedc::referee::generator
