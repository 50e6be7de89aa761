// Lexing, parsing and checking, on generated modules of growing size and on the library.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "frontend/session.h"
#include "frontend/syntax/lexer.h"
#include "support/stack.h"

namespace cedc {
namespace {

struct File {
  std::string path;
  std::string text;
};
using Input = std::vector<File>;

constexpr const char* kPrelude =
    "data Nat : ★ = zero : Nat | succ : Nat ➔ Nat.\n"
    "add : Nat ➔ Nat ➔ Nat = λ m. λ n. μ go. m { zero ➔ n | succ k ➔ succ (go k) }.\n";

// Two lines: a small definition and a proof about it.
std::string definition_and_proof(int64_t i) {
  return fmt::format(
      "f{0} : Nat ➔ Nat = λ n. add (succ zero) n.\n"
      "p{0} : {{f{0} (succ zero) ≃ succ (succ zero)}} = β.\n",
      i);
}

Input lines(int64_t count) {
  std::string text = std::string("module lines.\n") + kPrelude;
  for (int64_t i = 0; i < count / 2; ++i) text += definition_and_proof(i);
  return {{"lines.ced", text}};
}

// Each module imports the first and the one before it.
Input modules(int64_t count) {
  Input input{{"m0.ced", std::string("module m0.\n") + kPrelude}};
  for (int64_t i = 1; i < count; ++i) {
    std::string text = fmt::format("import m0.\nimport m{} as M.\nmodule m{}.\n", i - 1, i);
    for (int64_t j = 0; j < 5; ++j) text += definition_and_proof(j);
    input.push_back({fmt::format("m{}.ced", i), text});
  }
  return input;
}

Input library(int64_t /*size*/) {
  Input input;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(CEDC_SOURCE_DIR "/library")) {
    if (entry.path().extension() != ".ced") continue;
    input.push_back({entry.path(), read_source_file(entry.path()).bytes});
  }
  return input;
}

// Times `accepts`, which must say that the input was well formed.
void measure(benchmark::State& state, const Input& input, FunctionRef<bool()> accepts) {
  run_on_big_stack([&] {
    while (state.KeepRunning()) {
      if (!accepts()) state.SkipWithError("the input was refused");
    }
  });
  int64_t bytes = 0;
  double line_count = 0;
  for (const File& file : input) {
    bytes += std::ssize(file.text);
    line_count += static_cast<double>(std::ranges::count(file.text, '\n'));
  }
  state.SetBytesProcessed(bytes * state.iterations());
  state.counters["lines"] = {line_count, benchmark::Counter::kIsIterationInvariantRate};
}

void lex(benchmark::State& state, Input (*make)(int64_t)) {
  const Input input = make(state.range());
  std::vector<SourceFile> sources;
  sources.reserve(input.size());
  for (const auto& [path, text] : input) sources.emplace_back(path, text);
  measure(state, input, [&] {
    return std::ranges::all_of(sources, [](const SourceFile& source) {
      Lexer lexer(source);
      Token token = lexer.next();
      while (token.kind > TokenKind::kInvalid) token = lexer.next();
      return token.kind == TokenKind::kEnd;
    });
  });
}

void parse(benchmark::State& state, Input (*make)(int64_t)) {
  const Input input = make(state.range());
  measure(state, input, [&] {
    SourceManager sources;
    NameTable names;
    Arena arena;
    Diagnostics diagnostics;
    for (const auto& [path, text] : input) {
      parse_module({sources, names, arena, diagnostics}, sources.add(path, text));
    }
    return diagnostics.empty();
  });
}

// Parsing included, in a new session each time.
void check(benchmark::State& state, Input (*make)(int64_t)) {
  const Input input = make(state.range());
  measure(state, input, [&] {
    Session session({.library_directories = {CEDC_SOURCE_DIR "/library"}});
    for (const auto& [path, text] : input) session.set_overlay(path, text);
    return std::ranges::all_of(
        input, [&](const File& file) { return session.load(file.path).module->ok; });
  });
}

BENCHMARK_CAPTURE(lex, lines, lines)->Arg(100'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(lex, library, library)->Arg(0)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(parse, lines, lines)->Arg(10'000)->Arg(100'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(parse, library, library)->Arg(0)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(check, lines, lines)->Arg(10'000)->Arg(100'000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(check, modules, modules)->Arg(200)->Arg(2000)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(check, library, library)->Arg(0)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace cedc
