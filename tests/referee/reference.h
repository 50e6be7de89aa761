// What the reference interpreter makes of a program on one row of arguments.
#pragma once

#include <string>
#include <vector>

#include "erase/ir/ir.h"
#include "frontend/interface/description.h"

namespace cedc::referee {

struct Answer {
  std::string text;  // As an executable prints it, or why there is none.
  bool is_exhausted = false;
  size_t steps = 0;
  size_t peak_live = 0;
};

Answer interpret(const ir::Program& program, const interface::Signature& signature,
                 const std::vector<std::string>& row, size_t most_steps);

}  // namespace cedc::referee
