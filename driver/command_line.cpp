// The only file that sees CLI11. The first word picks the subcommand, and a parser is built for
// that one alone, so that a later word can never be taken for another subcommand.
#include "driver/command_line.h"

#include <fmt/core.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>

#include "driver/manual.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

// CLI11 gives `[1, 2]`, `{}` and `++` meanings of its own. A NUL, which no word can hold, hides
// them from it, and likewise hides the dash that starts the name of a source file.
std::string shield(std::string word) {
  if (word.starts_with('-') && word.ends_with(".ced") && access(word.c_str(), F_OK) == 0) {
    word.insert(word.begin(), '\0');
  }
  if (word.ends_with(']') || word == "{}" || word == "++") word += '\0';
  return word;
}

std::string unshield(std::string word) {
  std::erase(word, '\0');
  return word;
}

uint64_t read_number(const Option& option, const std::string& word) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  const std::string_view suffix = end;
  const size_t unit = suffix.size() == 1 ? std::string_view("KMG").find(suffix[0]) + 1 : 0;
  if (error != std::errc() || (unit == 0 && !suffix.empty()) ||
      number > uint64_t{INT64_MAX} >> (10 * unit)) {
    throw CLI::ValidationError(
        fmt::format("{} takes a number such as 5000, 64M or 2G, not `{}`", option.names, word));
  }
  return number << (10 * unit);
}

void store(const Option& option, const std::string& word) {
  if (!option.choices.empty() && std::ranges::count(option.choices, word) == 0) {
    throw CLI::ValidationError(fmt::format("{} takes one of {}, not `{}`", option.names,
                                           join(option.choices, ", "), word));
  }
  if (auto* const* text = std::get_if<std::string*>(&option.target)) {
    **text = word;
  } else if (auto* const* number = std::get_if<uint64_t*>(&option.target)) {
    **number = read_number(option, word);
  } else {
    std::get<std::vector<std::string>*>(option.target)->push_back(word);
  }
}

void add(CLI::App& parser, const Option& option) {
  if (auto* const* flag = std::get_if<bool*>(&option.target)) {
    parser.add_flag_callback(std::string(option.names), [flag = *flag] { *flag = true; });
    return;
  }
  CLI::Option* added =
      parser.add_option(std::string(option.names), [&option](const CLI::results_t& words) {
        for (const std::string& word : words) store(option, unshield(word));
        return true;
      });
  added->required(option.required);
  if (!option.positional()) {
    added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  } else if (option.repeats()) {
    added->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
  }
}

const CommandEntry& find_command(const std::string& name) {
  const auto found = std::ranges::find(commands(), name, &CommandEntry::name);
  if (found != commands().end()) return *found;
  throw SystemError(
      name.ends_with(".ced")
          ? fmt::format("a command must come before the file, as in `cedc check {}`", name)
          : fmt::format("`{}` is not a command. `cedc --help` lists them", name));
}

}  // namespace

std::unique_ptr<Command> read_command_line(std::vector<std::string> words) {
  if (words.empty()) throw SystemError("a command is missing\n\n" + overview());
  if (words[0] == "--version") {
    print("cedc " CEDC_VERSION "\n");
    return nullptr;
  }
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    print(words.size() > 1 ? help(find_command(words[1])) : overview());
    return nullptr;
  }

  const CommandEntry& entry = find_command(words[0]);
  std::unique_ptr<Command> command = entry.make();
  Options options;
  command->declare(options);
  CLI::App parser;
  for (const Option& option : options) add(parser, option);
  parser.allow_extras();
  std::vector<std::string> reversed;
  reversed.reserve(words.size());
  for (size_t i = words.size(); i-- > 1;) reversed.push_back(shield(std::move(words[i])));
  try {
    parser.parse(reversed);
    for (const std::string& word : parser.remaining()) {
      if (word == "--") continue;
      throw CLI::ValidationError(fmt::format(
          "unexpected {} `{}`", word.starts_with('-') ? "option" : "argument", unshield(word)));
    }
  } catch (const CLI::CallForHelp&) {
    print(help(entry));
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw SystemError(
        fmt::format("{}\n{}\n`cedc {} --help` says more.", error.what(), usage(entry), entry.name));
  }
  return command;
}

}  // namespace cedc::driver
