// Walks the graph of globals without recursion, since a chain of definitions can be long.
#include "erase/graph.h"

#include "erase/terms.h"
#include "erase/walk.h"

namespace cedc::ir {
namespace {

void mark_escapes(Expr* e, GlobalMap<bool>& escapes) {
  if (const Global* global = global_of(e)) escapes[global] = true;
  if (const auto* probe = as<Probe>(e)) {
    for (const ProbeArm& arm : probe->arms) escapes[arm.function] = true;
  }
  const Expr* called = callee_of(e) != nullptr ? cast<App>(e).function : nullptr;
  for_each_child(e, [&](Expr* child) {
    if (std::exchange(called, nullptr) == nullptr) mark_escapes(child, escapes);
  });
}

}  // namespace

Ordering order_globals(const Program& program) {
  enum class State : uint8_t { New, Open, Closed };
  struct Step {
    Global* global;
    bool leaving;
  };
  Ordering result;
  GlobalMap<State> states;
  std::vector<Step> steps;
  for (size_t i = program.roots.size(); i-- > 0;) steps.push_back({program.roots[i], false});
  while (!steps.empty()) {
    const Step step = steps.back();
    steps.pop_back();
    State& state = states[step.global];
    if (step.leaving) {
      state = State::Closed;
      result.globals.push_back(step.global);
    } else if (state == State::Open) {
      result.breaks_cycle[step.global] = true;
    } else if (state == State::New) {
      state = State::Open;
      steps.push_back({step.global, true});
      for_each_global(step.global->body, [&](Global* next) { steps.push_back({next, false}); });
    }
  }
  return result;
}

void prune(Program& program) { program.globals = order_globals(program).globals; }

GlobalMap<std::vector<Global*>> users_of_globals(const Program& program) {
  GlobalMap<std::vector<Global*>> users;
  for (Global* user : program.globals) {
    for_each_global(user->body, [&](const Global* used) {
      if (users[used].empty() || users[used].back() != user) users[used].push_back(user);
    });
  }
  return users;
}

bool is_huge(const Program& program) {
  constexpr size_t kMostNodes = 150'000;
  size_t nodes = 0;
  for (const Global* global : program.globals) {
    nodes += size_of(global->body, kMostNodes);
    if (nodes > kMostNodes) return true;
  }
  return false;
}

bool mentions_itself(const Global& global) {
  bool found = false;
  for_each_global(global.body, [&](const Global* other) { found = found || other == &global; });
  return found;
}

GlobalMap<bool> escaping_globals(const Program& program) {
  GlobalMap<bool> escapes;
  for (const Global* root : program.roots) escapes[root] = true;
  for (const Global* global : program.globals) mark_escapes(global->body, escapes);
  return escapes;
}

}  // namespace cedc::ir
