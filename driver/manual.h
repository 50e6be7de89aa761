// What cedc says about its own commands, all derived from their declarations.
#pragma once

#include "driver/command.h"

namespace cedc::driver {

std::string overview();                           // cedc --help
std::string usage(const CommandEntry& entry);     // One line, without its end.
std::string help(const CommandEntry& entry);      // cedc COMMAND --help
std::string manual_page();                        // In roff.
std::string completions(std::string_view shell);  // For bash, zsh or fish.

// The options of a command, to be described and not filled in.
struct Declared {
  explicit Declared(const CommandEntry& entry) : command(entry.make()) {
    command->declare(options);
  }

  std::unique_ptr<Command> command;
  Options options;
};

// "-o" and "--output", for "-o,--output".
std::vector<std::string> spellings(const Option& option);

std::string join(std::span<const std::string> words, std::string_view separator);

}  // namespace cedc::driver
