// Splits a recursion that returns a tuple, such as a quotient with its remainder, into its parts.
#pragma once

#include <vector>

#include "erase/ir/ir.h"

namespace cedc::ir {

struct Components {
  const Constructor* constructor = nullptr;
  std::vector<Global*> functions;  // One for each field. None if the function is of another kind.
};

// Each new function computes one field, calling the others for theirs. That repeats work, so they
// are of use only if every one turns out to have a closed form.
Components split_result(Program& program, Global& function);

// The tuple of the components' results for these arguments, which must be atoms.
Expr* gather(Program& program, const Components& components, std::span<Expr* const> args,
             Span span);

}  // namespace cedc::ir
