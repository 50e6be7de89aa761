// Messages about literals and patterns.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/codes.h"
#include "frontend/messages/faults.h"

namespace cedc {

using namespace core;

void Faults::not_standard(Span span, std::string_view what) {
  report(code::kNotStandard, span, fmt::format("{} is not standard Cedille", what))
      .help("without `--standard` it is accepted, and `cedc expand` then rewrites it");
  reject();
}

void Faults::literal_needs_type(Span span, std::string_view literal, std::string_view shape,
                                std::span<const Binding> candidates) {
  if (module_.scope_is_partial) reject();
  Diagnostic& diagnostic = report(code::kAnnotationNeeded, span,
                                  fmt::format("nothing here tells the type of this {}", literal));
  if (candidates.empty()) {
    diagnostic.note(fmt::format("no datatype in scope is shaped like {}", shape))
        .help("declare or import one");
  } else {
    diagnostic
        .note(fmt::format("`{}` and `{}` are both shaped like {}", candidates[0].global->text,
                          candidates[1].global->text, shape))
        .help("give it a type with `χ T - …`, or in an equation by a definition of its own");
  }
  reject();
}

void Faults::uninferred_field(Span span) {
  report(code::kAnnotationNeeded, span, "nothing tells the erased fields of this list")
      .note("each must be an index of the rest of the list, or an equation")
      .help("write the constructors out");
  reject();
}

void Faults::foreign_literal(Span span, bool is_number, const Datatype& data) {
  report(code::kForeignCase, span,
         fmt::format("`{}` is not shaped like {}, so this pattern cannot fit it", data.type->text,
                     is_number ? "the numbers" : "a list"))
      .label(data.type->span, "the datatype is declared here");
  reject();
}

void Faults::uncovered(const ast::Match& match, std::string_view example) {
  report(code::kMissingCase, match.span.to(match.scrutinee->span),
         fmt::format("no case of this match fits `{}`", example))
      .help("add a case for it, or `| _ ➔ ●` for all the rest");
  reject();
}

// The body of a case may be checked more than once.
Diagnostic* Faults::warn_once(Code code, Span span, std::string message) {
  const auto is_same = [&](const Diagnostic& other) {
    return other.code == code && other.span == span;
  };
  if (std::ranges::any_of(diagnostics_, is_same)) return nullptr;
  Diagnostic& warning = report(code, span, std::move(message));
  warning.severity = Severity::kWarning;
  return &warning;
}

void Faults::unreachable_case(Span pattern) {
  if (Diagnostic* warning =
          warn_once(code::kUnreachableCase, pattern, "no value reaches this case")) {
    warning->note(
        "the cases above take them all, and a name that is no constructor fits any value");
  }
}

void Faults::hidden_constructor(const ast::Name& variable) {
  const std::string_view name = text(variable.id);
  Diagnostic* warning =
      warn_once(code::kHiddenConstructor, variable.span,
                fmt::format("this `{}` is a new variable, which fits any value", name));
  if (warning == nullptr) return;
  warning->note("it hides the constructor of that name")
      .fix("to match the constructor, put it in parentheses", variable.span,
           fmt::format("({})", name));
}

}  // namespace cedc
