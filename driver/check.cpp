// cedc check. The files share one session, so a common import is checked and reported once.
#include "driver/commands.h"
#include "driver/workspace.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

class Check final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &files_, true});
    flags_.declare(options);
  }

  ExitStatus run() override {
    Workspace workspace(flags_);
    bool ok = true;
    std::string unreadable;
    for (const std::string& file : files_) {
      try {
        ok &= workspace.check(file).ok;
      } catch (const SystemError& error) {
        unreadable += (unreadable.empty() ? "" : "\n") + std::string(error.what());
      }
    }
    if (!unreadable.empty()) throw SystemError(unreadable);
    return ok ? kSuccess : kProgramFault;
  }

 private:
  std::vector<std::string> files_;
  CheckFlags flags_;
};

}  // namespace

std::unique_ptr<Command> make_check() { return std::make_unique<Check>(); }

}  // namespace cedc::driver
