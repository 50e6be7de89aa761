// The instructions of a function for when nothing unusual happens. A subclass says where to go when
// something does.
#pragma once

#include <optional>

#include "backend/llvm/emitter.h"

namespace cedc::backend {

class FastEmitter : public Emitter {
 public:
  // Starts at the top of the function, with a frame that holds the parameters.
  void enter(Frame frame);

 protected:
  using Emitter::Emitter;

  // Where to go instead of finishing an instruction. Ask before the instruction changes anything.
  virtual Label exit() = 0;
  virtual void bail_out(BlockId block, Frame frame) = 0;
  virtual void before_loop() {}
  virtual void begin_turn(const Entered& /*entered*/) {}

  void step(const Instruction& it) override;
  void leave_for(BlockId block, Frame frame) override;
  void reserve(size_t words) override;
  void require(Value condition, bool holds = true) { b_.require(condition, holds, exit()); }
  void require_evaluated(Operand operand);

 private:
  void require_immediate(Operand operand);
  void primitive(const Instruction& it);
  void match_on(const Instruction& it);
  void loop(const Instruction& it);

  std::optional<LoopHead> loop_;
};

}  // namespace cedc::backend
