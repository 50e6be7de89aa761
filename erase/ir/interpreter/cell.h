// The interpreter's values and scopes.
#pragma once

#include <algorithm>

#include "erase/ir/interpreter/interpreter.h"

namespace cedc::ir {

// Counts its owner as alive.
class Machine::Tally {
 public:
  explicit Tally(Machine& machine) : machine_(machine) {
    machine.peak_live_ = std::max(machine.peak_live_, ++machine.live_);
  }
  ~Tally() { --machine_.live_; }
  Tally(const Tally&) = delete;
  Tally& operator=(const Tally&) = delete;

 private:
  Machine& machine_;
};

struct Machine::Cell {
  enum class Form : uint8_t { Thunk, Evaluated, Number, Data, Closure, Marker };

  explicit Cell(Machine& machine) : tally(machine) {}

  Tally tally;
  Form form = Form::Thunk;
  const Expr* code = nullptr;  // Of a thunk, or the λ or the μ of a closure.
  Scope scope;
  std::vector<Handle> parts;  // The value, the fields, or the arguments so far.
  std::optional<Integer> number;
  size_t count = 0;
  size_t position = 0;
};

struct Machine::Binding {
  Binding(Machine& machine, const Var* name, Handle bound, Scope rest)
      : tally(machine), var(name), value(std::move(bound)), outer(std::move(rest)) {}

  Tally tally;
  const Var* var;
  Handle value;
  Scope outer;
};

}  // namespace cedc::ir
