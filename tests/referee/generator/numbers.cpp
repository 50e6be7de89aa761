// Arithmetic: which operations are cheap at which sizes, and recursions over several numbers.
#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {
namespace {

// A signature has the sizes of the arguments and then of the result, where `b` is a boolean. No
// operation makes a small number larger, or multiplies a medium one, so loops cannot compound.
struct Operation {
  std::string name;
  unsigned weight;
  std::vector<std::string_view> signatures;
};

const std::vector<Operation> operations = {
    {"s", 10, {"hh", "mm"}},
    {"pred", 6, {"hh", "mm", "ss"}},
    {"add", 6, {"mhh", "smm"}},
    {"addTo", 2, {"hmh", "msm"}},
    {"sub", 6, {"hmh", "mmm", "sms"}},
    {"mul", 3, {"smh", "ssm"}},
    {"double", 1, {"mh", "sm"}},
    {"twoTo", 1, {"sm"}},
    {"pow", 1, {"ssm"}},
    {"min", 2, {"mhm", "shs"}},
    {"min", 2, {"hmm", "hss"}},
    {"max", 1, {"mhh", "mmm", "sss"}},
    {"half", 1, {"mm", "ss"}},
    {"div", 2, {"msm", "sms"}},
    {"rem", 2, {"mss"}},
    {"gcd", 1, {"sss"}},
    {"xor", 1, {"ssm"}},
    {"lt", 4, {"mhb"}},
    {"lt", 4, {"hmb"}},
    {"le", 3, {"mhb"}},
    {"exceeds", 2, {"hmb"}},
    {"equal", 3, {"hmb"}},
    {"odd", 2, {"mb"}},
};

Size size_of(char letter) {
  return letter == 's' ? Size::small : letter == 'm' ? Size::medium : Size::huge;
}

}  // namespace

Code Builder::literal(size_t number) {
  if (number == 0) return "z";
  std::vector<Code>& known = library_[std::to_string(number)];
  if (known.empty()) {
    Code value = "z";
    for (size_t i = 0; i < number; ++i) value = call("s", {value});
    source_ += fill("%0 : Nat = %1.\n", {known.emplace_back(fmt::format("n{}", number)), value});
  }
  return known[0];
}

// Adds each operation at the first of its signatures that gives the goal.
void Builder::add_operations(const Type& goal, std::vector<Callee>& callees) const {
  for (const Operation& operation : operations) {
    for (const std::string_view signature : operation.signatures) {
      const char result = signature.back();
      if (!fits(result == 'b' ? boolean() : nat(size_of(result)), goal)) continue;
      Callee callee = {operation.name, {}, operation.weight, operation.name != "s"};
      for (const char letter : signature.substr(0, signature.size() - 1)) {
        callee.parameters.push_back({nat(size_of(letter))});
      }
      callees.push_back(callee);
      break;
    }
  }
}

// A counter that stops at a limit or starts again. Its closed form may overflow where it does not.
Code Builder::bounded_step(const Value& number, const Type& goal, const Scope& scope) {
  const Code limit = leaf(nat(Size::medium), scope);
  const Code test = call(library(choices_.percent(25) ? "le" : "lt"), {number.code, limit});
  return conditional(test, goal, call("s", {number.code}),
                     choices_.among<Code>({limit, "z", number.code}));
}

Value Builder::recurrence(const Scope& scope) {
  Scope inside = {.depth = 1 + static_cast<int>(choices_.percent(50)), .arithmetic = true};
  const Value count = {fresh("p"), nat(Size::small)};
  std::vector<Type> parameters = {count.type};
  std::vector<Value> state;
  Code binders = "λ " + count.code + ". ";
  for (size_t left = choices_.weighted({1, 4, 5, 2}); left > 0; --left) {
    const Value parameter = {fresh("p"), some_number()};
    parameters.push_back(parameter.type);
    binders += "λ " + parameter.code + ". ";
    (choices_.percent(35) ? state : inside.values).push_back(parameter);
  }
  Type result = choices_.percent(10) ? boolean() : some_number();
  if (choices_.percent(12)) result = data_type(*pair_, {result, some_number()});
  const Type type = function_type(parameters, result);
  const Code body = binders + recursion(count, state, result, inside);
  const Value function = globals_.emplace_back(Value{define("g", spell(type), body), type});
  return applied(function, parameters.size(), scope.at(choices_.percent(25)));
}

Value Builder::formula(const Scope& scope) {
  Scope inside = scope;
  inside.arithmetic = true;
  const Type type = simple_type();
  return {choices_.percent(90) ? introduce(type, inside) : leaf(type, inside), type};
}

}  // namespace cedc::referee::generator
