// cedc run. The executable stays in memory and replaces this process, so its streams, its signals
// and its exit status are the command's own, and there is no file to remove.
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "driver/build.h"
#include "driver/commands.h"
#include "driver/paths.h"
#include "support/os/output.h"
#include "support/os/process.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

[[noreturn]] void become(const std::string& executable, std::vector<std::string> words) {
  const int descriptor = memfd_create("cedc-run", MFD_CLOEXEC);
  if (descriptor >= 0 && write_all(descriptor, executable)) {
    fexecve(descriptor, pointers(words).data(), environ);
  }
  throw SystemError(fmt::format("cannot run the program from memory: {}. Use `cedc compile`",
                                std::strerror(errno)));
}

class Run final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &file_, true});
    options.push_back({"ARG", "", "An argument, such as 42 or '[1, 2]'", &arguments_});
    entry_.declare(options);
    build_.declare(options);
    check_.declare(options);
  }

  ExitStatus run() override {
    Workspace workspace(check_);
    const Module& module = workspace.load(file_);
    arguments_.insert(arguments_.begin(), stem(file_));
    become(build_executable(workspace, module, entry_, build_), std::move(arguments_));
  }

 private:
  std::string file_;
  std::vector<std::string> arguments_;
  EntryPoint entry_;
  BuildFlags build_;
  CheckFlags check_;
};

}  // namespace

std::unique_ptr<Command> make_run() { return std::make_unique<Run>(); }

}  // namespace cedc::driver
