// The subcommands, each defined in the file that has its name.
#pragma once

#include "driver/command.h"

namespace cedc::driver {

std::unique_ptr<Command> make_check();

}  // namespace cedc::driver
