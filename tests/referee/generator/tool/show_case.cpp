// Prints the generated program for a seed, with its inputs and conversions in comments.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <string_view>

#include "tests/referee/generator/generator.h"

int main(int argc, char** argv) {
  const std::string_view word = argc == 2 ? argv[1] : "";
  uint64_t seed = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), seed);
  if (error != std::errc() || end != word.end()) {
    std::fputs("usage: show-case SEED\n", stderr);
    return 2;
  }
  const cedc::referee::Case generated = cedc::referee::generate(seed);
  std::string text = generated.source;
  for (const auto& row : generated.inputs)
    text += fmt::format("-- input: {}\n", fmt::join(row, " "));
  for (const auto& name : generated.conversions) text += fmt::format("-- conversion: {}\n", name);
  return std::fputs(text.c_str(), stdout) < 0;
}
