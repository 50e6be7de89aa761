#include "tests/referee/generator/types.h"

#include <algorithm>
#include <utility>

namespace cedc::referee::generator {

bool Constructor::has(Kind kind) const {
  return std::ranges::any_of(fields, [&](const Field& field) { return field.type.is(kind); });
}

bool Datatype::recursive() const {
  return std::ranges::any_of(constructors, [](const Constructor& c) { return c.has(Kind::self); });
}

Type data_type(const Datatype& data, std::vector<Type> arguments, Size size) {
  return {Kind::data, std::move(arguments), &data, size};
}

Type function_type(const std::vector<Type>& parameters, Type result) {
  for (size_t i = parameters.size(); i-- > 0;) result = {Kind::function, {parameters[i], result}};
  return result;
}

Type type_variable(size_t index) { return {.kind = Kind::variable, .index = index}; }

Type field_type(const Type& field, const Type& owner) {
  if (field.is(Kind::self)) return owner;
  if (field.is(Kind::variable)) return owner.parts[field.index];
  Type result = field;
  for (Type& part : result.parts) part = field_type(part, owner);
  return result;
}

Type substitute(const Type& type, const Type& argument) {
  return field_type(type, {Kind::data, {argument}});
}

bool fits(const Type& given, const Type& wanted) {
  if (given.kind != wanted.kind || given.data != wanted.data || given.index != wanted.index ||
      given.size > wanted.size) {
    return false;
  }
  if (given.is(Kind::function)) {
    return fits(wanted.parts[0], given.parts[0]) && fits(given.parts[1], wanted.parts[1]);
  }
  return std::ranges::equal(given.parts, wanted.parts, fits);
}

bool mentions_variable(const Type& type) {
  return type.is(Kind::variable) || std::ranges::any_of(type.parts, mentions_variable);
}

bool printable(const Type& type) {
  if (!type.is(Kind::data) || type.data->encoding != Encoding::declared) return false;
  if (type.size != Size::small) return type.data->name == "Nat";
  for (const Constructor& constructor : type.data->constructors) {
    for (const Field& field : constructor.fields) {
      if (field.type.is(Kind::self)) continue;
      if (field.erased || !printable(field_type(field.type, type))) return false;
    }
  }
  return std::ranges::all_of(type.parts, printable);
}

static Code spell_domain(const Type& type, const Code& self) {
  return type.is(Kind::data) ? spell(type, self) : atom(spell(type, self));
}

Code spell(const Type& type, const Code& self) {
  switch (type.kind) {
    case Kind::data: return type.data->name + type_arguments(type.parts);
    case Kind::function:
      return spell_domain(type.parts[0], self) + " ➔ " + spell(type.parts[1], self);
    case Kind::delayed: return "Bool ➾ " + spell(type.parts[0], self);
    case Kind::absurd: return "False ➾ " + spell(type.parts[0], self);
    case Kind::top: return "Top";
    case Kind::falsehood: return "False";
    case Kind::variable: return type.index == 0 ? "X" : "Y";
    case Kind::self: break;
  }
  return self;
}

Code type_arguments(const std::vector<Type>& types) {
  Code text;
  for (const Type& type : types) text += " ·" + atom(spell(type));
  return text;
}

Code spell_fields(const Constructor& constructor, const Code& self, const Code& result) {
  Code text;
  for (const Field& field : constructor.fields) {
    text += spell_domain(field.type, self) + (field.erased ? " ➾ " : " ➔ ");
  }
  return text + result;
}

}  // namespace cedc::referee::generator
