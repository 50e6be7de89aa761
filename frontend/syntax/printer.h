// Surface syntax as text.
#pragma once

#include <string>

#include "frontend/syntax/ast.h"

namespace cedc {

// One line in the current dialect, without comments or needless parentheses. It parses back to the
// same tree.
std::string print_syntax(const NameTable& names, const ast::Expr& expr);

}  // namespace cedc
