// The codes of the lexer's and the parser's diagnostics, as constants such as
// code::kUnclosedComment.
#pragma once

#include "frontend/syntax/diagnostic.h"

namespace cedc::code {

#define CEDC_CODE(Name, id, summary) inline constexpr Code k##Name{id};
#include "frontend/syntax/codes.def"
#undef CEDC_CODE

}  // namespace cedc::code
