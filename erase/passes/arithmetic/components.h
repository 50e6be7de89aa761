// Splits a recursion that returns data, such as a quotient with its remainder or a decision with
// its proof, into one function that says which constructor it is and one for each field.
#pragma once

#include <vector>

#include "erase/passes/job.h"

namespace cedc::ir {

class Components {
 public:
  Components(Job& job, Global& function);

  // None if the function is of another kind. Each calls the others for their parts. That repeats
  // work, so they are of use only with a closed form.
  const std::vector<Global*>& functions() const { return functions_; }

  // Gives the function the code that builds its result from the components. An unsolved field is
  // taken from the recursion, if it is ever needed. False, with no change, if too little is solved.
  bool reassemble(const std::vector<Global*>& unsolved);

 private:
  Global* component(size_t position, size_t field);
  void redirect(Expr*& e);
  Expr* project(Expr* value, size_t position, size_t field);
  Expr* gather(std::span<Expr* const> args, const std::vector<Global*>& unsolved, Var* whole);

  Job& job_;
  Program& program_;
  Global& function_;
  const Datatype* datatype_ = nullptr;
  Global* position_ = nullptr;  // Null for a tuple.
  std::vector<std::vector<Global*>> fields_;
  std::vector<Global*> functions_;
};

}  // namespace cedc::ir
