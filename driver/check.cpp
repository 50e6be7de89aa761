// cedc check. The files share one session, so a common import is checked and reported once.
#include "driver/commands.h"
#include "driver/expansion.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

class Check final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &files_, true});
    options.push_back({"--verify", "", "Have the second checker confirm each file's expansion",
                       &flags_.expanding});
    flags_.declare(options);
  }

  ExitStatus run() override {
    Workspace workspace(flags_);
    bool ok = true;
    std::string unreadable;
    for (const std::string& file : files_) {
      try {
        const Module& module = workspace.check(file);
        ok &= module.ok;
        if (module.ok && flags_.expanding) verify(workspace, module);
      } catch (const Reported&) {
        ok = false;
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
