// Code that makes sense only under an erased hypothesis, or only at some indices of a family.
#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {

// An untyped term, which may loop or misuse a value if anything runs it.
Code Builder::junk(const Scope& scope) {
  const auto operand = [&] {
    return scope.values.empty() ? Code("z") : atom(choices_.among(scope.values).code);
  };
  static const std::vector<std::string_view> patterns = {
      "%0",
      "(λ w. w w) (λ w. w w)",
      "(λ w. s (w w)) (λ w. s (w w))",
      "(λ w. cons %0 (w w)) (λ w. cons %0 (w w))",
      "%0 %1",
      "σ %0 { pair _ w ➔ w }",
      "σ %0 { nil ➔ %1 | cons _ w ➔ w }",
  };
  const std::string_view pattern = patterns[choices_.weighted({3, 4, 1, 1, 1, 1, 1})];
  return fill(pattern, {operand(), operand()});
}

Code Builder::nonsense(const Type& goal, const Scope& scope) {
  return fill("φ (δ - %0) - (χ %1 - δ - %0) {|%2|}",
              {scope.absurdity, atom(spell(goal)), junk(scope)});
}

// What a false hypothesis may claim of a value. A number is not a pointer, as these often are.
Type Builder::claimed_type() {
  switch (choices_.weighted({2, 4, 3, 1})) {
    case 0: return instance(*pair_);
    case 1:
      return data_type(declare(renamed({"Either",
                                        0,
                                        {{"left", {{simple_type()}, {simple_type()}}},
                                         {"right", {{simple_type()}, {simple_type()}}}}})));
    case 2: return some_datatype();
    default: return some_type();
  }
}

// A look at the value, which is mostly so cheap that it is tempting to take early.
Code Builder::inspect(const Value& value, const Type& answer, const Scope& scope) {
  return let(value, scope, [&](const Value& named, const Scope& inside) {
    if (!named.type.is(Kind::data) || choices_.percent(25))
      return take_apart(named, answer, inside);
    return match(named, answer, {}, [&](const Branch& branch) -> Code {
      if (choices_.percent(15)) return leaf(answer, branch.scope);
      return is_nat(answer) ? literal(branch.position) : branch.position == 0 ? "tt" : "ff";
    });
  });
}

// A hypothesis `c` by which `x` has the claimed type. It may hold, or not, or hold just if `b`
// does.
Builder::Hypothesis Builder::hypothesis(const Type& actual, const Type& claimed) {
  const Scope scope = {0, false, {{"x", actual}}, "c"};
  switch (choices_.weighted({2, 4, 2})) {
    case 0: return {"False", "skip ·False", nonsense(claimed, scope)};
    case 1: {
      const Code types = type_arguments({actual, claimed});
      const Code same = atom(library("Same") + types);
      return {same,
              fits(actual, claimed)
                  ? fill("ask ·%0 -(%1%2)", {same, library("same"), type_arguments({actual})})
                  : "skip ·" + same,
              library("cast") + types + " -c x"};
    }
    default:
      return {"{b ≃ tt}", call(library("decide"), {"b"}),
              fill("%0%1 b %2 x -c",
                   {library("when"), type_arguments({claimed, actual}), atom(leaf(claimed, {}))})};
  }
}

