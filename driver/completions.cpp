// Completion scripts for three shells. Each offers the commands, then a command's options, the
// values of an option or an operand that has a fixed set of them, and otherwise paths.
#include <fmt/core.h>

#include "driver/manual.h"

namespace cedc::driver {
namespace {

bool takes_value(const Option& option) { return !std::holds_alternative<bool*>(option.target); }
bool takes_path(const Option& option) {
  return option.value_name == "DIR" || option.value_name == "FILE" || option.value_name == "OUT";
}

// The fixed values of the command's operand, if it has any.
std::string operand_choices(const Declared& declared) {
  for (const Option& option : declared.options) {
    if (option.positional() && !option.choices.empty()) return join(option.choices, " ");
  }
  return {};
}

// For the inside of single quotes and of zsh's brackets.
std::string plain(std::string_view text) {
  std::string result(text);
  std::erase_if(result, [](char c) { return c == '\'' || c == '[' || c == ']' || c == '\\'; });
  return result;
}

std::string bash() {
  std::vector<std::string> names;
  std::string cases;
  for (const CommandEntry& entry : commands()) {
    names.emplace_back(entry.name);
    std::string flags = "--help";
    const Declared declared(entry);
    for (const Option& option : declared.options) {
      if (option.positional()) continue;
      for (const std::string& name : spellings(option)) {
        flags += " " + name;
        if (!takes_value(option)) continue;
        cases += fmt::format("    '{} {} '*) words='{}' ;;\n", entry.name, name,
                             join(option.choices, " "));
      }
    }
    cases += fmt::format("    '{} '*' -'*) words='{}' ;;\n", entry.name, flags);
    if (const std::string choices = operand_choices(declared); !choices.empty()) {
      cases += fmt::format("    '{} '*) words='{}' ;;\n", entry.name, choices);
    }
  }
  return fmt::format(R"script(_cedc() {{
  local words=
  case "${{COMP_WORDS[1]}} $3 $2" in
{}  esac
  ((COMP_CWORD > 1)) || words='{} --help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _cedc cedc
)script",
                     cases, join(names, " "));
}

std::string zsh() {
  std::string summaries;
  std::string cases;
  for (const CommandEntry& entry : commands()) {
    summaries += fmt::format("  '{}:{}'\n", entry.name, plain(entry.summary));
    cases += fmt::format("  {}) _arguments", entry.name);
    const Declared declared(entry);
    for (const Option& option : declared.options) {
      if (option.positional()) continue;
      const std::string values =
          takes_path(option) ? "_files" : "(" + join(option.choices, " ") + ")";
      for (const std::string& name : spellings(option)) {
        cases += fmt::format(" \\\n    '{}{}[{}]{}'", option.repeats() ? "*" : "", name,
                             plain(option.help), takes_value(option) ? ":value:" + values : "");
      }
    }
    const std::string choices = operand_choices(declared);
    cases += choices.empty() ? " '*:file:_files' ;;\n" : " ':value:(" + choices + ")' ;;\n";
  }
  return fmt::format(R"(#compdef cedc
_cedc() {{
local -a subcommands=(
{})
if ((CURRENT == 2)); then
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
}}
# This file is either the body of an autoloaded function, or sourced.
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then
  _cedc "$@"
else
  compdef _cedc cedc
fi
)",
                     summaries, cases);
}

std::string fish() {
  std::string text;
  for (const CommandEntry& entry : commands()) {
    text += fmt::format("complete -c cedc -n __fish_use_subcommand -f -a {} -d '{}'\n", entry.name,
                        plain(entry.summary));
    const Declared declared(entry);
    if (const std::string choices = operand_choices(declared); !choices.empty()) {
      text += fmt::format("complete -c cedc -n '__fish_seen_subcommand_from {}' -f -a '{}'\n",
                          entry.name, choices);
    }
    for (const Option& option : declared.options) {
      if (option.positional()) continue;
      text += fmt::format("complete -c cedc -n '__fish_seen_subcommand_from {}'", entry.name);
      for (const std::string& name : spellings(option)) {
        text += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
      }
      if (takes_value(option)) text += takes_path(option) ? " -r" : " -x";
      if (!option.choices.empty()) text += " -a '" + join(option.choices, " ") + "'";
      text += fmt::format(" -d '{}'\n", plain(option.help));
    }
  }
  return text;
}

}  // namespace

std::string completions(std::string_view shell) {
  return shell == "bash" ? bash() : shell == "zsh" ? zsh() : fish();
}

}  // namespace cedc::driver
