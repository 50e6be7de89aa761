// What the two versions of a function's code have in common.
//
// The *general* version copes with anything, by calls aside after which it goes on. Each of those
// costs it what it knew of its variables. The *fast* version expects no thunk, no large number and
// no full nursery. Where it meets one, it leaves for the same instruction of the general version.
#pragma once

#include <map>

#include "backend/llvm/match.h"
#include "backend/llvm/routines.h"
#include "backend/llvm/symbols.h"

namespace cedc::backend {

struct Context {
  Builder& builder;
  Routines& routines;
  const Symbols& symbols;
  const flow::Module& module;
};

Known known_of(ir::Rep rep);
Frame frame_on_entry(const Context& context, const flow::Function& function,
                     const Entered& entered);

// The top of a function that loops, with a φ for the machine and for each parameter.
class LoopHead {
 public:
  // Goes on there, and makes `entered` the φs. A loop keeps its closure.
  LoopHead(Builder& builder, Entered& entered);
  void jump(Machine machine, const Values& arguments);

 private:
  Builder* builder_;
  Label label_;
  Values phis_;
};

class Emitter {
 public:
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;
  virtual ~Emitter() = default;

  // Takes a path that does not yet end in a branch, to go on before an instruction.
  void arrive(flow::BlockId block, size_t place, Frame::Edge edge);
  // Writes all that the paths which have arrived lead to.
  void emit();

 protected:
  using Instruction = flow::Instruction;
  using Operand = flow::Operand;
  using Reg = flow::Reg;
  using BlockId = flow::BlockId;

  Emitter(const Context& context, uint32_t index);

  // What the versions do differently.
  virtual void step(const Instruction& it);
  virtual void leave_for(BlockId block, Frame frame);
  virtual void reserve(size_t words) = 0;

  void end_path() { is_reached_ = false; }
  void leave_from(Label label, BlockId block);
  Value get(Operand operand);
  Values get(const std::vector<Operand>& operands);
  Known known(Operand operand) const;
  bool is_live(BlockId block, Reg reg) const;
  void drop_dying(const Instruction& it);
  void define(const Instruction& it, Value value, Known known);

  // Goes on with the word for a Successor that is an immediate, and else to `otherwise`.
  Value count_on(const Instruction& it, Label otherwise, Odds odds);
  Value filled_field(const Instruction& it);
  void call(const Instruction& it, const Values& arguments, Frame::Shortcut shortcut = {});
  // These leave for the arms, and go on where the value fits none.
  void try_arms(Reg reg, const Arms& arms);
  void try_closures(const Instruction& probe);

  Builder& b_;
  Routines& routines_;
  const Context& context_;
  const uint32_t index_;
  const flow::Function& function_;
  Frame frame_;
  BlockId block_ = 0;  // Where the instruction that is being written is,
  size_t place_ = 0;   // and its place there.

 private:
  Value allocate(const Instruction& it, Value header, int tag);
  Value construct(const Instruction& it);
  void successor(const Instruction& it);
  void guess(const Instruction& it);
  void return_value(Operand operand);
  void jump(const Instruction& it);
  void load_fields(Frame& frame, Value object, int tag, BlockId block);

  std::map<std::pair<BlockId, size_t>, std::vector<Frame::Edge>> arrivals_;
  bool is_reached_ = false;
};

}  // namespace cedc::backend
