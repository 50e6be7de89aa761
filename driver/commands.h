// The subcommands, each defined in the file that has its name.
#pragma once

#include "driver/command.h"

namespace cedc::driver {

std::unique_ptr<Command> make_check();
std::unique_ptr<Command> make_expand();
std::unique_ptr<Command> make_erase();
std::unique_ptr<Command> make_eval();
std::unique_ptr<Command> make_compile();
std::unique_ptr<Command> make_run();
std::unique_ptr<Command> make_cost();
std::unique_ptr<Command> make_bench();
std::unique_ptr<Command> make_repl();
std::unique_ptr<Command> make_lsp();

}  // namespace cedc::driver
