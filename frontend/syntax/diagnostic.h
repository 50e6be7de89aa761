// Diagnostics as data. frontend/syntax/render.h turns them into text or JSON.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/syntax/source.h"

namespace cedc {

// A stable name such as "unclosed-comment". Each stage lists its own in a file named *codes.def,
// which the header beside it turns into constants of namespace `code`.
struct Code {
  std::string_view id;

  friend constexpr bool operator==(Code, Code) = default;
};

enum class Severity : uint8_t { kError, kWarning };

struct Label {
  Span span;
  std::string message;
};

struct Note {
  std::string_view heading;  // "note" or "help".
  std::string text;          // May have several lines.
};

// An edit that cures the fault. With an empty span it inserts.
struct Fix {
  std::string title;  // Such as "write `➔`".
  Span span;
  std::string replacement;
};

struct Diagnostic {
  Code code;
  Span span;            // Invalid for a fault that has no place.
  std::string message;  // One line, in lower case, without a final period.
  Severity severity = Severity::kError;
  std::string marker_text;  // Shown beside the marker under `span`.
  std::vector<Label> labels;
  std::vector<Note> notes;
  std::vector<Fix> fixes;

  Diagnostic& mark(std::string text);
  Diagnostic& label(Span where, std::string text);
  Diagnostic& note(std::string text);
  Diagnostic& help(std::string text);
  Diagnostic& fix(std::string title, Span where, std::string replacement);
};

using Diagnostics = std::vector<Diagnostic>;

// Appends an error, and returns it for `.note(...)` and the like.
Diagnostic& report(Diagnostics& diagnostics, Code code, Span span, std::string message);

bool has_errors(const Diagnostics& diagnostics);

}  // namespace cedc
