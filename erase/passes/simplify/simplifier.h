// The simplifier: inlining, β, η, case of known constructor, case of case, and join points.
//
// It makes one walk over a definition, carrying what will be done with the value of the current
// expression as a continuation. Each input node is visited at most once, so code is copied before
// it is inlined, and what is known about a variable can hang on the variable itself. Bindings are
// emitted into the current block, and the walk returns the block's tail. In the output every
// argument, field and operand is an atom.
#pragma once

#include <optional>
#include <vector>

#include "erase/ir/graph.h"
#include "erase/passes/job.h"
#include "erase/passes/simplify/occurrences.h"

namespace cedc::ir {

class Simplifier {
 public:
  enum class Target : uint8_t {
    Source,   // The output is Cedille: no joins and no strict bindings.
    Machine,  // The input has no μ.
    // These are as Machine, but what they inline does not depend on the size of the program.
    Identities,  // Inlines nothing else.
    Wrappers,    // Also functions that are no larger than their calls.
  };

  Simplifier(Job& job, Target target)
      : job_(job), program_(job.program), target_(target), machine_(target != Target::Source) {}

  // Simplifies a definition until it stops changing, or a few times at most.
  void run(Global& global);

  GlobalMap<bool> may_inline;  // False at least for one global of each cycle.

 private:
  // What happens to a value next. A null continuation returns it.
  struct Continuation {
    enum class Step : uint8_t { Apply, Select, Bind };
    Step step;
    Expr* node;  // The App, the Case or Probe, or the strict Let. Its first child is the hole.
    const Continuation* next;
    bool shared = false;  // It and the rest are small output, which many branches may use.
  };
  using Next = const Continuation*;
  using Step = Continuation::Step;

  struct Mark {
    size_t bindings;
    size_t assumptions;
    size_t anchored;
  };

  struct Assumption {
    Facts* facts;
    Expr* alias;
    Expr* value;
  };

  // simplifier.cpp: the walk, blocks and bindings.
  Expr* simplify(Expr* e, Next next);
  Expr* finish(Expr* out, Next next);
  Next push(Step step, Expr* node, Next next, bool shared = false);
  Mark open() const { return {block_.size(), assumptions_.size(), anchored_}; }
  Expr* close(Mark mark, Expr* tail);
  Expr* block(Expr* e, Next next);
  void emit(Expr* binding, bool anchored);
  Facts& assume(const Var* var);
  Var* fresh(std::string_view name, Rep rep);
  Expr* copy(const Expr* out);
  Expr* delayed(Expr* e);
  Expr* atom(Expr* e);
  std::span<Expr*> atoms(std::span<Expr* const> items);
  Expr* binding(Let& let, Next& next);
  void define(Var* var, Expr* out);
  void define_strict(Var* var, Expr* out);
  Expr* forced(Expr* out);
  bool is_evaluated(const Expr* out);
  Expr* known(Expr* out);
  Expr* resolve(Expr* e);
  Expr* peek(Expr* e);

  // calls.cpp: functions and their application.
  Expr* lambda(Lam& lam);
  Expr* beta(const Lam& lam, Next& next);
  Expr* bind_all(std::span<Var* const> params, std::span<Expr* const> args, Expr* body);
  App& gather_arguments(Next& next);
  Expr* call(Expr* function, Next next);
  bool ends_soon(const Global& function, const App& app);
  bool worth_inlining(const Lam& lam, const App& app, Next next);
  bool spend(size_t size);

  // matches.cpp: constructors, matches and join points.
  Expr* construct(const Con& con);
  Var* matched_as(size_t count, size_t position, std::span<Expr* const> fields);
  Expr* select(Expr* scrutinee, Next next);
  Expr* known_branch(Expr* node, Expr* scrutinee);
  Expr* match(Case& node, Expr* scrutinee, Next next);
  Expr* probe(Probe& node, Expr* scrutinee, Next next);
  Expr* recursion(Mu& mu);
  Next share(Next next);
  Expr* share_branch(std::span<Var*>& fields, Expr* body, Next next);
  Expr* join_point(Join& join, Next& next);
  Expr* jump(Var* label, std::span<Expr* const> args, Next next);

  // algebra.cpp: machine arithmetic.
  Expr* operation(Prim& node, Next next);
  Expr* reduce(Op op, Expr* a, Expr* b, Span span);
  Expr* as_operation(const Case& match);
  Expr* opposite_test(const Case& match, const Expr* scrutinee);
  bool is_needless_test(const Case& match, const Expr* scrutinee);
  const Prim* source_of(const Expr* out);
  Expr* predecessor(const Expr* out);

  Job& job_;
  Program& program_;
  Target target_;
  bool machine_;
  Global* current_ = nullptr;
  size_t fuel_ = 0;
  bool changed_ = false;
  FactTable facts_;
  std::deque<Continuation> continuations_;
  std::vector<Expr*> block_;  // Lets and joins that still lack their bodies.
  size_t anchored_ = 0;       // One past the last binding that cannot be moved out of a thunk.
  std::vector<Assumption> assumptions_;  // What to restore when the block closes.
};

// The η-contraction of a λ, if that leaves an atom or a partial application, and else the λ.
Expr* contract(Program& program, Lam& lam);

}  // namespace cedc::ir
