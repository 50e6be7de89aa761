// How each variable is used, and what the simplifier has learnt about it.
#pragma once

#include <deque>

#include "erase/ir/tables.h"

namespace cedc::ir {

struct Facts {
  // Found by analyse_occurrences.
  uint32_t uses = 0;
  uint32_t lambda_depth = 0;  // At the binder.
  uint32_t tail = 0;          // Of a let whose uses so far are all tail calls: its context.
  uint32_t call_arity = 0;    // The arguments that each of those calls must have.
  bool under_lambda = false;  // A use may run many times for one run of the binder.
  bool becomes_join = false;

  // Found by the simplifier.
  Expr* pending = nullptr;  // Input that waits to be simplified at the only use.
  Expr* alias = nullptr;    // An atom to write instead.
  Expr* value = nullptr;    // The output that it is bound to: a value, a Prim, or a label's Join.
  Var* whole = nullptr;     // Of the first field of an arm: the variable that was matched.
};

// The facts of the variables of one definition at a time.
class FactTable {
 public:
  Facts& add(const Var* var) {
    places_[var] = static_cast<uint32_t>(facts_.size());
    return facts_.emplace_back();
  }
  Facts& operator[](const Var* var) { return facts_[places_[var]]; }
  void clear() { facts_.clear(); }

  // Gives each binder in `e` fresh facts, and drops dead lets and joins. Its free variables must
  // have facts. With `find_joins`, marks the lets that can become join points.
  void analyse_occurrences(Expr*& e, bool find_joins);

 private:
  class Analysis;

  std::deque<Facts> facts_;
  VarMap<uint32_t> places_;
  uint32_t contexts_ = 0;  // Expressions share a context when one is a tail of the other.
};

}  // namespace cedc::ir
