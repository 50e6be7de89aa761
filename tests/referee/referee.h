// Runs a generated program in every way that cedc can, and says where two of them disagree.
#pragma once

#include <optional>
#include <string>

#include "tests/referee/generator/generator.h"

namespace cedc::referee {

struct Trial {
  bool is_native = false;  // It is also compiled and run as an executable.
  bool judges_costs = false;
  bool auto_reuse = false;
  size_t variant = 0;  // Which other kind of executable to make.
};

struct Disagreement {
  std::string who;  // A pass, a way of compiling, or a verdict.
  std::string what;
};

struct Tally {
  size_t rows = 0;
  size_t unfinished_rows =
      0;  // Call-by-need itself takes too long on them, so they have no answer.
  size_t identities = 0;
};

// Call it on the big stack.
std::optional<Disagreement> judge(const Case& program, const Trial& trial, Tally& tally);

}  // namespace cedc::referee
