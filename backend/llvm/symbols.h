// The addresses of a module's functions, infos and static objects.
#pragma once

#include "backend/flow/graph.h"
#include "backend/llvm/builder.h"

namespace cedc::backend {

class Symbols {
 public:
  // Declares every function and defines all the data.
  Symbols(Builder& builder, const flow::Module& module);

  Value function(uint32_t index) const { return functions_[index]; }
  Value info(uint32_t index) const { return infos_[index]; }
  // For an immediate or a static object.
  Value constant(flow::Operand operand) const;

 private:
  Value define(const flow::Static& object);

  Builder& b_;
  Values functions_;
  Values infos_;
  Values statics_;
  size_t constant_count_ = 0;
};

}  // namespace cedc::backend
