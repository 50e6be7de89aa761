// cedc eval.
#include "driver/commands.h"
#include "driver/evaluation.h"

namespace cedc::driver {
namespace {

class Eval final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &file_, true});
    options.push_back({"EXPR", "", "A term in the scope of FILE", &expression_, true});
    options.push_back(flags_.checker_only_option());
    flags_.declare(options);
  }

  ExitStatus run() override {
    Workspace workspace(flags_);
    const Module& module = workspace.load(file_);
    print(evaluate(workspace, module, workspace.term(module, expression_), flags_) + '\n');
    return kSuccess;
  }

 private:
  std::string file_;
  std::string expression_;
  EvaluationFlags flags_;
};

}  // namespace

std::unique_ptr<Command> make_eval() { return std::make_unique<Eval>(); }

}  // namespace cedc::driver
