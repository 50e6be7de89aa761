// One run of a compiled program in a process of its own, and the figures that it reports.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cedc::driver::bench {

// A file with no name, so that nothing is left to remove however the command ends. Each member
// throws SystemError.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes = {});
  ~MemoryFile();
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  int descriptor() const { return descriptor_; }
  std::string contents() const;

 private:
  int descriptor_;
};

struct Trial {
  std::string failure;  // If it is not empty, the figures mean nothing.
  bool refused_arguments = false;
  uint64_t nanoseconds = 0;
  uint64_t allocated_bytes = 0;
  size_t result_hash = 0;  // Of what the program printed.
};

// `words` begins with the program's name. The program is stopped after `seconds`. Throws
// SystemError if it cannot be started.
Trial run_trial(const MemoryFile& executable, std::vector<std::string> words, unsigned seconds);

}  // namespace cedc::driver::bench
