// A private temporary folder, and the running of the system's tools on the files in it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/os/interrupt.h"

namespace cedc {

// The folder goes when the object does, also on Ctrl-C. Every failure throws SystemError.
class Workshop {
 public:
  Workshop();
  ~Workshop();
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;

  // Absolute, so that no tool can take it for an option.
  std::string path(std::string_view name) const { return folder_ + "/" + std::string(name); }
  // Returns the file's path.
  std::string write(std::string_view name, std::string_view bytes) const;

  struct Ending {
    int status;        // As `waitpid` gives it.
    std::string said;  // The start of its output.
  };
  // Runs a tool that may well fail. `if_missing` is the message if there is no such tool.
  Ending attempt(std::vector<std::string> command, const std::string& if_missing = {}) const;
  // Runs a tool from PATH, with no shell. `package` is what to install if it is missing.
  void run(std::vector<std::string> command, std::string_view package) const;

 private:
  DeferredInterrupt deferred_;
  std::string folder_;
};

std::string read_whole_file(const std::string& path);

}  // namespace cedc
