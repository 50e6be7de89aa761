// The tests that find which constructor a value is.
#pragma once

#include "backend/llvm/frame.h"

namespace cedc::backend {

// The shapes that a Match looks for, and where each leads.
class Arms {
 public:
  Arms(const flow::Function& function, const flow::Instruction& match);

  size_t size() const { return blocks_.size(); }
  flow::BlockId block(size_t position) const { return blocks_[position]; }
  size_t fields(size_t position) const { return fields_[position]; }
  size_t boxed() const { return boxed_; }  // How many have fields.
  bool has_successor() const;              // Whether a large number could have one of the shapes.
  bool is_optional() const { return has_successor() && boxed_ == 1; }
  bool counts() const { return counts_; }

 private:
  std::vector<flow::BlockId> blocks_;
  std::vector<size_t> fields_;
  size_t boxed_ = 0;
  bool counts_;
};

// One way to reach an arm. A successor has two: as an immediate and boxed.
struct Outcome {
  size_t position;
  Label label;
  bool is_immediate;
  bool is_shared = false;  // Other constructors without fields come this way too.
};

// Whatever has none of the shapes goes to `otherwise`: a thunk, a closure, a large number, or in a
// guess a value of some other type.
std::vector<Outcome> match(Builder& b, Value value, Known known, const Arms& arms, Label otherwise);

}  // namespace cedc::backend
