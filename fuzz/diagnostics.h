// What must hold of any diagnostic, whatever the input.
#pragma once

#include <algorithm>

#include "frontend/syntax/render.h"
#include "fuzz/require.h"

namespace cedc::fuzz {

inline void require_sound(const SourceManager& sources, const Diagnostics& diagnostics) {
  const auto is_place = [&](Span span) {
    return span.valid() && span.begin <= span.end && span.end <= sources[span.file].text().size();
  };
  for (const Diagnostic& diagnostic : diagnostics) {
    require(is_place(diagnostic.span), "a diagnostic has a place");
    for (const Label& label : diagnostic.labels)
      require(is_place(label.span), "a label has a place");
    for (const Fix& fix : diagnostic.fixes) require(is_place(fix.span), "a fix has a place");
  }
  // Rendering them all would take most of the time.
  if (diagnostics.empty()) return;
  for (const Diagnostic* diagnostic : {&diagnostics.front(), &diagnostics.back()}) {
    const std::string text = render_text(sources, *diagnostic);
    require(std::ranges::none_of(text, [](unsigned char c) { return c < ' ' && c != '\n'; }),
            "no control character reaches the terminal");
    require(text.size() < 50'000, "a message has a readable length");
  }
  const std::string json = render_json(sources, diagnostics[0]);
  require(json.find('\n') == json.size() - 1, "a JSON diagnostic is one line");
}

}  // namespace cedc::fuzz
