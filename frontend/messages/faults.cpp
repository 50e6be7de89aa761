// What all messages share, and the two that are about no rule: holes and limits.
#include "frontend/messages/faults.h"

#include <fmt/core.h>

#include "frontend/codes.h"
#include "frontend/messages/difference.h"
#include "frontend/syntax/unicode.h"

namespace cedc {

using namespace core;

namespace {

constexpr size_t kWidth = 80;
constexpr size_t kNodesShown = 160;
constexpr size_t kLocalsShown = 60;
// A message has fuel of its own, so that it cannot turn its fault into another.
constexpr uint64_t kStepsPerMessage = 2'000'000;

}  // namespace

void Faults::begin() {
  saved_fuel_ = bench_.fuel;
  bench_.fuel.refill({kStepsPerMessage, SIZE_MAX});
  printer_.emplace(bench_);
  // The variable that a name means keeps that name, and those that it hides get primes.
  const auto& locals = bench_.context.locals();
  for (size_t i = locals.size(); i != 0 && locals.size() - i < kLocalsShown;) {
    if (locals[--i].name != kWildcard) printer_->name_of(locals[i].variable);
  }
}

void Faults::begin_unless_follow_on() {
  if (bench_.evaluator.take_met_fault()) throw Rejected{};
  begin();
}

Diagnostic& Faults::report(Code code, Span span, std::string message) {
  return cedc::report(diagnostics_, code, span.valid() ? span : place_, std::move(message));
}

void Faults::reject() { throw Rejected{}; }

std::string Faults::show(Value* value, bool is_type) {
  return printer_->print(value, is_type, {kWidth, kNodesShown, &module_});
}

std::string Faults::labelled(std::string_view label, Value* value, bool is_type) {
  std::string out(label);
  for (const char letter : show(value, is_type)) {
    out += letter;
    if (letter == '\n') out.append(unicode::count_characters(label), ' ');
  }
  return out;
}

std::string Faults::describe(const Variable& variable) {
  if (variable.classifier == nullptr) return {};
  saved_fuel_ = bench_.fuel;
  bench_.fuel.refill({kStepsPerMessage, SIZE_MAX});
  std::string classifier =
      Printer(bench_).print(variable.classifier, true, {kWidth, kNodesShown, &module_});
  bench_.fuel = saved_fuel_;
  return classifier;
}

void Faults::explain_difference(Diagnostic& diagnostic, Value* left, Value* right, bool is_type) {
  const Difference part = first_difference(bench_.evaluator, left, right, is_type);
  if (show(part.left, part.is_type) != show(left, is_type) ||
      show(part.right, part.is_type) != show(right, is_type)) {
    std::string first = labelled("they first differ at ", part.left, part.is_type);
    diagnostic.note(first + "\n" + labelled("             against ", part.right, part.is_type));
  }
  explain_opacity(diagnostic, part.left);
  explain_opacity(diagnostic, part.right);
}

void Faults::explain_opacity(Diagnostic& diagnostic, Value* value) {
  if (const Global* name = opaque_head(bench_.evaluator, value)) {
    diagnostic.help(fmt::format("`{0}` is opaque here; `open {0} - …` lets it unfold",
                                show(bench_.evaluator.head(name), false)));
  }
}

void Faults::hole(Span span, Value* goal, ast::Sort sort) {
  has_holes_ = true;
  begin();
  const bool of_term = sort == ast::Sort::kTerm;
  Diagnostic& diagnostic =
      report(code::kHole, span, of_term ? "a term is missing here" : "a type is missing here");
  diagnostic.note(goal != nullptr
                      ? labelled("goal: ", goal, true)
                      : fmt::format("nothing here tells its {}", of_term ? "type" : "kind"));
  const auto& locals = bench_.context.locals();
  const size_t first = locals.size() > kLocalsShown ? locals.size() - kLocalsShown : 0;
  std::string context = first == 0 ? "" : fmt::format("\n  … {} more", first);
  for (const Context::Local& local : std::span(locals).subspan(first)) {
    const Variable& variable = *local.variable;
    if (local.name == kWildcard || variable.classifier == nullptr) continue;
    context +=
        "\n" + labelled("  " + printer_->name_of(&variable) + " : ", variable.classifier, true);
    if (variable.erased && !variable.on_type) context += "  (erased)";
  }
  if (!context.empty()) diagnostic.note("context:" + context);
  bench_.fuel = saved_fuel_;
}

void Faults::out_of_fuel(OutOfFuel::Cause cause, Span otherwise) {
  report_out_of_fuel(diagnostics_, place_.valid() ? place_ : otherwise, cause,
                     bench_.fuel.limits());
}

void report_out_of_fuel(Diagnostics& diagnostics, Span span, OutOfFuel::Cause cause,
                        const Limits& limits) {
  std::string what = "the stack is full";
  std::string help = "split it into smaller definitions";
  if (cause == OutOfFuel::Cause::kSteps) {
    what = fmt::format("it takes more than {} steps", limits.steps);
    help = "`--fuel STEPS` raises the limit";
  } else if (cause == OutOfFuel::Cause::kMemory) {
    what = fmt::format("it needs more memory than there is, or than {} bytes", limits.memory_bytes);
    help = "`--max-memory BYTES` raises the limit";
  }
  report(diagnostics, code::kOutOfFuel, span, "out of fuel: " + what)
      .mark("gave up here")
      .note("this is no verdict: a term here may be very large, or may have no normal form")
      .help(help);
}

}  // namespace cedc
