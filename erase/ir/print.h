// The IR as text. Whatever erasure and the source passes produce prints as Cedille.
#pragma once

#include <string>

#include "erase/ir/ir.h"

namespace cedc::ir {

// One line, with variables renamed only where they would be captured.
std::string print_term(const Expr* term);

// `NAME = TERM.` on one line, without the line end.
std::string print_definition(const Global& global);

// Every global, laid out over lines, with each global's name made unique.
std::string print_program(const Program& program);

}  // namespace cedc::ir
