// A subcommand of cedc. Its options are data, so that the parser, --help, the manual page and the
// shell completions all come from one description. driver/commands.cpp lists the subcommands.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace cedc::driver {

enum ExitStatus : int {
  kSuccess = 0,
  kProgramFault = 1,  // In the Cedille program. A hole and a passed limit count.
  kWrongCall = 2,     // Also a file or a tool that fails: throw SystemError for those.
};

// Ends a command whose diagnostics are printed already, with kProgramFault.
struct Reported {};

struct Option {
  // "-o,--output" for an option, or "FILE" for a positional argument.
  std::string_view names;
  // Such as "DIR". Shells complete DIR, FILE and OUT with paths. Empty for a flag or a positional.
  std::string_view value_name;
  std::string_view help;
  // A bool is a flag, and a vector may be repeated. A number may end in K, M or G (powers of 1024).
  std::variant<bool*, std::string*, std::vector<std::string>*, uint64_t*> target;
  bool required = false;
  std::vector<std::string> choices;  // If not empty, the only values allowed.

  bool positional() const { return !names.starts_with('-'); }
  bool repeats() const { return std::holds_alternative<std::vector<std::string>*>(target); }
};

using Options = std::vector<Option>;

class Command {
 public:
  virtual ~Command() = default;
  // Appends options that point into this object. Positional ones are filled in order.
  virtual void declare(Options& options) = 0;
  // Called on the big stack, once the options are read.
  virtual ExitStatus run() = 0;
};

struct CommandEntry {
  std::string_view name;
  std::string_view summary;
  std::string_view example;
  std::unique_ptr<Command> (*make)();
};

std::span<const CommandEntry> commands();

// Writes to standard output. Throws OutputClosed or SystemError if that fails.
void print(std::string_view text);

}  // namespace cedc::driver
