// referee FIRST-SEED COUNT NATIVE-EVERY: judges that many generated programs, and compiles one in
// so many (none for 0). Prints each that goes wrong, shrunk, and then exits with status 1.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "support/stack.h"
#include "tests/referee/referee.h"

namespace cedc::referee {
namespace {

constexpr size_t kMostShrinks = 400;
constexpr size_t kMostNativeShrinks = 60;
constexpr size_t kMostReports = 3;

// Drops and lowers runs of choices, the longest first, for as long as the same thing goes wrong.
void shrink(Case& program, Disagreement& fault, Trial trial) {
  trial.is_native = fault.who.starts_with("the executable") || fault.who.starts_with("compiling");
  size_t tries = trial.is_native ? kMostNativeShrinks : kMostShrinks;
  const auto adopt = [&](std::vector<uint32_t> choices) {
    Case smaller = replay(std::move(choices));
    if (smaller.source.size() >= program.source.size() || tries == 0) return;
    --tries;
    Tally unused;
    const std::optional<Disagreement> again = judge(smaller, trial, unused);
    if (!again || again->who != fault.who) return;
    program = std::move(smaller);
    fault = *again;
  };
  for (size_t length = program.choices.size() / 2; length > 0 && tries > 0; length /= 2) {
    for (size_t at = 0; at + length <= program.choices.size(); at += length) {
      std::vector<uint32_t> dropped = program.choices;
      std::vector<uint32_t> lowered = program.choices;
      dropped.erase(dropped.begin() + at, dropped.begin() + at + length);
      std::fill_n(lowered.begin() + at, length, 0);
      adopt(std::move(dropped));
      adopt(std::move(lowered));
    }
  }
}

int run(uint64_t first, uint64_t count, uint64_t native_every) {
  Tally tally;
  size_t tried = 0;
  size_t native = 0;
  size_t faults = 0;
  for (uint64_t seed = first; tried < count && faults < kMostReports; ++seed, ++tried) {
    const bool is_native = native_every > 0 && seed % native_every == 0;
    const Trial trial{is_native, seed % 5 == 0, seed % 3 == 0, is_native ? seed / native_every : 0};
    native += is_native ? 1 : 0;
    Case program = generate(seed);
    std::optional<Disagreement> fault = judge(program, trial, tally);
    if (!fault) continue;
    ++faults;
    shrink(program, *fault, trial);
    fmt::print("-- Seed {}: {}, {}\n{}\n", seed, fault->who, fault->what, program.source);
    std::fflush(stdout);
  }
  fmt::print(
      "{} of {} programs agree, {} tried as executables; {} rows answered, {} too long for "
      "call-by-need; {} identities run\n",
      tried - faults, tried, native, tally.rows, tally.unfinished_rows, tally.identities);
  return faults == 0 && tally.rows > 0 ? 0 : 1;
}

}  // namespace
}  // namespace cedc::referee

int main(int argc, char** argv) try {
  if (argc != 4) throw std::invalid_argument("usage: referee FIRST-SEED COUNT NATIVE-EVERY");
  int status = 0;
  cedc::run_on_big_stack([&] {
    status = cedc::referee::run(std::stoull(argv[1]), std::stoull(argv[2]), std::stoull(argv[3]));
  });
  return status;
} catch (const std::exception& error) {
  std::fprintf(stderr, "referee: %s\n", error.what());
  return 2;
}
