// A loop on fuel is lazy in its state, because the arm for no fuel ignores that. So the other arm
// becomes a function of its own, the *turn*, and each recursive call does the match itself:
//
//   go = λ n s. σ n { zero ➔ none | suc k ➔ turn k s }
//   turn = λ k !s. … σ k { zero ➔ none | suc j ➔ turn j (next s) }
//
// The same goes for any match with one long arm, such as one on a list.
#include "erase/passes/rotate.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/parameters.h"
#include "erase/passes/sink.h"
#include "erase/passes/strictness.h"

namespace cedc::ir {
namespace {

// The arms that end the loop are copied to each recursive call.
constexpr size_t kLargestEnding = 8;

struct Split {
  Global* loop;
  Arm* arm;
  std::vector<size_t> delayed;  // The parameters to which a recursive call passes a thunk.
  Global* turn = nullptr;
};

// The one arm that goes on, if the function starts with a match and the other arms are short.
Arm* continuing_arm(Global& function) {
  auto* match = as<Case>(code_of(function));
  if (match == nullptr || var_of(match->scrutinee) == nullptr) return nullptr;
  Arm* found = nullptr;
  size_t ending = 0;
  for (Arm& arm : match->arms) {
    if (found == nullptr && mentions(arm.body, &function)) {
      found = &arm;
    } else {
      ending += 1 + size_of(arm.body, kLargestEnding);
      if (ending > kLargestEnding || mentions(arm.body, &function)) return nullptr;
    }
  }
  return found;
}

std::vector<size_t> delayed_arguments(const Global& loop, Expr* code) {
  VarMap<bool> is_thunk;
  std::vector<size_t> positions;
  for_each_node(code, [&](Expr* e) {
    if (const auto* let = as<Let>(e)) is_thunk[let->var] = is_delayed(*let);
    for (size_t i = 0; callee_of(e) == &loop && i < arity(loop); ++i) {
      const Var* var = var_of(cast<App>(e).args[i]);
      if (var != nullptr && is_thunk[var]) positions.push_back(i);
    }
  });
  return positions;
}

Global* make_turn(Program& program, const Global& loop, const Arm& arm) {
  Expr* code = abstract(program, params_of(loop), arm.fields, arm.body, loop.span);
  return program.add_global(loop.name, loop.span, clone(program, code));
}

bool saves_a_thunk(const Split& split) {
  return std::ranges::any_of(split.delayed, [&](size_t i) {
    return params_of(*split.turn)[i]->rep > params_of(*split.loop)[i]->rep;
  });
}

void rotate(Program& program, const Split& split) {
  std::vector<Expr*> args = locals(program, params_of(*split.loop));
  for (Var* field : split.arm->fields) args.push_back(program.local(field));
  split.arm->body = apply(program, program.ref(split.turn), args, split.loop->span);
  for_each_node(split.turn->body, [&](Expr* e) {
    if (callee_of(e) == split.loop) cast<App>(e).function = clone(program, split.loop->body);
  });
}

}  // namespace

// A turn is made on trial, to find what it is strict in. Nothing calls one that does not pay.
void rotate_loops(Job& job) {
  Program& program = job.program;
  std::vector<Split> splits;
  for (Global* global : std::vector(program.globals)) {
    Arm* arm = continuing_arm(*global);
    if (arm == nullptr) continue;
    Split split{global, arm, delayed_arguments(*global, arm->body)};
    if (split.delayed.empty()) continue;
    split.turn = make_turn(program, *global, *arm);
    splits.push_back(std::move(split));
  }
  if (splits.empty()) return;
  find_strictness(job);
  for (const Split& split : splits) {
    if (saves_a_thunk(split)) rotate(program, split);
  }
  drop_parameters(job);
  sink_bindings(job);
}

}  // namespace cedc::ir
