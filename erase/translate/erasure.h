// From checked definitions to the IR. The checker's core terms are already free of types, so this
// names their variables and sorts out constructors, which the IR wants fully applied.
#pragma once

#include <span>

#include "erase/ir/ir.h"
#include "frontend/kernel/core.h"
#include "support/names.h"

namespace cedc::ir {

// For judging, a name that could be taken for another definition's is qualified. For reading it is
// too, and nothing is added.
enum class Purpose : uint8_t { Running, Judging, Reading };

// A program whose roots are `definitions`, in order, with everything that they mention. Each must
// be a term or a constructor without errors. A root takes its module's unerased parameters first.
// The program borrows variable names from `names`. Call it on the big stack.
Program erase_program(std::span<const core::Global* const> definitions, const NameTable& names,
                      Purpose purpose = Purpose::Running);

}  // namespace cedc::ir
