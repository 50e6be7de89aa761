// The IR's operations on immediates.
#pragma once

#include "backend/llvm/builder.h"
#include "erase/ir/ir.h"

namespace cedc::backend {

struct Computed {
  Value value;
  Value overflows = nullptr;  // Null if it cannot.
};

Computed compute(Builder& b, ir::Op op, const Values& operands);

}  // namespace cedc::backend
