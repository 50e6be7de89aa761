// Advice for an unknown name: a file nearby that defines it.
#pragma once

#include "frontend/modules/module.h"
#include "frontend/modules/search.h"

namespace cedc {

// An import by which `module` would get the name, or nothing.
std::string find_supplier(Search& search, const Module& module, std::string_view name);

}  // namespace cedc
