// The codes of the diagnostics about a library's C names, such as code::kExportClash.
#pragma once

#include "frontend/syntax/diagnostic.h"

namespace cedc::code {

#define CEDC_CODE(Name, id, summary) inline constexpr Code k##Name{id};
#include "backend/library/codes.def"
#undef CEDC_CODE

}  // namespace cedc::code
