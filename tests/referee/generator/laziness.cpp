// Programs that are cheap in time or in space only because evaluation is by need.
#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {

// A short walk into a list or a tree that is far too large to build.
Value Builder::glimpse(const Scope& scope) {
  const Field self = {{Kind::self}};
  const Type label = nat(Size::medium), seen = nat(Size::huge);
  Constructor node = {"node", {{label}, self}};
  for (size_t left = choices_.weighted({1, 3, 1}); left > 0; --left) {
    node.fields.insert(node.fields.begin() + choices_.below(node.fields.size()), self);
  }
  const Datatype& data = declare(renamed({"Vast", 0, {{"stop"}, node}}));
  const Type vast = data_type(data, {}, Size::huge);

  const Value seed = {"seed", label};
  const auto layer = [&](const Branch& branch) {
    Code text = "λ seed. " + data.constructors[branch.position].name;
    for (const Field& field : data.constructors[branch.position].fields) {
      ++nodes_left_;
      const Code next = use(seed, label, {1, true, {seed}});
      text = call(text, {field.type.is(Kind::self) ? call(branch.calls[0], {next}) : next});
    }
    return text;
  };
  const Code grow =
      define("grow", spell(function_type({seen, label}, vast)),
             "λ n. " + fold({"n", seen}, spell(function_type({label}, vast)), {}, layer));

  const Value total = {"total", seen};
  const auto stride = [&](const Branch& outer) -> Code {
    if (outer.calls.empty()) return "λ _. λ total. total";
    return "λ t. λ total. " + match({"t", vast}, seen, {1, true, {total}}, [&](const Branch& at) {
             if (at.parts.empty()) return total.code;
             const Code turn = use(at.plain[0], boolean(), at.scope);
             const Code next = conditional(turn, vast, at.parts.front().code, at.parts.back().code);
             return call(outer.calls[0], {next, call(library("add"), {at.plain[0].code, "total"})});
           });
  };
  const Type small = nat(Size::small);
  const Code walk =
      define("walk", spell(function_type({small, vast, seen}, seen)),
             "λ n. " + fold({"n", small}, spell(function_type({vast, seen}, seen)), {}, stride));

  const Code depth =
      call(library("add"), {call(library("mul"), {literal(7), literal(6)}), leaf(seen, scope)});
  const Value tree = {call(grow, {depth, leaf(label, scope)}), vast};
  // Walked twice, it is shared, and so cannot be fused away.
  return {let(tree, scope,
              [&](const Value& shared, const Scope& inside) {
                Code result = leaf(seen, inside);
                for (size_t left = 1 + choices_.percent(70); left > 0; --left) {
                  result = call(walk, {leaf(small, inside), shared.code, result});
                }
                return result;
              }),
          seen};
}

// A pipeline over a few thousand numbers, few of which need be alive at once.
Value Builder::stream(const Scope& scope) {
  const Type number = nat(Size::huge);
  const auto function = [&](const std::vector<Type>& parameters, const Type& result) {
    return introduce(function_type(parameters, result), {1, true});
  };
  const Code step = define("step", "Nat", expand("$mul #7 ($mul #8 #9)", false));
  const auto length = [&](const Scope& where) {
    return call(library("mul"), {call("s", {leaf(nat(Size::small), where)}), step});
  };
  const auto source = [&] {
    if (!choices_.percent(35)) return call(library("range"), {length(scope)});
    return define("numbers", "List ·Nat", call(library("range"), {length({})}));
  };
  Code items = source();
  for (size_t left = choices_.below(3); left > 0; --left) {
    switch (choices_.below(5)) {
      case 0: items = call(library("map"), {function({number}, number), items}); break;
      case 1: items = call(library("filter"), {function({number}, boolean()), items}); break;
      case 2: items = call(library("take"), {length(scope), items}); break;
      case 3:
        items = call(library("zip"), {function({number, number}, number), items, source()});
        break;
      default:
        items = fill(
            "σ (%0) { pair front back ➔ %1 front back }",
            {call(library("span"), {function({number}, boolean()), items}), library("append")});
    }
  }
  const Code combine =
      choices_.among<Code>({"λ _. λ a. s a", "λ h. λ _. h", "λ h. λ a. σ h { z ➔ a | s _ ➔ s a }"});
  return {call(library("reduce"), {combine, items, "z"}), number};
}

// Terms that never end, in the fields of a value that is itself used.
Value Builder::unused_loop(const Scope& scope) {
  const Type top = {Kind::top}, goal = some_number();
  Type type = list_of(top);
  switch (choices_.below(4)) {
    case 0: break;
    case 1: type = data_type(*pair_, {top, goal}); break;
    case 2: type = data_type(declare(renamed({"Box", 0, {{"empty"}, {"full", {{top}}}}}))); break;
    default: {
      Datatype data = renamed(random_shape());
      for (Constructor& constructor : data.constructors) constructor.fields.push_back({top});
      type = instance(declare(data));
    }
  }
  const Type reader = function_type({type, top}, goal);
  const Scope inside = {1, false, {{"x", type}, {"y", top}}};
  const Code read =
      define("read", spell(reader), "λ x. λ y. " + take_apart({"x", type}, goal, inside));
  return {call(read, {filled(type, scope).code, introduce(top, scope)}), goal};
}

}  // namespace cedc::referee::generator
