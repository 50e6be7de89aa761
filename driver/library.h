// Compiles terms into functions that C can call.
#pragma once

#include "driver/build.h"

namespace cedc::driver {

struct CompiledLibrary {
  std::string code;
  std::string header;
};

// Each export is `TERM` or `TERM=C_NAME`. `name` starts every C name.
CompiledLibrary compile_library(Workspace& workspace, const Module& module,
                                std::span<const std::string> exports, std::string_view name,
                                const BuildFlags& flags, backend::Format format);

}  // namespace cedc::driver
