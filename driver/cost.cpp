// cedc cost.
#include "erase/cost/cost.h"

#include "driver/build.h"
#include "driver/commands.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

class Cost final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &file_, true});
    options.push_back({"NAME", "", "A term to judge. By default, all that FILE defines", &names_});
    options.push_back({"--require-zero", "", "Exit with status 1 if one is not free", &required_});
    options.push_back(
        {"--explain", "", "Also show where loops count one by one or build thunks", &explain_});
    optimiser_.declare(options);
    check_.declare(options);
  }

  ExitStatus run() override {
    Workspace workspace(check_);
    Session& session = workspace.session();
    const Selection selection = workspace.select(workspace.load(file_), names_);
    const std::vector<ir::Cost> costs = ir::assess_costs(
        selection.terms, session.names(), optimiser_.pipeline_options(workspace.progress()),
        explain_ ? ir::Detail::Loops : ir::Detail::Verdict);
    workspace.progress().clear();
    std::string report;
    ExitStatus status = kSuccess;
    for (size_t i = 0; i < costs.size(); ++i) {
      report += ir::cost_report(selection.names[i], costs[i], session.sources());
      if (required_ && !costs[i].is_free()) status = kProgramFault;
    }
    try {
      print(report);
    } catch (const OutputClosed&) {
      return status;  // The verdict stands even if nobody reads the reasons.
    }
    return status;
  }

 private:
  std::string file_;
  std::vector<std::string> names_;
  bool required_ = false;
  bool explain_ = false;
  OptimiserFlags optimiser_;
  CheckFlags check_;
};

}  // namespace

std::unique_ptr<Command> make_cost() { return std::make_unique<Cost>(); }

}  // namespace cedc::driver
