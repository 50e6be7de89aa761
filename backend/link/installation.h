// Where the files that come with cedc are. They are found from the place of the executable, so a
// prefix keeps working after it is moved. The build folder is laid out as a prefix is.
#pragma once

#include <string>
#include <utility>

#include "backend/targets.h"

namespace cedc {

class Installation {
 public:
  explicit Installation(std::string prefix) : prefix_(std::move(prefix)) {}

  // The installation of the running program, which is PREFIX/bin/cedc or BUILD/cedc.
  static Installation locate();

  // The folder of the Cedille modules that need no -I.
  std::string library() const { return prefix_ + "/share/cedc/lib"; }

  // Each of these throws SystemError if the file is missing.
  std::string runtime_archive(const TargetSystem& target) const;
  std::string backend_module() const { return component("cedc-llvm.so"); }

 private:
  std::string component(const char* name) const;

  std::string prefix_;
};

}  // namespace cedc
