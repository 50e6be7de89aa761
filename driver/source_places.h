// What `-g` needs to know of the sources.
#pragma once

#include "backend/backend.h"

namespace cedc::driver {

// The program must be as erasure gave it, with a global for each definition. The result refers to
// `sources`.
backend::Sources source_places(const SourceManager& sources, const ir::Program& program);

}  // namespace cedc::driver
