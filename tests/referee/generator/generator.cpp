// The outline of a program: `main` binds the values of a few features, and gives them all back.
#include "tests/referee/generator/generator.h"

#include <utility>

#include "tests/referee/generator/builder.h"

namespace cedc::referee {
namespace generator {

std::string Builder::fresh(std::string_view stem) { return fmt::format("{}{}", stem, ++names_); }

Code Builder::define(std::string_view stem, const Code& type, const Code& body) {
  Code name = fresh(stem);
  source_ += fill("%0 : %1\n  = %2.\n", {name, type, body});
  return name;
}

Value Builder::feature(const Scope& scope) {
  struct Feature {
    Value (Builder::*make)(const Scope&);
    unsigned weight;
  };
  static const std::vector<Feature> features = {
      {&Builder::formula, 3},    {&Builder::recurrence, 8},       {&Builder::new_function, 6},
      {&Builder::conversion, 4}, {&Builder::constructor_view, 2}, {&Builder::number_view, 2},
      {&Builder::restated, 2},   {&Builder::guarded, 3},          {&Builder::refined, 3},
      {&Builder::encoded, 3},    {&Builder::unused_loop, 2},      {&Builder::glimpse, 2},
  };
  std::vector<unsigned> weights;
  weights.reserve(features.size());
  for (const Feature& entry : features) weights.push_back(entry.weight);
  return (this->*features[choices_.weighted(weights)].make)(scope);
}

Code Builder::main_body(Scope scope, Type& result) {
  Code bindings;
  std::vector<Code> shown;
  Constructor record = {"result"};
  for (size_t left = 1 + choices_.weighted({2, 4, 3}); left > 0; --left) {
    nodes_left_ = 14;
    // A stream is long, so it must not come inside a loop as the other features may.
    Value value = choices_.percent(5) ? stream(scope) : feature(scope);
    const Code name = fresh("v");
    bindings += fill("\n    [%0 : %1 = %2] -", {name, spell(value.type), value.code});
    value.code = name;
    scope = scope.with(value);
    if (!printable(value.type)) {
      nodes_left_ = 6;
      const Type seen = nat(Size::huge);
      value = {use(value, seen, scope.at(2)), seen};
    }
    shown.push_back(value.code);
    record.fields.push_back({value.type});
  }
  if (shown.size() == 1) {
    result = record.fields[0].type;
    return bindings + "\n    " + shown[0];
  }
  result = data_type(declare({"Result", 0, {record}}));
  return bindings + "\n    " + call(record.name, shown);
}

std::vector<std::string> Builder::input_row(const std::vector<Type>& parameters, bool large) {
  // Each is 3 short of a power of two at which some representation ends.
  static const std::vector<__uint128_t> edges = {
      (1ULL << 62) - 3, (1ULL << 62) - 3, (1ULL << 31) - 3, (1ULL << 32) - 3,
      (1ULL << 61) - 3, (1ULL << 63) - 3, ~0ULL - 2};
  std::vector<std::string> row;
  for (const Type& parameter : parameters) {
    __uint128_t number = choices_.below(7);
    if (large && parameter.size == Size::medium) number += choices_.below(40);
    if (large && parameter.size == Size::huge) number = number % 5 + choices_.among(edges);
    row.push_back(fmt::format("{}", number));
  }
  return row;
}

Case Builder::build() {
  source_ = "module generated.\n";
  declare_basics();
  features_left_ = 1;
  Scope scope = {.depth = 2};
  std::vector<Type> parameters;
  Code binders;
  for (size_t left = choices_.weighted({1, 2, 6, 8, 5}); left > 0; --left) {
    // Most loops need a small count, so the first argument is one.
    parameters.push_back(parameters.empty() ? nat(Size::small) : some_number());
    scope = scope.with({fresh("a"), parameters.back()});
    binders += " λ " + scope.values.back().code + ".";
  }
  Type result;
  const Code body = main_body(scope, result);
  source_ +=
      fill("main : %0\n  =%1%2.\n", {spell(function_type(parameters, result)), binders, body});

  std::vector<std::vector<std::string>> inputs(parameters.empty() ? 1 : 5);
  for (size_t row = 0; row < inputs.size(); ++row) inputs[row] = input_row(parameters, row >= 3);
  return {source_, inputs, conversions_, choices_.made()};
}

}  // namespace generator

Case generate(uint64_t seed) { return generator::Builder(generator::Choices(seed)).build(); }

Case replay(std::vector<uint32_t> choices) {
  return generator::Builder(generator::Choices(std::move(choices))).build();
}

}  // namespace cedc::referee
