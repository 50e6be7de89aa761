// Matches and recursions, over declared and encoded data alike.
#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {
namespace {

// ` x -e y` for a case, or `λ x. Λ e. λ y. ` for a handler.
Code field_binders(const Constructor& constructor, const Branch& branch, bool handler) {
  Code text;
  for (size_t i = 0; i < constructor.fields.size(); ++i) {
    const bool erased = constructor.fields[i].erased;
    text += fill(handler ? (erased ? "Λ %0. " : "λ %0. ") : (erased ? " -%0" : " %0"),
                 {branch.fields[i].code});
  }
  return text;
}

}  // namespace

// Names the fields of a case. The recursive ones are left to the caller.
Branch Builder::open_case(const Type& type, size_t position, const Scope& scope) {
  Branch branch = {position, scope};
  for (const Field& field : type.data->constructors[position].fields) {
    const Value value = {fresh(field.erased ? "e" : "k"), field_type(field.type, type)};
    branch.fields.push_back(value);
    if (field.type.is(Kind::falsehood)) branch.scope.absurdity = value.code;
    if (field.type.is(Kind::self)) {
      branch.parts.push_back(value);
    } else if (!field.erased) {
      branch.plain.push_back(value);
      branch.scope.values.push_back(value);
    }
  }
  return branch;
}

Code Builder::match(const Value& subject, const Type& goal, const Scope& scope,
                    const BranchBody& body) {
  const Datatype& data = *subject.type.data;
  if (data.encoding != Encoding::declared) return fold(subject, spell(goal), scope, body);
  std::vector<Code> cases;
  for (size_t i = 0; i < data.constructors.size(); ++i) {
    Branch branch = open_case(subject.type, i, scope);
    for (const Value& part : branch.parts) branch.scope.values.push_back(part);
    const Constructor& constructor = data.constructors[i];
    cases.push_back(constructor.name + field_binders(constructor, branch, false) + " ➔ " +
                    body(branch));
  }
  return fill("σ %0 { %1 }", {atom(subject.code), join(cases, " | ")});
}

// `motive` is for a declared subject whose result depends on it.
Code Builder::fold(const Value& subject, const Code& result, const Scope& scope,
                   const BranchBody& body, const Code& motive) {
  const Datatype& data = *subject.type.data;
  const Encoding encoding = data.encoding;
  const bool handlers = encoding == Encoding::church || encoding == Encoding::scott;
  const Code go = fresh("go");
  const Code whole =
      fill("to/%0%1 -isType/%2", {data.name, type_arguments(subject.type.parts), go});
  std::vector<Code> cases;
  for (size_t i = 0; i < data.constructors.size(); ++i) {
    Branch branch = open_case(subject.type, i, scope);
    for (Value& part : branch.parts) {
      branch.calls.push_back(encoding == Encoding::church ? part.code : call(go, {part.code}));
      part.code = call(whole, {part.code});
    }
    if (encoding == Encoding::church || encoding == Encoding::mendler) branch.parts.clear();
    for (const Value& part : branch.parts) branch.scope.values.push_back(part);
    const Constructor& constructor = data.constructors[i];
    const Code binders = field_binders(constructor, branch, handlers);
    const Code name = constructor.name + (encoding == Encoding::mendler ? "F" : "");
    cases.push_back(handlers ? "(" + binders + body(branch) + ")"
                             : name + binders + " ➔ " + body(branch));
  }
  const Code type = spell(subject.type);
  const Code head = atom(subject.code);
  const Code all = join(cases, handlers ? "\n      " : "\n      | ");
  switch (encoding) {
    case Encoding::church: return fill("%0 ·%1 %2", {head, atom(result), all});
    case Encoding::scott:
      return fill("μ %0. %1 @(λ _ : %2. %3) { roll%2 %0c ➔ %0c ·%4 %5 }",
                  {go, head, type, result, atom(result), all});
    case Encoding::mendler:
      return fill("%1 ·%2 (Λ S%0. λ %0. λ %0c. σ %0c { %3 })", {go, head, atom(result), all});
    case Encoding::declared: break;
  }
  return fill("μ %0. %1 @(λ %2 : %3. %4) { %5 }",
              {go, head, motive.empty() ? "_" : motive, type, result, all});
}

