// A checked module and what it uses, as one module of standard Cedille: see docs/expansion.md.
#pragma once

#include <string>
#include <vector>

#include "frontend/kernel/core.h"

namespace cedc {

struct Workbench;

struct Expansion {
  // A command of the text, and the definition that it comes from.
  struct Origin {
    uint32_t line;
    const core::Global* global;
  };

  std::string text;
  std::vector<Origin> origins;  // In the order of the text.
};

// The module must have been checked, with no error, while `bench.expanding` was set.
Expansion expand(Workbench& bench, const Module& module);

}  // namespace cedc
