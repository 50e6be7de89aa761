// The codes of the warnings of compiling, such as code::kBudgetSpent.
#pragma once

#include "frontend/syntax/diagnostic.h"

namespace cedc::code {

#define CEDC_CODE(Name, id, summary) inline constexpr Code k##Name{id};
#include "driver/codes.def"
#undef CEDC_CODE

}  // namespace cedc::code
