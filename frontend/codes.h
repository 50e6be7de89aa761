// The codes of the checker's diagnostics, as constants such as code::kUnboundName.
#pragma once

#include "frontend/syntax/diagnostic.h"

namespace cedc::code {

#define CEDC_CODE(Name, id, summary) inline constexpr Code k##Name{id};
#include "frontend/codes.def"
#undef CEDC_CODE

}  // namespace cedc::code