// An answer that waits for evidence, and a list of questions of which some may bring it.
Value Builder::guarded(const Scope& scope) {
  const Type claimed = claimed_type(), answer = simple_type();
  const Type actual = choices_.percent(15)   ? claimed
                      : choices_.percent(15) ? some_type()
                                             : some_number();
  const Code ask = library("Ask");
  const Code answers = define(
      "answers", fill("∀ H : ★. (H ➾ %0) ➔ List ·(%1 ·H) ➔ List ·%0", {spell(answer), ask}),
      fill("Λ H. λ t. λ l. μ r. l { nil ➔ nil ·%0"
           " | cons q u ➔ σ q { skip ➔ cons ·%0 %1 (r u) | ask -c ➔ cons ·%0 (t -c) (r u) } }",
           {spell(answer), atom(leaf(answer, {}))}));

  // The survey is a definition, so the hypothesis mentions nothing that the checker could evaluate.
  const Value count = {"n", nat(Size::small)};
  const Hypothesis claim = hypothesis(actual, claimed);
  Code body =
      fill("%0 ·%1 (Λ c. %2)\n      (%3 ·%4 n (skip ·%1) (%3 ·%4 n (%5) (nil ·%4)))",
           {answers, claim.type, inspect({claim.cast, claimed}, answer, {1, false, {count}}),
            library("repeat"), atom(ask + " ·" + claim.type), claim.question});
  const Value given = {"given", actual};
  const Code subject = is_nat(actual) && choices_.percent(40)
                           ? call(library("sub"), {given.code, count.code})
                           : use(given, actual, {1, true, {count}});
  body = fill("[x : %0 = %1] - %2", {spell(actual), subject, body});
  if (is_nat(actual) && choices_.percent(75)) {
    // After a test, the number is known to be evaluated.
    const Code none = "nil" + type_arguments({answer});
    body = choices_.percent(70) ? fill("σ given { z ➔ %0 | s _ ➔ %1 }", {none, body})
                                : conditional(call(library("lt"), {given.code, count.code}),
                                              list_of(answer), none, body);
  }
  const Type type = function_type({count.type, boolean(), actual}, list_of(answer));
  return applied({define("survey", spell(type), "λ n. λ b. λ given. " + body), type}, 3,
                 scope.at(0));
}

// A family indexed by a type. Its edits work at one type, and `keep` works at any, so the function
// that applies them looks like a function on the first and also gets values of the second.
Value Builder::refined(const Scope& scope) {
  const Type special = choices_.percent(25) ? some_type() : some_number();
  const Type other = choices_.percent(50) ? some_type() : boolean();
  const Type seen = simple_type();
  const Code family = fresh("Edit"), keep = fresh("keep"), job = fresh("Job");
  const Code at_special = family + type_arguments({special});
  std::vector<Code> declared = {fill("%0 : ∀ X : ★. %1 ·X", {keep, family})};
  std::vector<Code> cases = {keep + " ·Y ➔ λ x. x"};
  std::vector<Code> edits;
  for (size_t left = 1 + choices_.percent(20); left > 0; --left) {
    const Code& edit = edits.emplace_back(fresh("edit"));
    const Scope inside = {1, true, {{"x", special}}};
    const Code rest = "r" + type_arguments({special}) + " p";
    declared.push_back(fill("%0 : %1 ➔ %1", {edit, at_special}));
    cases.push_back(edit + " p ➔ λ x. " +
                    (choices_.percent(30) ? call(rest, {use(inside.values[0], special, inside)})
                                          : use({rest + " x", special}, special, {1, true})));
  }
  if (choices_.percent(20)) std::swap(declared.front(), declared.back());
  source_ += fill("data %0 : ★ ➔ ★ = %1.\n", {family, join(declared, " | ")});
  const Code run = define(
      "apply", fill("∀ X : ★. %0 ·X ➔ X ➔ X", {family}),
      fill("Λ X. λ e. μ r. e @(λ Y : ★. λ _ : %0 ·Y. Y ➔ Y) { %1 }", {family, join(cases, " | ")}));
  source_ += fill("data %0 : ★ = make%0 : ∀ X : ★. %1 ·X ➔ X ➔ (X ➔ %2) ➔ %0.\n",
                  {job, family, spell(seen)});
  const Code run_all =
      define("runAll", fill("List ·%0 ➔ List ·%1", {job, spell(seen)}),
             fill("λ l. μ r. l { nil ➔ nil ·%0 | cons j t ➔"
                  " σ j { make%1 ·X e x show ➔ cons ·%0 (show (%2 ·X e x)) (r t) } }",
                  {spell(seen), job, run}));

  const Scope inside = scope.at(1);
  const auto job_at = [&](const Type& type, const Code& edit) {
    return call("make" + job + type_arguments({type}),
                {edit, term(type, inside), introduce(function_type({type}, seen), inside.at(0))});
  };
  Code edited = keep + type_arguments({special});
  for (const Code& edit : edits) {
    edited = call(library("iterate") + " ·" + atom(at_special),
                  {leaf(nat(Size::small), inside), edit, edited});
  }
  return {
      fill("%0 (cons ·%1 (%2)\n      (cons ·%1 (%3) (nil ·%1)))",
           {run_all, job, job_at(other, keep + type_arguments({other})), job_at(special, edited)}),
      list_of(seen)};
}

}  // namespace cedc::referee::generator
