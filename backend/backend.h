// Turns a lowered program into machine code. LLVM is in a module that is loaded on first use, so
// that commands which generate no code do not pay for loading it.
#pragma once

#include <cstdint>
#include <string>

#include "erase/ir.h"

namespace cedc::backend {

enum class Format : uint8_t { Object, Assembly, Llvm };

struct Options {
  Format format = Format::Object;
  bool optimize = true;  // False spends as little time in LLVM as possible.
  bool verify = false;   // Run LLVM's verifier on the generated code.
  // The program is described by a ced_module (runtime/layout.h), which holds its roots and `data`.
  std::string data;
  std::string module_symbol;  // If not empty, the ced_module is visible under this C name.
  bool define_main = false;   // Define `main` as ced_main(argc, argv, &module).
};

struct Output {
  std::string bytes;  // Position-independent, and the same for the same input.
  std::string error;  // Empty on success.
};

// `module_path` is the file that the CMake target cedc_llvm builds.
Output emit(const std::string& module_path, const ir::Program& program, const Options& options);

}  // namespace cedc::backend
