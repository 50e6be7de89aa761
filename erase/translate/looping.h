// Looks for the self-application that any looping term needs.
#pragma once

#include <unordered_set>

#include "erase/ir/ir.h"

namespace cedc::ir {

// `unchecked` has the mentions of globals and the matches that the checker did not type. The answer
// only decides how lazy to be, and errs toward true.
bool may_loop(Expr* e, const std::unordered_set<const Expr*>& unchecked);

// Wraps a term in an η-expansion, which means the same. Checked code can be given a term that loops
// or sticks, through an ι or a φ, where it takes a number. Evaluating that number whole then stops
// at the wrapper, and only a match or a call goes on into the term.
Expr* shield(Program& program, Expr* e);

// Shields each application that is written so that it may loop.
void shield_loops(Program& program, const std::unordered_set<const Expr*>& unchecked);

}  // namespace cedc::ir
