// The failure of something outside the Cedille program: a file, a folder or a tool.
#pragma once

#include <stdexcept>

namespace cedc {

// The message is for the user, and says what to do where it can. cedc exits with status 2.
class SystemError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Ends a command quietly, since nobody reads its output any more.
struct OutputClosed {};

}  // namespace cedc
