// Measures the program once, so that all passes agree on whether it is huge.
#include "erase/passes/job.h"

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

}  // namespace cedc::ir
