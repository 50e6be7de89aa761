// compile_ir MODULE FILE LEVEL: compiles lowered IR text to LEVEL.o, in which the ced_module is
// named LEVEL_module and its data is the roots' names, each followed by a space.
#include <fstream>
#include <iostream>
#include <sstream>

#include "backend/backend.h"
#include "erase/ir/read.h"
#include "erase/ir/verify.h"

int main(int argc, char** argv) {
  using namespace cedc;
  if (argc != 4) return 2;
  const std::string level = argv[3];
  std::stringstream text;
  text << std::ifstream(argv[2]).rdbuf();
  const ir::Program program = ir::read_program(text.str());
  backend::Options options = {.optimize = level == "optimized", .verify = true};
  if (level == "mixed") options.native_limit = 300;
  if (level == "bytecode") options.native_limit = 0;
  options.module_symbol = level + "_module";
  for (const ir::Global* root : program.roots) options.data += root->name + " ";
  const auto fault = ir::verify(program, ir::Form::Lowered);
  const auto output =
      fault ? backend::Output{{}, *fault} : backend::emit(argv[1], program, options);
  if (!output.error.empty()) {
    std::cerr << output.error << '\n';
    return 1;
  }
  std::ofstream(level + ".o", std::ios::binary) << output.bytes;
}
