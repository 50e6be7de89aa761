// Words the faults that the typing rules find. Nothing here decides whether a program is accepted.
// Each function that does not return reports its fault and throws Rejected.
#pragma once

#include <optional>
#include <string>

#include "frontend/messages/printer.h"

namespace cedc {

void report_out_of_fuel(Diagnostics& diagnostics, Span span, OutOfFuel::Cause cause,
                        const Limits& limits);

namespace coerce {
struct Obstacle;
}

class Faults {
 public:
  using Value = core::Value;
  using Variable = core::Variable;

  Faults(Workbench& bench, Module& module, Diagnostics& diagnostics)
      : bench_(bench), module_(module), diagnostics_(diagnostics) {}

  // The argument or the pattern variable that a Π or a ∀ asks for.
  static ast::ArgMode mode_of(const core::Term& binder) {
    if (binder.on_type) return ast::ArgMode::kType;
    return binder.erased ? ast::ArgMode::kErased : ast::ArgMode::kRelevant;
  }

  // Where work is going on, in case fuel runs out.
  void at(Span span) { place_ = span; }
  bool has_holes() const { return has_holes_; }
  // The classifier of a variable, or nothing if it has none.
  std::string describe(const Variable& variable);

  // faults.cpp
  void hole(Span span, Value* goal, ast::Sort sort);
  void out_of_fuel(OutOfFuel::Cause cause, Span otherwise);

  // name_faults.cpp
  [[noreturn]] void unbound(Span span, NameId name, ast::Sort sort);
  [[noreturn]] void ambiguous(Span span, NameId name, const core::Global& one,
                              const core::Global& other);
  [[noreturn]] void wrong_sort(Span span, NameId name, ast::Sort actual, ast::Sort wanted);
  [[noreturn]] void not_local(const ast::Name& name);
  [[noreturn]] void nothing_to_open(const ast::Open& open);
  [[noreturn]] void erased_use(Span use, const Variable& variable, Span binder);

  // type_faults.cpp. `sort` is that of what has the classifier.
  [[noreturn]] void mismatch(Span span, ast::Sort sort, Value* expected, Value* found,
                             bool coercible = false);
  [[noreturn]] void wrong_form(Span span, std::string_view who, std::string_view wanted,
                               Value* type, bool is_goal);
  [[noreturn]] void unwanted_lambda(const ast::Binder& lambda, Value* expected);
  [[noreturn]] void wrong_binder(const ast::Binder& lambda, Value* expected,
                                 const core::Closure& pi);
  [[noreturn]] void unerased_type(const ast::Binder& binder);
  [[noreturn]] void wrong_annotation(Span span, Value* expected, bool expected_kind, Value* stated,
                                     bool stated_kind);
  [[noreturn]] void annotation_needed(const ast::Expr& term);
  [[noreturn]] void unsolved(Span span, const Variable& placeholder, Value* domain);
  [[noreturn]] void wrong_argument(const ast::Arg& arg, ast::ArgMode wanted, Value* domain);
  [[noreturn]] void extra_argument(const ast::Arg& arg, Span head, Value* classifier,
                                   ast::Sort sort);
  [[noreturn]] void extra_import_argument(const ast::Arg& arg, const Module& imported);
  [[noreturn]] void missing_argument(Span span, const core::Closure& parameter);

  // proof_faults.cpp
  [[noreturn]] void not_equal(Span span, std::string_view what, Value* left, Value* right);
  [[noreturn]] void not_separable(Span span, Value* left, Value* right);
  [[noreturn]] void nothing_to_rewrite(const ast::Rho& rho, Value* sought, Value* type,
                                       uint32_t matches);
  [[noreturn]] void wrong_guide(Span span, Value* type, Value* guided);
  [[noreturn]] void not_positive(Span span, const Variable& variable, Value* type,
                                 std::string_view where);
  [[noreturn]] void constructor_result(Span span, const Variable& datatype, Value* result);
  [[noreturn]] void recursion_on_part(const ast::Match& match, Value* type);
  [[noreturn]] void foreign_case(const ast::Name& name, const core::Datatype* data);
  [[noreturn]] void duplicate_case(const ast::Name& name, Span earlier);
  [[noreturn]] void missing_cases(const ast::Match& match, const core::Datatype& data,
                                  std::span<const core::Global* const> present);
  [[noreturn]] void wrong_pattern(const ast::Case& syntax, const core::Global& constructor);

  // coerce_faults.cpp
  [[noreturn]] void wrong_coerce(Span span);
  [[noreturn]] void coerce_needs_goal(Span span);
  [[noreturn]] void cannot_coerce(Span span, Value* found, Value* expected,
                                  const coerce::Obstacle& obstacle);

  // extension_faults.cpp. The last two are warnings.
  [[noreturn]] void not_standard(Span span, std::string_view what);
  [[noreturn]] void literal_needs_type(Span span, std::string_view literal, std::string_view shape,
                                       std::span<const Binding> candidates);
  [[noreturn]] void uninferred_field(Span span);
  [[noreturn]] void foreign_literal(Span span, bool is_number, const core::Datatype& data);
  [[noreturn]] void uncovered(const ast::Match& match, std::string_view example);
  void unreachable_case(Span pattern);
  void hidden_constructor(const ast::Name& variable);

 private:
  // Starts on a fault that rests on evaluation, unless an earlier fault may have caused it.
  void begin_unless_follow_on();
  void begin();
  Diagnostic& report(Code code, Span span, std::string message);
  // Null if it has been given already.
  Diagnostic* warn_once(Code code, Span span, std::string message);
  [[noreturn]] void reject();

  std::string_view text(NameId name) const { return bench_.names.text(name); }
  std::string show(Value* value, bool is_type);
  // `label` and then the value, with its later lines indented to match.
  std::string labelled(std::string_view label, Value* value, bool is_type);
  // Notes where two values first differ, unless that is at their roots.
  void explain_difference(Diagnostic& diagnostic, Value* left, Value* right, bool is_type);
  void explain_opacity(Diagnostic& diagnostic, Value* value);
  void explain(Diagnostic& diagnostic, const coerce::Obstacle& obstacle);
  void offer_lemma(Diagnostic& diagnostic, Value* lemma);
  void suggest(Diagnostic& diagnostic, NameId name, ast::Sort sort);

  Workbench& bench_;
  Module& module_;
  Diagnostics& diagnostics_;
  std::optional<Printer> printer_;
  Fuel saved_fuel_{nullptr, nullptr};
  Span place_;
  bool has_holes_ = false;
};

}  // namespace cedc
