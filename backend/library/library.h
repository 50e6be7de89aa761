// The C face of a library: a function for each export, functions that build and take apart the
// values of each type that the exports mention, and the header that declares them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "backend/backend.h"
#include "frontend/interface/description.h"
#include "frontend/syntax/diagnostic.h"

namespace cedc::backend {

struct Library {
  std::string header;
  std::vector<CFunction> functions;  // For Options::functions.
};

// `program` is freshly erased, with a root for each export in order, and gains more. Every C name
// begins with `stem`, made an identifier. The result is of no use if an error is reported.
Library prepare_library(ir::Program& program, const interface::Exports& exports,
                        std::string_view stem, Diagnostics& diagnostics);

}  // namespace cedc::backend
