// Diagnostics as text for people and as JSON for tools. docs/diagnostics.md describes both.
#pragma once

#include <string>

#include "frontend/syntax/diagnostic.h"

namespace cedc {

// `PATH:LINE:COLUMN: error: MESSAGE [code]`, then the quoted source and the notes. Control
// characters are shown as escapes, and long lines are cut. It ends with a line end.
std::string render_text(const SourceManager& sources, const Diagnostic& diagnostic,
                        bool colour = false);

// One JSON object and a line end.
std::string render_json(const SourceManager& sources, const Diagnostic& diagnostic);

// Whether the file descriptor is a terminal that shows colour, and NO_COLOR is unset or empty.
bool wants_colour(int descriptor);

}  // namespace cedc
