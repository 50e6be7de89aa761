// Walks the graph of globals without recursion, since a chain of definitions can be long.
#include "erase/ir/graph.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

void note_arguments(Expr* e, GlobalMap<size_t>& fewest) {
  if (const Global* global = global_of(e)) fewest[global] = 0;
  if (const auto* probe = as<Probe>(e)) {
    for (const ProbeArm& arm : probe->arms) fewest[arm.function] = 0;
  }
  if (const Global* head = head_of(e)) {
    fewest[head] = std::min(fewest[head], cast<App>(e).args.size());
    for (Expr* arg : cast<App>(e).args) note_arguments(arg, fewest);
  } else {
    for_each_child(e, [&](Expr* child) { note_arguments(child, fewest); });
  }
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

bool mentions_itself(const Global& global) { return mentions(global.body, &global); }

GlobalMap<size_t> fewest_arguments(const Program& program) {
  GlobalMap<size_t> fewest;
  for (const Global* global : program.globals) fewest[global] = arity(*global);
  for (const Global* root : program.roots) fewest[root] = 0;
  for (const Global* global : program.globals) note_arguments(global->body, fewest);
  return fewest;
}

}  // namespace cedc::ir
