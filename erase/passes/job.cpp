// Measures the program once, so that all passes agree on whether it is huge.
#include "erase/passes/job.h"

#include <algorithm>

#include "erase/ir/terms.h"

namespace cedc::ir {
namespace {

// All the passes together take a few seconds on a program of this many nodes.
constexpr size_t kLargestPolished = 150'000;

bool exceeds(const Program& program, size_t limit) {
  size_t nodes = 0;
  for (const Global* global : program.globals) {
    nodes += size_of(global->body, limit);
    if (nodes > limit) return true;
  }
  return false;
}

}  // namespace

Job::Job(Program& erased) : program(erased), is_huge(exceeds(erased, kLargestPolished)) {}

void Job::note_shortfall(const Global& global, std::string text) {
  std::string definition = global.name.substr(0, global.name.find('.'));
  if (std::ranges::count(shortfalls, definition, &Shortfall::definition) == 0) {
    shortfalls.push_back({std::move(definition), global.span, std::move(text)});
  }
}

}  // namespace cedc::ir
