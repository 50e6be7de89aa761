// Tells a conversion that copies from a function that does work of its own. Sharing the code of the
// second is reuse, while sharing the code of the first excuses nothing.
#pragma once

#include <optional>

#include "erase/passes/auto_reuse/rebuilding.h"
#include "frontend/kernel/core.h"

namespace cedc::ir {

class Copying {
 public:
  explicit Copying(const Program& program) : program_(program) {}

  // For a definition that has come to be `code`, which is another's.
  bool holds_of(const core::Global& definition, Global& code);

 private:
  const Program& program_;
  std::optional<GlobalMap<std::optional<Projection>>> rebuilders_;
};

}  // namespace cedc::ir
