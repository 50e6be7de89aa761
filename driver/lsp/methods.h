// The protocol's methods: each reads its parameters, asks the project and words the result.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "driver/lsp/places.h"
#include "driver/lsp/project.h"

namespace cedc::lsp {

using Json = nlohmann::json;

struct Context {
  Project project;
  Encoding encoding = Encoding::kUtf16;
  bool nested_symbols = false;  // What the client says it can do.
  bool watches_files = false;
  bool plain_hover = false;
  bool plain_documentation = false;
  bool late_symbol_kinds = false;  // Those beyond the first 18, which every client has.
  bool late_completion_kinds = false;
};

struct Method {
  enum Kind : uint8_t {
    kEdit,    // A notification that makes the diagnostics stale.
    kSyntax,  // A request that leaves the session alone, and so can be answered during a check.
    kHasty,   // The same, but its answer is better if the buffer could be checked first.
    kChecked  // A request that needs the session.
  };

  std::string_view name;
  Kind kind;
  // Throws a Json::exception if the parameters have the wrong shape.
  Json (*call)(Context& context, const Json& params);
};

// Null if the server has no such method.
const Method* find_method(std::string_view name);

// The result of `initialize`.
Json initialize(Context& context, const Json& params);

// The open buffer that the parameters name. Null if none.
Document* document_of(Context& context, const Json& params);

// A module's own diagnostics, as an array.
Json diagnostics_of(Context& context, const Module& module);

}  // namespace cedc::lsp
