// cedc erase.
#include "driver/build.h"
#include "driver/commands.h"
#include "erase/ir/print.h"
#include "erase/translate/erasure.h"

namespace cedc::driver {
namespace {

class Erase final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &file_, true});
    options.push_back({"NAME", "", "A term to print. By default, all that FILE defines", &names_});
    options.push_back({"--optimize", "", "Inline, reduce and drop dead code first", &optimize_});
    optimiser_.declare(options);
    check_.declare(options);
  }

  ExitStatus run() override {
    Workspace workspace(check_);
    const Selection selection = workspace.select(workspace.load(file_), names_);
    ir::Program program =
        ir::erase_program(selection.terms, workspace.session().names(), ir::Purpose::Reading);
    if (optimize_ || optimiser_.auto_reuse) {
      ir::run_source_passes(program, optimiser_.pipeline_options(workspace.progress()));
      workspace.progress().clear();
    }
    for (size_t i = 0; i < selection.names.size(); ++i) {
      print(selection.names[i] + " = " + ir::print_term(program.roots[i]->body) + ".\n");
    }
    return kSuccess;
  }

 private:
  std::string file_;
  std::vector<std::string> names_;
  bool optimize_ = false;
  OptimiserFlags optimiser_;
  CheckFlags check_;
};

}  // namespace

std::unique_ptr<Command> make_erase() { return std::make_unique<Erase>(); }

}  // namespace cedc::driver
