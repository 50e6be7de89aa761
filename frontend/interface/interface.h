// What a checked term offers to the outside world: as an entry point, as a function for C, or as a
// value to print. Where one of these gives nothing, it has reported why.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "frontend/interface/description.h"
#include "frontend/session.h"

namespace cedc::interface {

// A term that the user named on the command line.
struct Subject {
  const core::Global* term;
  std::string text;
  const core::Global* definition = nullptr;  // What the text names, if it is just a name.

  Span span() const { return (definition != nullptr ? definition : term)->span; }
};

std::optional<Signature> describe_entry(Session& session, const Module& scope, const Subject& entry,
                                        bool bytes, Diagnostics& diagnostics);

// Reports that the module has no `main`, and names definitions that could stand in for it.
void report_missing_main(Session& session, const Module& scope, Diagnostics& diagnostics);

// It leaves each Export::c_name empty.
std::optional<Exports> describe_exports(Session& session, const Module& scope,
                                        std::span<const Subject> subjects,
                                        Diagnostics& diagnostics);

// Whether the term takes no arguments, and has a value that an executable could print.
bool is_closed_data(Session& session, const Module& scope, const core::Global& term);

// The term's value as an executable would print it, or if its type has no text, its normal form.
// Running out of fuel is reported through the session or through `diagnostics`.
std::optional<std::string> evaluate(Session& session, const Module& scope, const core::Global& term,
                                    Diagnostics& diagnostics);

}  // namespace cedc::interface
