// The addresses of a module's functions, infos and static objects.
#pragma once

#include "backend/flow/bytecode.h"
#include "backend/llvm/routines.h"

namespace cedc::backend {

class Symbols {
 public:
  // Declares every function and defines all the data.
  Symbols(Builder& builder, Routines& routines, const flow::Module& module,
          const flow::Bytecode& bytecode);

  // For one that is bytecode, the interpreter.
  Value function(uint32_t index) const { return functions_[index]; }
  Value info(uint32_t index) const { return b_.offset(data_, infos_[index]); }
  // For an immediate or a static object.
  Value constant(flow::Operand operand) const;

 private:
  void append(const flow::Static& object, Values& words);
  Value resolve(flow::Constant constant, Routines& routines) const;

  Builder& b_;
  Values functions_;
  Value data_ = nullptr;
  std::vector<int64_t> infos_;    // Bytes into data_,
  std::vector<int64_t> statics_;  // and likewise, with the tag.
  size_t constant_count_ = 0;
};

}  // namespace cedc::backend