// A recursion that passes `state` down, which starts at the given values.
Code Builder::recursion(const Value& subject, const std::vector<Value>& state, const Type& goal,
                        const Scope& scope) {
  std::vector<Type> types;
  std::vector<Code> starts;
  for (const Value& part : state) {
    types.push_back(part.type);
    starts.push_back(part.code);
  }
  const Code folded = fold(subject, spell(function_type(types, goal)), scope, [&](Branch branch) {
    Code binders;
    std::vector<Value> current;
    for (const Type& type : types) {
      current.push_back({fresh("t"), type});
      branch.scope.values.push_back(current.back());
      binders += "λ " + current.back().code + ". ";
    }
    if (!branch.calls.empty()) return binders + recursive_step(branch, current, goal, branch.scope);
    return binders + use_any(current.empty() ? branch.plain : current, goal, branch.scope.inner());
  });
  return state.empty() ? folded : call(atom(folded), starts);
}

// Each path through it makes a recursive call at most once, so the recursion is linear.
Code Builder::recursive_step(const Branch& branch, const std::vector<Value>& state,
                             const Type& goal, const Scope& scope) {
  std::vector<Value> matchable;
  for (const Value& part : state) {
    if (part.type.is(Kind::data)) matchable.push_back(part);
  }
  const unsigned may_split = exhausted(scope) ? 0 : 1;
  const Scope inner = scope.inner();
  switch (choices_.weighted({8, may_split, matchable.empty() ? 0 : 4 * may_split})) {
    case 0: break;
    case 1: {
      const Code test = use_any(state.empty() ? branch.plain : state, boolean(), inner);
      const Code yes = recursive_step(branch, state, goal, inner);
      const bool stops = choices_.percent(40);
      return conditional(test, goal, yes,
                         stops ? term(goal, inner) : recursive_step(branch, state, goal, inner));
    }
    default: {
      const Value subject = choices_.among(matchable);
      return match(subject, goal, inner, [&](const Branch& inside) {
        if (inside.fields.empty() && choices_.percent(50)) return term(goal, inside.scope);
        // The next round goes on with a part, so that two numbers count down together.
        std::vector<Value> next = state;
        for (Value& part : next) {
          if (part.code == subject.code && !inside.parts.empty()) part = inside.parts[0];
        }
        return recursive_step(branch, next, goal, inside.scope);
      });
    }
  }
  const auto recur = [&](Code head) -> Value {
    for (const Value& part : state) {
      head = call(head, {choices_.percent(65) ? use(part, part.type, scope.at(1)) : part.code});
    }
    return {head, goal};
  };
  const Value first = recur(branch.calls[0]);
  const Scope around = scope.at(std::max(scope.depth, 1));
  if (branch.calls.size() > 1) {
    return let(recur(branch.calls[1]), around,
               [&](auto&, const Scope& both) { return use(first, goal, both); });
  }
  if (!state.empty() && choices_.percent(60)) return first.code;
  return use(first, goal, around);
}

// The state of the loop is nothing, a few values, or a tuple of them.
Code Builder::loop(const Value& subject, const Type& goal, const Scope& scope) {
  std::vector<Value> state;
  for (size_t left = choices_.weighted({4, 3, 1}); left > 0; --left) {
    Type type = choices_.percent(50) ? simple_type() : goal;
    if (choices_.percent(25)) type = data_type(*pair_, {type, simple_type()});
    state.push_back({leaf(type, scope), type});
  }
  return recursion(subject, state, goal, scope);
}

Value Builder::encoded(const Scope& scope) {
  Datatype data = renamed(random_shape());
  const Type argument = simple_type();
  for (Constructor& constructor : data.constructors) {
    for (Field& field : constructor.fields) {
      if (field.type.is(Kind::variable)) field.type = argument;
    }
  }
  data.parameters = 0;
  data.encoding = static_cast<Encoding>(1 + choices_.below(3));
  const Type goal = choices_.percent(40) ? list_of(argument) : some_number();
  return {let(filled(data_type(declare(data)), scope), scope,
              [&](auto& value, auto& inside) { return loop(value, goal, inside); }),
          goal};
}

}  // namespace cedc::referee::generator
