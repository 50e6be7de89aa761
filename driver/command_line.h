// Reads the words after `cedc`.
#pragma once

#include "driver/command.h"

namespace cedc::driver {

// The subcommand, with its options filled in. Null if the words asked for help or for the version,
// which it prints. Throws SystemError on a wrong call.
std::unique_ptr<Command> read_command_line(std::vector<std::string> words);

}  // namespace cedc::driver
