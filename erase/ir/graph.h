// The graph of which globals mention which.
#pragma once

#include <vector>

#include "erase/ir/tables.h"

namespace cedc::ir {

struct Ordering {
  // What the roots reach. Each comes after those that it mentions, except for cycle breakers.
  std::vector<Global*> globals;
  // Every cycle passes through one of these, so inlining all the others ends.
  GlobalMap<bool> breaks_cycle;
};

Ordering order_globals(const Program& program);

// Drops the globals that no root reaches, and leaves the rest in the order of order_globals.
void prune(Program& program);

// The globals that mention each global, each once.
GlobalMap<std::vector<Global*>> users_of_globals(const Program& program);

// For each global, the fewest arguments that any mention gives it, up to its arity. A root gets
// none, and neither does a function that a Probe looks for. The rest come from callers out of
// sight.
GlobalMap<size_t> fewest_arguments(const Program& program);

bool mentions_itself(const Global& global);

// A queue of globals in which each stands at most once.
class Worklist {
 public:
  explicit Worklist(const std::vector<Global*>& globals) {
    for (Global* global : globals) add(global);
  }
  void add(Global* global) {
    if (!std::exchange(queued_[global], true)) queue_.push_back(global);
  }
  // Null when it is empty.
  Global* take() {
    if (queue_.empty()) return nullptr;
    Global* global = queue_.front();
    queue_.pop_front();
    queued_[global] = false;
    return global;
  }

 private:
  std::deque<Global*> queue_;
  GlobalMap<bool> queued_;
};

}  // namespace cedc::ir
