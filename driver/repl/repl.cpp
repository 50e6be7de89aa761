// cedc repl: reads entries until the input ends, and survives whatever one of them does.
#include <fmt/core.h>
#include <unistd.h>

#include <csignal>

#include "driver/commands.h"
#include "driver/repl/prompt.h"
#include "frontend/syntax/unicode.h"
#include "support/os/output.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

std::atomic<bool> interrupted;

// Without SA_RESTART, so that Ctrl-C also ends the wait for a line.
void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { interrupted = true; };
  sigaction(SIGINT, &action, nullptr);
}

// Whether `work` ended well. If not, the user has been told why.
bool survive(FunctionRef<void()> work) {
  const auto say = [](std::string_view text) {
    write_all(STDERR_FILENO, unicode::escape_unprintable(text) + "\n");
    return false;
  };
  interrupted = false;
  try {
    work();
    return true;
  } catch (const Reported&) {
    return false;
  } catch (const Cancelled&) {
    return say("\ninterrupted");
  } catch (const SystemError& error) {
    return say(fmt::format("error: {}", error.what()));
  } catch (const OutOfFuel&) {
    return say("error: the result is too large to show");
  } catch (const std::bad_alloc&) {
    return say("error: out of memory");
  }
}

class Repl final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A file whose scope to start in", &file_});
    options.push_back(flags_.checker_only_option());
    flags_.declare_session(options);
  }

  ExitStatus run() override {
    flags_.cancel = &interrupted;
    repl::Prompt prompt(flags_);
    repl::LineEditor editor([&](std::string_view text) { return prompt.complete(text); });
    bool ok = file_.empty() || prompt.load(file_);
    if (editor.interactive()) {
      catch_interrupts();
      print("cedc " CEDC_VERSION ". Enter :help for the commands.\n");
    }

    std::string entry;
    for (bool ended = false; !ended && !prompt.has_quit();) {
      const repl::Line line = editor.read(entry.empty() ? "> " : "| ");
      if (line.kind != repl::Line::kText && editor.interactive()) print("\n");
      ended = line.kind == repl::Line::kEnd;
      entry += (entry.empty() || line.text.empty() ? "" : "\n") + line.text;
      // An empty line ends an entry, so that its fault is shown.
      bool is_whole = true;
      if (line.kind != repl::Line::kInterrupted && !entry.empty()) {
        ok &= survive([&] { is_whole = prompt.enter(entry, !line.text.empty()); });
      }
      if (is_whole) entry.clear();
    }
    return ok || editor.interactive() ? kSuccess : kProgramFault;
  }

 private:
  std::string file_;
  EvaluationFlags flags_;
};

}  // namespace

std::unique_ptr<Command> make_repl() { return std::make_unique<Repl>(); }

}  // namespace cedc::driver
