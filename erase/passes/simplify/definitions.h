// Simplifies whole definitions, callees first, and settles the shape that callers will see.
#pragma once

#include "erase/passes/simplify/simplifier.h"
#include "support/function_ref.h"

namespace cedc::ir {

class DefinitionSimplifier {
 public:
  // Drops the globals that no root reaches.
  DefinitionSimplifier(Job& job, Simplifier::Target target);

  // Simplifies every global. After each, `improve` may rewrite it, and then returns true.
  void run_all(FunctionRef<bool(Global&)> improve);
  void run_all() {
    run_all([](Global&) { return false; });
  }

  // For `improve`. The simplifier must be one for Target::Wrappers.
  bool see_through(Global& global, Simplifier& wrappers);

  Simplifier& simplifier() { return simplifier_; }

 private:
  void settle(Global& global);
  bool expand(Global& global);
  bool split_constant(Global& global);

  Program& program_;
  bool machine_;
  bool splits_;
  bool has_probes_;
  Simplifier simplifier_;
  Ordering order_;
  GlobalMap<bool> is_root_;
  GlobalMap<bool> is_probed_;
};

}  // namespace cedc::ir
