// Turns a lowered program into machine code. LLVM is in a module that is loaded on first use, so
// that commands which generate no code do not pay for loading it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "backend/targets.h"
#include "erase/ir/ir.h"

namespace cedc::backend {

enum class Format : uint8_t { Object, Assembly, Llvm };

// A function of a library for C. The members are those of a ced_function (runtime/exports.h).
struct CFunction {
  std::string name;
  std::optional<size_t> root;  // What its entry calls.
  std::string crossings;
  uint64_t operation = 0;
  uint64_t count = 0;
  uint64_t position = 0;
};

// A place in a source file, as a debugger shows it.
struct Place {
  std::string_view path;
  uint32_t line = 0;
  uint32_t column = 0;
  std::string_view definition;   // The one that it is in,
  uint32_t definition_line = 0;  // and where that starts.
};

struct Sources {
  std::string folder;  // What relative paths start from.
  std::function<Place(Span)> locate;
};

struct Options {
  Format format = Format::Object;
  TargetSystem target = kHostSystem;
  bool optimize = true;            // False spends as little time in LLVM as possible.
  bool verify = false;             // Run LLVM's verifier on the generated code.
  std::optional<Sources> sources;  // If given, the code has DWARF lines.
  // About how many operations to make native code of. What a larger program has beyond that, and is
  // least likely to spend its time in, becomes bytecode.
  uint64_t native_limit = 12000;
  // The program is described by a ced_module (runtime/layout.h), which holds its roots and `data`.
  std::string data;
  std::string module_symbol;  // If not empty, the ced_module is visible under this C name.
  bool define_main = false;   // Define `main` as ced_main(argc, argv, &module).
  std::vector<CFunction> functions;
};

// A function that a recursion reaches, but that got no native code.
struct Interpreted {
  std::string name;
  Span span;
  uint64_t limit = 0;  // A native_limit under which none would be left.
};

struct Output {
  std::string bytes;  // Position-independent, and the same for the same input.
  std::string error;  // Empty on success.
  std::vector<Interpreted> interpreted;
};

// `module_path` is the file that the CMake target cedc_llvm builds.
Output emit(const std::string& module_path, const ir::Program& program, const Options& options);

}  // namespace cedc::backend
