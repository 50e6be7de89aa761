// Tells Make and Ninja which files a compiled program depends on.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/session.h"

namespace cedc::driver {

// The root's file, then every other source and options file that the session read for it. If the
// root was named by a relative path so are these, outside the installed library, so that a copy of
// a built project depends on its own files.
std::vector<std::string> files_read(const Session& session, const Module& root);

// A rule saying that `target` depends on the files, and an empty one for each but the first, so
// that the build goes on when one of them is gone.
std::string depfile_text(std::string_view target, std::span<const std::string> files);

}  // namespace cedc::driver
