// cedc eval. It uses the checker alone, and so is a witness that is independent of compiled code.
#include "driver/commands.h"
#include "driver/workspace.h"

namespace cedc::driver {
namespace {

class Eval final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &file_, true});
    options.push_back({"EXPR", "", "A term in the scope of FILE", &expression_, true});
    flags_.declare(options);
  }

  ExitStatus run() override {
    Workspace workspace(flags_);
    const Module& module = workspace.load(file_);
    print(workspace.evaluate(module, workspace.term(module, expression_)) + '\n');
    return kSuccess;
  }

 private:
  std::string file_;
  std::string expression_;
  CheckFlags flags_;
};

}  // namespace

std::unique_ptr<Command> make_eval() { return std::make_unique<Eval>(); }

}  // namespace cedc::driver
