// The IR's operations, as far as they can be done on immediates in a register.
#pragma once

#include "backend/llvm/builder.h"
#include "erase/ir/ir.h"

namespace cedc::backend {

// Goes to `otherwise` where the runtime is needed. `untested` are the operands that may be no
// immediates. A test gives a truth value, and any other operation a word.
Value compute(Builder& b, ir::Op op, const Values& operands, const Values& untested,
              Label otherwise);

// A truth value as an immediate.
Value truth(Builder& b, Value holds);

}  // namespace cedc::backend
