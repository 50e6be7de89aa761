// The codes of the diagnostics about entry points and exports, such as code::kEntryResult.
#pragma once

#include "frontend/syntax/diagnostic.h"

namespace cedc::code {

#define CEDC_CODE(Name, id, summary) inline constexpr Code k##Name{id};
#include "frontend/interface/codes.def"
#undef CEDC_CODE

}  // namespace cedc::code
