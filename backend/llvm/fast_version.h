// The fast version of a whole function.
#pragma once

#include "backend/llvm/emitter.h"

namespace cedc::backend {

// `frame` holds the parameters. The paths that leave are given to `general`.
void emit_fast_version(const Context& context, uint32_t index, Frame frame, Emitter& general);

}  // namespace cedc::backend
