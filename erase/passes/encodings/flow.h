// Guesses which closures can reach each application of an unknown function. For a known function
// with more arguments than it takes, those are the closures that it returns.
#pragma once

#include <set>
#include <vector>

#include "erase/passes/job.h"

namespace cedc::ir {

// A closure, up to the values that it holds.
struct Target {
  Global* function;
  size_t captured;

  // Those that hold more come first, as a cons is more common than a nil.
  friend bool operator<(Target a, Target b) {
    return std::pair(b.captured, a.function->id) < std::pair(a.captured, b.function->id);
  }
  friend bool operator==(Target, Target) = default;
};

struct Targets {
  std::vector<Target> closures;

  friend bool operator<(const Targets& a, const Targets& b) { return a.closures < b.closures; }
};

// Marks the application in the fallback of a Probe, which is expected never to run.
const Targets* fallback_mark();

// Sets Job::cell_size, and for as long as it lives App::targets, in a lifted, simplified
// program. The answer only steers specialisation, so it may be incomplete, and is cut short when it
// costs too much.
class Flow {
 public:
  explicit Flow(Job& job);
  ~Flow();
  Flow(const Flow&) = delete;
  Flow& operator=(const Flow&) = delete;

 private:
  Program& program_;
  std::set<Targets> sets_;
};

}  // namespace cedc::ir
