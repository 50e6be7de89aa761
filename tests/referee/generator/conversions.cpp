// Conversions between datatypes: copies, casts that are proved equal to them, and look-alikes.
#include <algorithm>

#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {
namespace {

const Constructor& counterpart(const Datatype& from, size_t position, const Datatype& to,
                               bool reversed) {
  return to.constructors[reversed ? from.constructors.size() - 1 - position : position];
}

// The fields of a case as arguments, with `parts` for the recursive ones.
Code arguments_of(const Constructor& constructor, const Branch& branch,
                  const std::vector<Code>& parts) {
  Code text;
  auto part = parts.begin();
  for (size_t i = 0; i < constructor.fields.size(); ++i) {
    const Field& field = constructor.fields[i];
    text += field.erased ? " -" : " ";
    text += atom(field.type.is(Kind::self) ? *part++ : branch.fields[i].code);
  }
  return text;
}

std::vector<Code> part_names(const Constructor& constructor, const Branch& branch) {
  std::vector<Code> names;
  for (size_t i = 0; i < constructor.fields.size(); ++i) {
    if (constructor.fields[i].type.is(Kind::self)) names.push_back(branch.fields[i].code);
  }
  return names;
}

}  // namespace

// A flawed copy changes some fields, or swaps the recursive ones.
Code Builder::copier(const Type& from, const Type& to, bool reversed, bool flawed) {
  const Code body = fold({"x", from}, spell(to), {.depth = 1}, [&](Branch branch) {
    const Constructor& target = counterpart(*from.data, branch.position, *to.data, reversed);
    for (size_t i = 0; flawed && i < target.fields.size(); ++i) {
      Value& field = branch.fields[i];
      if (target.fields[i].erased || target.fields[i].type.is(Kind::self)) continue;
      field.code = use(field, field.type, branch.scope);
    }
    if (flawed) std::ranges::reverse(branch.calls);
    return target.name + type_arguments(to.parts) + arguments_of(target, branch, branch.calls);
  });
  return define("copy", spell(function_type({from}, to)), "λ x. " + body);
}

// Proves by induction that the copy equals its argument, and so gives that its type for nothing.
Code Builder::cast_by(const Code& copy, const Type& from, const Type& to) {
  const Code claim = fill("{%0 x ≃ x}", {copy});
  const auto step = [&](const Branch& branch) {
    const Constructor& constructor = from.data->constructors[branch.position];
    const std::vector<Code> names = part_names(constructor, branch);
    const Code whole = constructor.name + arguments_of(constructor, branch, names);
    std::vector<Code> parts = names;
    for (Code& part : parts) part = call(copy, {part});
    Code proof;
    for (size_t i = 0; i < parts.size(); ++i) {
      parts[i] = "hole";
      proof += fill(
          "ρ (%0) @ hole. {%1%2 ≃ %3} - ",
          {branch.calls[i], constructor.name, arguments_of(constructor, branch, parts), whole});
      parts[i] = names[i];
    }
    return proof + "β";
  };
  const Code proof = define("unchanged", fill("Π x : %0. %1", {spell(from), claim}),
                            "λ x. " + fold({"x", from}, claim, {}, step, "x"));
  const Code cast = fill("λ x. φ (%0 x) - (%1 x) {|x|}", {proof, copy});
  return define("free", spell(function_type({from}, to)),
                choices_.percent(50)
                    ? fill("%0%1 -[%2, β]", {library("cast"), type_arguments({from, to}), cast})
                    : cast);
}

// Another name for the conversion, which is exactly as free as it is.
Code Builder::disguised(const Code& conversion, const Type& from, const Type& to) {
  const Type type = function_type({from}, to);
  Code body = conversion;
  switch (choices_.below(4)) {
    case 0: break;
    case 1: body = "λ x. " + call(conversion, {"x"}); break;
    case 2: body = call(library("id") + type_arguments({type}), {conversion}); break;
    default:
      body = fill("λ x. %0%1 tt (%2 x) (%2 x)", {library("if"), type_arguments({to}), conversion});
  }
  return define("alias", spell(type), body);
}

