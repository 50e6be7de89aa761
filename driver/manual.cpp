// The help texts and the manual page.
#include "driver/manual.h"

#include <fmt/core.h>

namespace cedc::driver {
namespace {

constexpr size_t kHelpColumn = 28;
constexpr size_t kHelpWidth = 100;
constexpr std::string_view kSummary = "a native compiler for Cedille";

std::string synopsis(const CommandEntry& entry) {
  std::string text = fmt::format("cedc {} [OPTION...]", entry.name);
  const Declared declared(entry);
  for (const Option& option : declared.options) {
    if (!option.positional()) continue;
    const std::string word = std::string(option.names) + (option.repeats() ? "..." : "");
    text += option.required ? " " + word : " [" + word + "]";
  }
  return text;
}

std::string heading(const Option& option) {
  std::string text = join(spellings(option), ", ");
  if (!option.value_name.empty()) (text += ' ') += option.value_name;
  return text;
}

std::string explanation(const Option& option) {
  std::string text(option.help);
  if (!option.choices.empty()) text += ": " + join(option.choices, ", ");
  return text;
}

// Two columns, the second folded to the width.
std::string row(const std::string& left, std::string_view right, size_t column) {
  std::string text = fmt::format("  {:{}}  ", left, column - 4);
  while (right.size() > kHelpWidth - column) {
    const size_t space = right.rfind(' ', kHelpWidth - column);
    if (space == std::string_view::npos) break;
    text += fmt::format("{}\n{:{}}", right.substr(0, space), "", column);
    right.remove_prefix(space + 1);
  }
  return text + std::string(right) + '\n';
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
  }
  return escaped + '\n';
}

constexpr std::string_view kManualEnd = R"(.SH EXIT STATUS
0 for success, 1 for a fault in the Cedille program, 2 for a wrong call, an unreadable file or a
missing linker.
A compiled program gives 0 for success, 2 for a wrong argument, and 3 when memory, stack or the
range of numbers runs out.
.SH ENVIRONMENT
.TP
.BR CEDC_CC ", " CEDC_AR
The programs to link with, in place of cc and ar.
.TP
.B NO_COLOR
Turns off colour in diagnostics.
.TP
.BR CEDC_HEAP_LIMIT ", " CEDC_STACK_LIMIT
The limits of a compiled program, as in 512M.
.TP
.B CEDC_STATS
With the value 1, a compiled program ends by printing what it allocated.
.SH FILES
.TP
.I .cedille/options
The nearest one at or above a source file gives further import\-directories.
.TP
.I PREFIX/share/cedc/lib
The modules that can be imported with no \-I.
.TP
.I PREFIX/share/doc/cedc
The full manual.
)";

}  // namespace

std::vector<std::string> spellings(const Option& option) {
  std::vector<std::string> names(1);
  for (const char c : option.names) {
    if (c == ',') {
      names.emplace_back();
    } else {
      names.back() += c;
    }
  }
  return names;
}

std::string join(std::span<const std::string> words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != words.data()) text += separator;
    text += word;
  }
  return text;
}

std::string overview() {
  constexpr size_t kColumn = 13;
  std::string text = fmt::format("cedc is {}.\n\nUsage: cedc COMMAND [ARGUMENT...]\n\n", kSummary);
  for (const CommandEntry& entry : commands()) {
    text += row(std::string(entry.name), entry.summary, kColumn);
    text += row("", "$ " + std::string(entry.example), kColumn);
  }
  return text +
         "\n`cedc COMMAND --help` lists a command's options. `cedc --version` prints the "
         "version.\n";
}

std::string usage(const CommandEntry& entry) { return "Usage: " + synopsis(entry); }

std::string help(const CommandEntry& entry) {
  std::string text = fmt::format("{}.\n\n{}\n\n", entry.summary, usage(entry));
  const Declared declared(entry);
  for (const Option& option : declared.options) {
    text += row(heading(option), explanation(option), kHelpColumn);
  }
  text += row("-h, --help", "Print this text", kHelpColumn);
  return text + fmt::format("\nExample: {}\n", entry.example);
}

std::string manual_page() {
  std::string text = fmt::format(".TH CEDC 1 \"\" \"cedc " CEDC_VERSION
                                 "\"\n.SH NAME\ncedc \\- {}\n.SH SYNOPSIS\n.nf\n",
                                 kSummary);
  for (const CommandEntry& entry : commands()) text += roff(synopsis(entry));
  text += ".fi\n.SH COMMANDS\n";
  for (const CommandEntry& entry : commands()) {
    text += fmt::format(".SS {}\n{}.IP\n.B {}", entry.name, roff(std::string(entry.summary) + ":"),
                        roff(entry.example));
    const Declared declared(entry);
    for (const Option& option : declared.options) {
      text += ".TP\n.B " + roff(heading(option)) + roff(explanation(option) + ".");
    }
  }
  return text + std::string(kManualEnd);
}

}  // namespace cedc::driver
