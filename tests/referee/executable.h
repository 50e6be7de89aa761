// Compiles a program with the cedc command and runs it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/os/workshop.h"

namespace cedc::referee {

struct Outcome {
  std::string text;  // The result, or the message in its place.
  uint64_t allocated_bytes = 0;
  uint64_t peak_live_bytes = 0;
};

class Executable {
 public:
  Executable(const std::string& source, const std::string& flags);

  // Empty unless compiling said something.
  const std::string& complaint() const { return complaint_; }
  Outcome run(const std::vector<std::string>& row, bool stress) const;

 private:
  std::string shell(const std::string& command) const;

  Workshop workshop_;
  std::string complaint_;
};

}  // namespace cedc::referee
