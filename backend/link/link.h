// Joins a compiled object with the runtime, through the target's `cc` and `ar`. Each function takes
// and returns the bytes of a file, gives the same bytes every time, and throws SystemError.
#pragma once

#include <string>
#include <string_view>

#include "backend/link/installation.h"

namespace cedc {

std::string link_executable(const Installation& installation, const TargetSystem& target,
                            std::string_view object);

// A static archive that holds the runtime too.
std::string link_archive(const Installation& installation, const TargetSystem& target,
                         std::string_view object);

// A shared library that holds the runtime and exports its C interface.
std::string link_shared_library(const Installation& installation, const TargetSystem& target,
                                std::string_view object, std::string_view soname);

}  // namespace cedc
