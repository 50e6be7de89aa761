// Writes output files whole or not at all.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace cedc {

struct Output {
  std::string path;  // "-" is standard output.
  std::string bytes;
  bool executable = false;
  // For a file that the user did not name: one that is there already must start with this.
  std::string_view banner = {};
};

// Writes each under a temporary name beside its path, and renames them once all are written. On a
// failure, which throws SystemError, or on Ctrl-C, the old files stay and no new one does. A
// device, a pipe or an open descriptor is written in place, which may throw OutputClosed.
void write_outputs(std::span<const Output> outputs);

// Throws SystemError if an output is one of the sources, by whatever name, or any other Cedille
// file, or another output, or lacks its banner, or has no folder to go to. This can be known before
// there is anything to write.
void check_destinations(std::span<const Output> outputs, std::span<const std::string> sources);

// False on a failure, with the cause in errno.
bool write_all(int descriptor, std::string_view bytes);

}  // namespace cedc
