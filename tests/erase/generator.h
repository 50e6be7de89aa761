// Generates well-typed Cedille programs over programs/generated_prelude.ced.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace cedc::testing {

// The definitions of a module, ending with `main : Nat ➔ List ·Nat`. `choose(n)` gives a number
// below n.
std::string generate_program(const std::function<size_t(size_t)>& choose);

}  // namespace cedc::testing
