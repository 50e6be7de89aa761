// The table of subcommands, in the order in which the help lists them.
#include "driver/commands.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "driver/manual.h"
#include "support/os/output.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

class Generate final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"WHAT", "", "What to print", &what_, true, {"man", "bash", "zsh", "fish"}});
  }
  ExitStatus run() override {
    print(what_ == "man" ? manual_page() : completions(what_));
    return kSuccess;
  }

 private:
  std::string what_;
};

std::unique_ptr<Command> make_generate() { return std::make_unique<Generate>(); }

constexpr CommandEntry kCommands[] = {
    {"check", "Check files and their imports", "cedc check -I lib sort.ced", make_check},
    {"expand", "Print a file and what it uses as standard Cedille, with nothing left to infer",
     "cedc expand sort.ced", make_expand},
    {"erase", "Print terms as they are once their types are erased",
     "cedc erase reuse.ced 'v2l!' --optimize", make_erase},
    {"eval", "Print the value of a term, or else its normal form",
     "cedc eval sort.ced 'add two two'", make_eval},
    {"compile", "Write a native executable, or a library for C",
     "cedc compile sort.ced -e sort -o sort", make_compile},
    {"run", "Compile an entry point and run it", "cedc run sort.ced -e sort '[3, 1, 2]'", make_run},
    {"cost", "Say whether conversions are free at run time",
     "cedc cost reuse.ced 'v2l!' --require-zero", make_cost},
    {"bench", "Compare the time and the allocation of entry points as a size grows",
     "cedc bench reuse.ced -e linear -e free --sizes 10,1000,100000 100", make_bench},
    {"repl", "Try definitions and terms at a prompt", "cedc repl sort.ced", make_repl},
    {"lsp", "Serve an editor through the Language Server Protocol", "cedc lsp -I lib", make_lsp},
    {"generate", "Print the manual page, or completions for a shell",
     "source <(cedc generate bash)", make_generate},
};

}  // namespace

std::span<const CommandEntry> commands() { return kCommands; }

void print(std::string_view text) {
  if (write_all(STDOUT_FILENO, text)) return;
  if (errno == EPIPE) throw OutputClosed{};
  throw SystemError(fmt::format("cannot write the output: {}", std::strerror(errno)));
}

}  // namespace cedc::driver
