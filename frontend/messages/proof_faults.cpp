// Messages about equations, datatypes and matches.
#include <fmt/core.h>

#include "frontend/codes.h"
#include "frontend/messages/faults.h"

namespace cedc {

using namespace core;

namespace {

constexpr size_t kMostCasesListed = 8;

// The constructor with a variable for each field.
std::string pattern_for(const NameTable& names, const Global& constructor) {
  std::string pattern(constructor.text);
  for (const Term* type = constructor.signature; type->tag == Tag::kPi;
       type = type->as<Binder>().body) {
    pattern += type->on_type ? " ·" : type->erased ? " -" : " ";
    pattern += names.text(type->as<Binder>().name);
  }
  return pattern;
}

}  // namespace

void Faults::not_equal(Span span, std::string_view what, Value* left, Value* right) {
  begin_unless_follow_on();
  Diagnostic& diagnostic = report(code::kNotEqual, span, fmt::format("{} are not equal", what));
  const std::string first = labelled(" the left erases to ", left, false);
  diagnostic.note(first + "\n" + labelled("the right erases to ", right, false));
  explain_difference(diagnostic, left, right, false);
  reject();
}

void Faults::not_separable(Span span, Value* left, Value* right) {
  begin_unless_follow_on();
  const std::string first = labelled("it equates ", left, false);
  Diagnostic& diagnostic =
      report(code::kNotSeparable, span, "`δ` finds no contradiction in this equation");
  diagnostic.note(first + "\n" + labelled("      with ", right, false))
      .note("the sides must differ whatever the variables of the context stand for");
  explain_opacity(diagnostic, left);
  explain_opacity(diagnostic, right);
  reject();
}

void Faults::nothing_to_rewrite(const ast::Rho& rho, Value* sought, Value* type, uint32_t matches) {
  begin_unless_follow_on();
  Diagnostic& diagnostic =
      report(code::kNothingToRewrite, rho.span.to(rho.proof->span),
             matches == 0 ? "`ρ` finds nothing to rewrite"
                          : fmt::format("`ρ` finds only {} occurrence{}, counted from 1", matches,
                                        matches == 1 ? "" : "s"));
  const std::string first = labelled("it looked for ", sought, false);
  diagnostic.note(first + "\n" + labelled("           in ", type, true));
  if (matches == 0) {
    diagnostic.help(
        fmt::format("`ς` turns the equation round, {}and `@ x. T` says where to rewrite",
                    rho.plus ? "" : "`ρ+` looks inside definitions, "));
  }
  reject();
}

void Faults::wrong_guide(Span span, Value* type, Value* guided) {
  begin_unless_follow_on();
  Diagnostic& diagnostic =
      report(code::kTypeMismatch, span, "this guide does not fit the type to rewrite");
  const std::string first = labelled("    the type is ", type, true);
  diagnostic.note(first + "\n" + labelled("the guide gives ", guided, true));
  explain_difference(diagnostic, type, guided, true);
  reject();
}

void Faults::not_positive(Span span, const Variable& variable, Value* type,
                          std::string_view where) {
  begin_unless_follow_on();
  report(code::kNotPositive, span,
         fmt::format("`{}` is not positive in {}", text(variable.name), where))
      .note(labelled("in ", type, true))
      .note(
          "once definitions are unfolded, it must be to the left of an even number of arrows,\n"
          "and neither in an index nor under a type that is a variable or opaque");
  reject();
}

void Faults::constructor_result(Span span, const Variable& datatype, Value* result) {
  begin_unless_follow_on();
  report(code::kConstructorResult, span,
         fmt::format("a constructor of `{0}` must return `{0}`", text(datatype.name)))
      .note(labelled("this one returns ", result, true));
  reject();
}

void Faults::recursion_on_part(const ast::Match& match, Value* type) {
  begin();
  report(code::kWrongForm, match.scrutinee->span, "`μ` needs a term whose type is a datatype")
      .note(labelled("its type is ", type, true))
      .help("match it with `σ`, or turn it into a value of the datatype with `to/D`");
  reject();
}

void Faults::foreign_case(const ast::Name& name, const Datatype* data) {
  Diagnostic& diagnostic =
      report(code::kForeignCase, name.span,
             fmt::format("`{}` is not a constructor{}", text(name.id),
                         data != nullptr ? fmt::format(" of `{}`", data->type->text) : ""));
  if (data != nullptr) diagnostic.label(data->type->span, "the datatype is declared here");
  reject();
}

void Faults::duplicate_case(const ast::Name& name, Span earlier) {
  report(code::kDuplicateCase, name.span, fmt::format("`{}` has a case already", text(name.id)))
      .label(earlier, "the first one is here");
  reject();
}

void Faults::missing_cases(const ast::Match& match, const Datatype& data,
                           std::span<const Global* const> present) {
  std::vector<bool> covered(data.constructors.size());
  for (const Global* constructor : present) covered[constructor->shape.position] = true;
  const size_t missing = covered.size() - present.size();
  std::string cases;
  size_t listed = 0;
  for (const Global* constructor : data.constructors) {
    if (covered[constructor->shape.position] || ++listed > kMostCasesListed) continue;
    cases += fmt::format("\n| {} ➔ ●", pattern_for(bench_.names, *constructor));
  }
  if (missing > kMostCasesListed) cases += "\n…";
  report(code::kMissingCase, match.span.to(match.scrutinee->span),
         fmt::format("this match on `{}` lacks {} case{}", data.type->text, missing,
                     missing == 1 ? "" : "s"))
      .help("add" + cases);
  reject();
}

void Faults::wrong_pattern(const ast::Case& syntax, const Global& constructor) {
  const Span last =
      syntax.variables.empty() ? syntax.constructor.span : syntax.variables.back().name.span;
  report(code::kWrongPattern, syntax.constructor.span.to(last),
         fmt::format("this pattern does not fit the fields of `{}`", constructor.text))
      .mark(fmt::format("expected `{}`", pattern_for(bench_.names, constructor)))
      .label(constructor.span, "declared here");
  reject();
}

}  // namespace cedc