// Takes the value to a family that is indexed by its depth, and back again.
Value Builder::through_family(const Value& value) {
  const Type& type = value.type;
  const Code plain = spell(type);
  const Datatype family = renamed(*type.data);
  const Code depth =
      define("depth", plain + " ➔ Nat", "λ x. " + fold({"x", type}, "Nat", {}, [](const Branch& b) {
                                          return b.calls.empty() ? "z" : call("s", {b.calls[0]});
                                        }));
  std::vector<Code> declared, forgotten;
  for (size_t i = 0; i < family.constructors.size(); ++i) {
    const Constructor& constructor = family.constructors[i];
    const Branch branch = open_case(type, i, {});
    std::vector<Code> names = part_names(constructor, branch), calls;
    Code indices, fields, pattern;
    for (const Code& name : names) {
      indices += fill("∀ i%0 : Nat. ", {name});
      pattern += " -i" + name;
      calls.push_back(fill("r -i%0 %0", {name}));
    }
    for (size_t j = 0; j < constructor.fields.size(); ++j) {
      const auto& [name, field] = branch.fields[j];
      const bool part = constructor.fields[j].type.is(Kind::self);
      fields += part ? call(family.name, {"i" + name}) : atom(spell(field));
      fields += constructor.fields[j].erased ? " ➾ " : " ➔ ";
    }
    declared.push_back(fill("%0 : %1%2%3 %4", {constructor.name, indices, fields, family.name,
                                               names.empty() ? "z" : "(s i" + names[0] + ")"}));
    forgotten.push_back(fill("%0%1%2 ➔ %3%4%5",
                             {constructor.name, pattern, arguments_of(constructor, branch, names),
                              type.data->constructors[i].name, type_arguments(type.parts),
                              arguments_of(constructor, branch, calls)}));
  }
  source_ += fill("data %0 : Nat ➔ ★ = %1.\n", {family.name, join(declared, " | ")});
  const Code indexed = fill("%0 (%1 x)", {family.name, depth});
  const auto enrich_case = [&](const Branch& branch) {
    const Constructor& constructor = family.constructors[branch.position];
    Code text = constructor.name;
    for (const Value& part : branch.parts) text += " -" + atom(call(depth, {part.code}));
    return text + arguments_of(constructor, branch, branch.calls);
  };
  const Code enrich = define("enrich", fill("Π x : %0. %1", {plain, indexed}),
                             "λ x. " + fold({"x", type}, indexed, {}, enrich_case, "x"));
  const Code forget = define("forget", fill("∀ i : Nat. %0 i ➔ %1", {family.name, plain}),
                             fill("Λ i. λ x. μ r. x @(λ j : Nat. λ _ : %0 j. %1) { %2 }",
                                  {family.name, plain, join(forgotten, " | ")}));
  conversions_.insert(conversions_.end(), {enrich, forget});
  // As a definition of its own, so that the checker need not evaluate the value in an index.
  const Code both = define("trip", spell(function_type({type}, type)),
                           fill("λ x. %0 -(%1 x) (%2 x)", {forget, depth, enrich}));
  return {call(conversions_.emplace_back(both), {value.code}), type};
}

// A value that grows with the inputs, where its type allows.
Value Builder::filled(const Type& type, const Scope& scope) {
  if (is_nat(type) || !type.data->recursive()) return {introduce(type, scope.at(1)), type};
  const Value count = {leaf(nat(Size::small), scope), nat(Size::small)};
  const auto layer = [&](const Branch& branch) {
    if (branch.calls.empty()) return leaf(type, branch.scope);
    return let({branch.calls[0], type}, branch.scope, [&](const Value& rest, const Scope& inside) {
      std::vector<Callee> wrappers = callees(type, inside.at(0));
      std::erase_if(wrappers, [&](const Callee& callee) {
        return std::ranges::none_of(callee.parameters, [&](auto& p) { return fits(type, p.type); });
      });
      return wrappers.empty() ? rest.code : call_one(wrappers, inside.at(0), &rest);
    });
  };
  return {fold(count, spell(type), scope, layer), type};
}

Value Builder::conversion(const Scope& scope) {
  Type from = some_datatype();
  if (is_nat(from)) from.size = Size::small;
  const bool declared = from.data->encoding == Encoding::declared;
  const Value value = filled(from, scope);
  if (declared && choices_.percent(25)) return through_family(value);

  Type to = from;
  const size_t target = choices_.weighted({1, 3, 1});
  const bool reversed = target == 2;
  if (target != 0) {
    Datatype twin = renamed(*from.data);
    if (reversed) std::ranges::reverse(twin.constructors);
    to.data = &declare(twin);
  }
  const bool flawed = choices_.percent(20);
  Code name = copier(from, to, reversed, flawed);
  if (declared && !reversed && !flawed && choices_.percent(50)) name = cast_by(name, from, to);
  for (size_t left = choices_.weighted({3, 3, 1}); left > 0; --left) {
    conversions_.push_back(name);
    name = disguised(name, from, to);
  }
  conversions_.push_back(name);
  globals_.push_back({name, function_type({from}, to)});
  return {call(name, {value.code}), to};
}

}  // namespace cedc::referee::generator
