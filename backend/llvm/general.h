// The version of a function that copes with anything.
#pragma once

#include "backend/llvm/emitter.h"

namespace cedc::backend {

class GeneralEmitter final : public Emitter {
 public:
  // `loop` is null unless the function loops.
  GeneralEmitter(const Context& context, uint32_t index, LoopHead* loop)
      : Emitter(context, index), loop_(loop) {}

 private:
  void step(const Instruction& it) override;
  void reserve(size_t words) override { frame_.reserve(words); }

  void try_evaluate(Reg reg, BlockId bail);
  void evaluate(Reg reg, Known wanted, BlockId bail = flow::kNone);
  void primitive(const Instruction& it);
  void match_on(const Instruction& it);

  LoopHead* loop_;
};

}  // namespace cedc::backend
