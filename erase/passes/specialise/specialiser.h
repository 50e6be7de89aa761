// Copies a function for what a call knows about its arguments, and simplifies the copy. The calls
// in the copy are treated in turn, so a recursive call with the same knowledge ties the knot.
//
// Three things bound the work: what has grown since an enclosing copy of the same function is taken
// as unknown, copies nest only so deep, and their total size has a budget.
//
// By itself it looks for closures. The passes `encodings` and `fuse` each add a policy.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "erase/passes/simplify/definitions.h"
#include "erase/passes/specialise/budgets.h"
#include "erase/passes/specialise/pattern.h"
#include "erase/passes/specialise/traits.h"

namespace cedc::ir {

// How a global came to be, if it is a copy.
struct Lineage {
  const Global* parent = nullptr;  // The global whose call asked for it.
  const Global* origin = nullptr;
  std::vector<Pattern> patterns;
  size_t depth = 0;
};

// What the rounds of one pass share. A recursive call that only a later round recognises must find
// the copy that it stands in, or each round would peel off one more turn.
struct Copies {
  explicit Copies(Job& job);

  size_t budget;
  std::map<std::vector<uintptr_t>, Global*> made;
  GlobalMap<Lineage> lineage;
};

class Specialiser {
 public:
  Specialiser(Job& job, Copies& copies)
      : job_(job),
        program_(job.program),
        definitions_(job, Simplifier::Target::Machine),
        copies_(copies) {}
  virtual ~Specialiser() = default;
  Specialiser(const Specialiser&) = delete;
  Specialiser& operator=(const Specialiser&) = delete;

  // One round. False if it changed nothing.
  bool run();

 protected:
  // What a policy may decide.

  // Whether to treat the calls in a global, which may so far only have been made into closures.
  virtual bool enters(Global& /*global*/, bool /*is_called*/) { return true; }
  // What replaces the application of an unknown function, or null.
  virtual Expr* unknown_call(App& /*app*/) { return nullptr; }
  // Whether to copy a function also for what a closure of it holds.
  virtual bool copies_closure(Global& /*function*/, size_t /*captured*/) { return false; }
  // What to copy `callee` for.
  virtual std::vector<Pattern> patterns_of(Global& callee, std::span<Expr* const> args);
  // The code of a copy, whose arguments have been rebuilt from the patterns.
  virtual Expr* instantiate(Global& callee, const std::vector<Pattern>& patterns,
                            std::vector<Expr*> args);

  // What a policy may use.

  Job& job() { return job_; }
  Program& program() { return program_; }
  const Global& current() const { return *current_; }
  const Traits& traits(Global& function);
  // A copy of the code as it was before this round changed its calls.
  Expr* original(const Global& function);
  // What the atom is bound to, or null.
  Expr* value_of(Expr* atom);
  bool is_used_once(const Var* var) { return uses_[var] == 1; }
  // The outermost closure or constructor that the atom is, with the code that it holds.
  Pattern pattern_of(Expr* atom);
  // The current global and those whose calls led to it, as far as they are copies.
  std::vector<const Lineage*> enclosing_copies();
  std::vector<const Lineage*> enclosing_copies_of(const Global& callee);
  // A call of a copy, or null.
  Expr* specialised_call(Global& callee, std::span<Expr* const> args, Span span);

 private:
  void reach(Global* global);
  void visit(Expr*& e);
  Expr* known_call(Global& callee, App& app);
  Expr* closure(Global& function, const App& app);
  Pattern pattern_of(Expr* atom, size_t& room);
  bool is_code(const Pattern& pattern);
  bool generalise(const Global& callee, std::vector<Pattern>& patterns);
  size_t& budget_for(Global& callee);
  bool piles_up(Global& callee, size_t args);
  Global* make_copy(Global& callee, const std::vector<Pattern>& patterns,
                    const Signature& signature);

  Job& job_;
  Program& program_;
  DefinitionSimplifier definitions_;
  Copies& copies_;
  GlobalMap<std::optional<Traits>> traits_;
  GlobalMap<Expr*> originals_;
  GlobalMap<bool> reached_;
  GlobalMap<bool> is_called_;
  std::deque<Global*> unvisited_;
  bool changed_ = false;

  Global* current_ = nullptr;
  std::unordered_map<const Var*, Expr*> values_;
  std::unordered_map<const Var*, size_t> uses_;
};

}  // namespace cedc::ir
