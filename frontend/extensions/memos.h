// What a module remembers for the sake of its literals.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "frontend/kernel/core.h"

namespace cedc {

struct LiteralMemos {
  // The definitions that literals were rewritten to, by their datatype, if any, and their name.
  std::map<std::pair<const core::Datatype*, std::string>, const core::Global*> helpers;

  // The names of the datatypes in scope that are shaped like numbers or lists, as far as these many
  // imports and definitions go.
  std::vector<NameId> sequences;
  size_t imports_seen = 0;
  size_t definitions_seen = 0;
};

}  // namespace cedc
