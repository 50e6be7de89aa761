// The one symbol that the LLVM module exports.
#pragma once

#include "backend/backend.h"

extern "C" __attribute__((visibility("default"))) void cedc_llvm_emit(
    const cedc::ir::Program& program, const cedc::backend::Options& options,
    cedc::backend::Output& output);
