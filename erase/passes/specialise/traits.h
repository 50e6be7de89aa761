// What the specialiser wants to know about a function before it copies it.
#pragma once

#include <vector>

#include "erase/ir/ir.h"

namespace cedc::ir {

struct Traits {
  explicit Traits(Global& function);

  std::vector<bool> inspects;  // For each parameter: it is applied, passed on or matched.
  std::vector<bool> matches;   // For each parameter: it is matched.
  std::vector<bool> varies;    // For each parameter: a recursive call passes something else.
  size_t size = 0;
  size_t built_results = 0;  // The paths that end by building a constructor or a closure.
  bool returns_closure = false;
  bool piles_arguments = false;  // It ends in a call of itself with more arguments than it took.
  bool is_recursive = false;
};

// Whether the closure of `function` that holds `captured` values hands control to one of its
// arguments, as a λ-encoded constructor does.
bool selects(Global& function, size_t captured);

}  // namespace cedc::ir
