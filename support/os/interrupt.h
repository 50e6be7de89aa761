// Puts off Ctrl-C and its like while there are temporary files to remove.
#pragma once

#include <sys/types.h>

namespace cedc {

// While one lives, a terminating signal is only noted, and passed on to the running tool. The last
// one to go delivers it. Declare it before the objects whose destructors clean up.
class DeferredInterrupt {
 public:
  DeferredInterrupt();
  ~DeferredInterrupt();
  DeferredInterrupt(const DeferredInterrupt&) = delete;
  DeferredInterrupt& operator=(const DeferredInterrupt&) = delete;

  // Throws SystemError if a signal is waiting.
  static void check();
  // Names the process group to pass signals on to, or with 0 none.
  static void forward_to(pid_t group);
};

}  // namespace cedc
