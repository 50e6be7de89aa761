// Builders for diagnostics, out of line to keep the error paths of their callers small.
#include "frontend/syntax/diagnostic.h"

#include <algorithm>

namespace cedc {

Diagnostic& Diagnostic::mark(std::string text) {
  marker_text = std::move(text);
  return *this;
}

Diagnostic& Diagnostic::label(Span where, std::string text) {
  if (where.valid()) labels.push_back({where, std::move(text)});
  return *this;
}

Diagnostic& Diagnostic::note(std::string text) {
  notes.push_back({"note", std::move(text)});
  return *this;
}

Diagnostic& Diagnostic::help(std::string text) {
  notes.push_back({"help", std::move(text)});
  return *this;
}

Diagnostic& Diagnostic::fix(std::string title, Span where, std::string replacement) {
  fixes.push_back({std::move(title), where, std::move(replacement)});
  return *this;
}

Diagnostic& report(Diagnostics& diagnostics, Code code, Span span, std::string message) {
  return diagnostics.emplace_back(Diagnostic{code, span, std::move(message)});
}

bool has_errors(const Diagnostics& diagnostics) {
  return std::ranges::any_of(diagnostics, [](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::kError;
  });
}

}  // namespace cedc
