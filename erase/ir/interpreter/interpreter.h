// The meaning of the IR, in any form: a plain call-by-need interpreter, with no guesses and no
// machine numbers. It is the reference that each pass and each backend is compared with.
#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "erase/ir/interpreter/integer.h"

namespace cedc::ir {

class Machine {
 public:
  struct Cell;
  using Handle = std::shared_ptr<Cell>;

  // Evaluation throws this when it is stuck, finds a Rep to be false, or has used all its steps.
  struct Failure {
    std::string why;
    bool is_exhausted = false;
  };

  struct Constructed {
    size_t position;
    std::vector<Handle> fields;
  };

  // Run it on the big stack. Handles must go before it does.
  explicit Machine(size_t most_steps) : most_steps_(most_steps) {}

  Handle number(const Integer& value);
  Handle call(const Global& function, const std::vector<Handle>& args);

  // Of a datatype with `count` constructors.
  Constructed open(Handle data, size_t count);
  // Negative if it counts down.
  Integer count(Handle numeral);

  size_t steps() const { return steps_; }
  // The most values and bindings that were ever alive. A scope keeps all that it has bound.
  size_t peak_live() const { return peak_live_; }

 private:
  struct Binding;
  using Scope = std::shared_ptr<const Binding>;
  class Tally;
  // Some successors on top of something else. For a numeral that is nothing.
  struct Operand {
    Integer successors;
    Handle rest;
  };

  void step();
  Handle make();
  Handle construct(size_t count, size_t position, std::vector<Handle> fields);
  Scope bind(const Var* var, Handle value, Scope outer);
  Scope bind(std::span<Var* const> vars, const std::vector<Handle>& values, Scope outer);
  Handle delay(const Expr* e, const Scope& scope);
  std::vector<Handle> delay(std::span<Expr* const> exprs, const Scope& scope);
  Handle global(const Global& global);
  Handle force(Handle value);
  Handle see_through(Handle value);
  Handle apply(Handle function, std::vector<Handle> args);
  Handle enter(Handle function, std::vector<Handle> args, const Expr*& e, Scope& scope);
  void select(const Case& match, Handle value, const Expr*& e, Scope& scope);
  void probe(const Probe& probe, const Expr*& e, Scope& scope);
  Handle evaluate(const Expr* e, Scope scope);

  // arithmetic.cpp
  void peel(Operand& operand, size_t position);
  bool inspect(Operand& operand, size_t position, bool through_eta);
  Handle unary(Op op, Handle value);
  Handle binary(Op op, Handle first, Handle second);
  Handle decide(Op op, const Operand& a, const Operand& b);

  size_t most_steps_;
  size_t steps_ = 0;
  size_t live_ = 0;
  size_t peak_live_ = 0;
  std::unordered_map<const Global*, Handle> globals_;
};

}  // namespace cedc::ir
