// cedc expand.
#include "driver/commands.h"
#include "driver/expansion.h"

namespace cedc::driver {
namespace {

class Expand final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &file_, true});
    flags_.declare(options);
  }

  ExitStatus run() override {
    flags_.expanding = true;
    Workspace workspace(flags_);
    print(expand(workspace, workspace.load(file_)).text);
    return kSuccess;
  }

 private:
  std::string file_;
  CheckFlags flags_;
};

}  // namespace

std::unique_ptr<Command> make_expand() { return std::make_unique<Expand>(); }

}  // namespace cedc::driver
