// Checks the invariants that ir.h promises.
#pragma once

#include <optional>
#include <string>

#include "erase/ir/ir.h"

namespace cedc::ir {

enum class Form : uint8_t { Any, Lowered };

// The first broken invariant, with the global that breaks it.
std::optional<std::string> verify(const Program& program, Form form);

}  // namespace cedc::ir
