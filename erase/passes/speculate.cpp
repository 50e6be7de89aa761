// Gives a thunk an attempt when some short path through it needs no call. The attempt stops at the
// first thing that could be slow or fail, so it costs a bounded amount and changes no result.
//
// A delayed call of a small function is attempted by running that function's code in place, and so
// are the delayed calls in that code, while a budget lasts. A lazy producer thus builds a few
// cells for each thunk instead of one.
#include "erase/passes/speculate.h"

#include <algorithm>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// An attempt is a second copy of the code.
constexpr size_t kLargestAttempt = 30;
// The largest function that is run in place, and all such code for one definition.
constexpr size_t kLargestUnrolled = 30;
constexpr size_t kUnrollingBudget = 72;
// Even the smallest copy is charged this much, which bounds how deep they nest.
constexpr size_t kLeastCharge = 14;

// Whether some path through `e` ends without a call.
bool can_finish(Expr* e) {
  switch (e->kind) {
    case Kind::App: return is_partial(e);
    case Kind::Let: {
      const Let& let = cast<Let>(e);
      return (let.var->rep == Rep::Lazy || can_finish(let.value)) && can_finish(let.body);
    }
    case Kind::Join: return can_finish(cast<Join>(e).body) && can_finish(cast<Join>(e).handler);
    case Kind::Case:
    case Kind::Probe: {
      bool found = false;
      for_each_slot(
          e, [&](Expr* child, bool is_tail) { found = found || (is_tail && can_finish(child)); });
      return found && can_finish(scrutinee_of(e));
    }
    default: return true;
  }
}

// Whether the code can build a cell without a call, so that running it early saves a thunk often.
bool can_build(Expr* e) {
  if (is_value(e)) return true;
  const auto* let = as<Let>(e);
  if (let != nullptr && let->var->rep != Rep::Lazy && !can_finish(let->value)) return false;
  bool found = false;
  for_each_slot(e,
                [&](Expr* child, bool is_tail) { found = found || (is_tail && can_build(child)); });
  return found;
}

bool is_delayed(const Let& let) {
  return let.var->rep == Rep::Lazy && !is_atom(let.value) && !is_value(let.value);
}

class Speculator {
 public:
  explicit Speculator(Program& program) : program_(program) {
    for (Global* global : program.globals) {
      if (arity(*global) > 0 && size_of(global->body, kLargestUnrolled) <= kLargestUnrolled &&
          can_build(code_of(*global))) {
        unrollable_[global] = &cast<Lam>(clone(program, global->body));
      }
    }
  }

  void visit(Expr* e, size_t budget) {
    size_t delayed = 0;
    for_each_node(e, [&](Expr* node) {
      const auto* let = as<Let>(node);
      if (let != nullptr && is_delayed(*let) && code_for(let->value) != nullptr) ++delayed;
    });
    attach(e, budget / std::max<size_t>(delayed, 1));
  }

 private:
  const Lam* code_for(const Expr* value) {
    const Global* callee = callee_of(value);
    return callee != nullptr && cast<App>(value).args.size() == arity(*callee) ? unrollable_[callee]
                                                                               : nullptr;
  }

  void attach(Expr* e, size_t budget) {
    for_each_child(e, [&](Expr* child) { attach(child, budget); });
    auto* binding = as<Let>(e);
    if (binding == nullptr || !is_delayed(*binding)) return;
    if (const Lam* code = code_for(binding->value)) {
      binding->attempt = unroll(*code, cast<App>(binding->value), budget);
    } else if (size_of(binding->value, kLargestAttempt) <= kLargestAttempt &&
               can_finish(binding->value)) {
      binding->attempt = clone(program_, binding->value);
    }
  }

  Expr* unroll(const Lam& code, const App& call, size_t budget) {
    const size_t size = std::max(size_of(&code), kLeastCharge);
    if (size > budget) return nullptr;
    const Lam& copy = cast<Lam>(clone(program_, &code));
    visit(copy.body, budget - size);
    Expr* result = copy.body;
    for (size_t i = copy.params.size(); i-- > 0;)
      result = let(program_, copy.params[i], call.args[i], result);
    return result;
  }

  Program& program_;
  GlobalMap<const Lam*> unrollable_;
};

}  // namespace

void speculate(Job& job) {
  Program& program = job.program;
  Speculator speculator(program);
  for (Global* global : program.globals) speculator.visit(global->body, kUnrollingBudget);
}

}  // namespace cedc::ir
