// A delayed value is *likely* if it is stored in data or handed to a known function or to a
// continuation, as a list's elements and a loop's state are. It is computed at once, as a guess
// that the runtime may decline or abandon. Any other gets an attempt only if some short path
// through it needs no call.
#include "erase/passes/speculate.h"

#include "erase/ir/tables.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// An attempt is a second copy of the code. A larger likely value gets a function for both to call.
constexpr size_t kLargestAttempt = 16;
// Arithmetic and matches are worth a longer copy, which saves the guess its call.
constexpr size_t kLargestPlainAttempt = 80;
// Data that is written out at length is seldom built twice, and attempts would double its code.
constexpr size_t kMostAttemptsInARow = 16;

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

// Whether it delays anything, and so has attempts of its own that a copy would double again.
bool is_nested(Expr* e) {
  bool found = false;
  for_each_node(e, [&](Expr* node) {
    found = found || (node->kind == Kind::Let && is_delayed(cast<Let>(node)));
  });
  return found;
}

// An unknown function of several arguments may be encoded data, which chooses among them.
bool keeps_operands(const Expr* e) {
  const auto* app = as<App>(e);
  if (app != nullptr) return head_of(e) != nullptr || app->args.size() == 1;
  return e->kind == Kind::Con || e->kind == Kind::Jump;
}

class Speculator {
 public:
  explicit Speculator(Program& program) : program_(program) {}

  void run(Global& global) {
    current_ = &global;
    visit(global.body, 0);
  }

 private:
  void mark(Expr* e) {
    for (const Var* var : free_vars(e)) is_likely_[var] = true;
  }

  // Uses go before their binding, so that it is known by then whether a variable is likely.
  void visit(Expr* e, size_t in_a_row) {
    if (auto* let = as<Let>(e)) {
      put_recursion_last(*let);
      visit(let->body, in_a_row + (is_delayed(*let) ? 1 : 0));
      visit(let->value, 0);
      if (is_delayed(*let)) speculate(*let, in_a_row < kMostAttemptsInARow);
      return;
    }
    const bool keeps = keeps_operands(e);
    for_each_child(e, [&](Expr* child) {
      if (keeps && child->kind == Kind::Local) is_likely_[var_of(child)] = true;
      visit(child, 0);
    });
  }

  // A recursive call that only the building of the result follows can become a loop.
  void put_recursion_last(Let& first) const {
    auto* second = as<Let>(first.body);
    if (second != nullptr && is_delayed(first) && is_delayed(*second) &&
        mentions(first.value, current_) && !mentions(second->value, current_) &&
        !mentions(second->value, first.var)) {
      std::swap(first.var, second->var);
      std::swap(first.value, second->value);
    }
  }

  void speculate(Let& let, bool may_attempt) {
    // A selector is left to the collector, since forcing it would evaluate the field.
    let.is_likely = is_likely_[let.var] && !selected_field(let.value);
    if (let.is_likely) mark(let.value);
    if (!may_attempt) return;
    const size_t size = size_of(let.value, kLargestPlainAttempt);
    if (size > kLargestAttempt) {
      if (!let.is_likely) return;
      if (size <= kLargestPlainAttempt && !is_nested(let.value))
        let.attempt = clone(program_, let.value);
      let.value = outline(let.value);
      if (let.attempt != nullptr) return;
    }
    if (let.is_likely || can_finish(let.value)) let.attempt = clone(program_, let.value);
  }

  Expr* outline(Expr* code) {
    std::vector<Var*> params = free_vars(code);
    std::vector<Expr*> args = locals(program_, params);
    if (params.empty()) {
      params = {program_.var("_")};
      args = {program_.imm(0)};
    }
    Global* part = program_.add_global(inner_name(*current_, "guess"), current_->span,
                                       clone(program_, abstract(program_, params, code)));
    return apply(program_, program_.ref(part), args, code->span);
  }

  Program& program_;
  const Global* current_ = nullptr;
  VarMap<bool> is_likely_;
};

}  // namespace

void speculate(Job& job) {
  Speculator speculator(job.program);
  for (Global* global : std::vector(job.program.globals)) speculator.run(*global);
}

}  // namespace cedc::ir
