// The graph of which globals mention which.
#pragma once

#include <vector>

#include "erase/ir.h"

namespace cedc::ir {

// A table with an entry for every global, also for those that are added later.
template <class T>
class GlobalMap {
 public:
  T& operator[](const Global* global) {
    if (global->id >= items_.size()) items_.resize(global->id + 1);
    return items_[global->id];
  }

 private:
  std::deque<T> items_;  // References stay valid as it grows.
};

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

// Whether anything but a call with all its arguments can reach each global: it is a root, is made
// into a closure, or is looked for by a Probe.
GlobalMap<bool> escaping_globals(const Program& program);

// A program this large gets only the work that is sure to be cheap.
bool is_huge(const Program& program);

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
