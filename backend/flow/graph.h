// A program as the code generator wants it: first-order functions, each an acyclic graph of blocks,
// and static data. Closures, thunks and evaluation are explicit. Nothing here knows LLVM.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "erase/ir/ir.h"

namespace cedc::backend::flow {

// A variable of one function. It is assigned once, but evaluating it replaces it by its value.
using Reg = uint32_t;
using BlockId = uint32_t;
inline constexpr uint32_t kNone = UINT32_MAX;

struct Operand {
  enum class Kind : uint8_t { Absent, Register, Immediate, Static };
  Kind kind = Kind::Absent;
  int64_t value = 0;  // The register, the number, or an index into Module::statics.

  static Operand reg(Reg reg) { return {Kind::Register, reg}; }
  static Operand immediate(int64_t number) { return {Kind::Immediate, number}; }
  bool is_register() const { return kind == Kind::Register; }
  auto operator<=>(const Operand&) const = default;
};

enum class Op : uint8_t {
  // These have no effect but their result.
  Move,
  Capture,    // Word `index` after the header of the closure or the thunk that was entered.
  Construct,  // A boxed constructor, of shape (`count`, `index`, the number of operands).
  Successor,  // The shape (2, index, 1), as an immediate where it is one.
  Close,      // A closure or a thunk with info `index`.

  Evaluate,  // Evaluates a register in place. It is then known to be as `rep` says.
  Prim,
  Permit,  // Takes one of the permits of `site`, or bails out.
  Guess,   // The value of a new thunk if `site` may guess it, and else the thunk.
  Poll,    // Lets the runtime abandon a guess that is looping.
  Fill,    // Of an object that is being built, the field at a distance in bytes, with a value.
  Call,    // Function `index`. The first operand is its closure, if it has one.
  Apply,   // The first operand to the others, of which there are at most CED_REGISTER_ARGUMENTS.

  // These end a block.
  Return,  // The operand's weak head normal form.
  TailCall,
  TailApply,
  Jump,   // To block `index`, whose parameters take the operands.
  Match,  // Target i is for position i, and its parameters take the fields.
  Probe,  // Likewise for closures with the targets' infos. Block `index` is for any other value.
};

struct Target {
  BlockId block = kNone;
  uint32_t info = kNone;
};

struct Instruction {
  Op op = Op::Move;
  std::vector<Operand> operands;
  uint32_t index = 0;
  ir::Rep rep = ir::Rep::Lazy;  // What the result is known to be.
  Reg result = kNone;
  ir::Op prim = ir::Op::Add;
  uint32_t count = 0;
  uint32_t site = 0;
  bool counts = false;      // A hint that a Match or a Successor is of a number.
  bool is_inlined = false;  // From choose_inlined_loops.
  // Set within an attempt: where to go rather than run a thunk, overflow or be stuck. A call that
  // has it is a guess of `site`.
  BlockId bail = kNone;
  std::vector<Target> targets;
  std::vector<Reg> dying;  // From find_liveness: registers that nothing later uses.
  Span span;               // For debuggers. Empty if no source stands for it.
};

struct Block {
  std::vector<Reg> params;
  std::vector<Instruction> code;
  std::vector<Reg> live;  // From find_liveness: what is needed on entry, sorted.
};

struct Function {
  std::string name;
  Span span;  // Of its definition, if it is the code of a global.
  // Register 0 is the closure or the thunk that was entered, and the parameters follow it.
  std::vector<ir::Rep> params;
  bool is_thunk = false;
  uint32_t register_count = 0;
  std::vector<Block> blocks;
  std::vector<BlockId> order;  // The entry first, and each block before its successors.
  std::vector<bool> numbers;   // From expect_numbers: the registers that are used as numbers.
};

// A ced_info. Its arity is 0 for a thunk.
struct Info {
  uint32_t function = 0;
  uint32_t arity = 0;
  uint32_t size = 0;
  uint32_t selects = 0;  // For a thunk that only selects a field, one more than which.
};

struct Static {
  enum class Kind : uint8_t { Constructor, Closure, Constant };
  Kind kind = Kind::Constructor;
  uint32_t index = 0;           // The position, or the info.
  std::vector<Operand> fields;  // Immediates and earlier statics.
  uint32_t count = 0;           // The constructors of its datatype.
};

struct Module {
  std::vector<Function> functions;
  std::vector<Info> infos;
  std::vector<Static> statics;
  std::vector<Operand> roots;
  std::vector<uint32_t> entries;  // The function for each Entry.
};

// A call that C makes: a root, applied to evaluated arguments.
struct Entry {
  size_t root = 0;
  size_t arguments = 0;
};

// Closure conversion of a lowered program. With `shares_code`, equal λs and thunks get one
// function.
Module flatten(const ir::Program& program, const std::vector<Entry>& entries, bool shares_code);

// Where all that is left of a definition `f` is its recursion `f.go`, calls that `f`.
void name_recursions(Module& module);

// Fills in Block::live and Instruction::dying, and removes what computes only unused values.
void find_liveness(Function& function);

struct Choice {
  std::vector<bool> is_native;     // For each function.
  std::vector<bool> is_fast;       // Whether it also gets a fast version.
  std::vector<uint32_t> left_hot;  // Those that a recursion reaches and that are not.
  size_t enough = 0;               // A budget that would leave none out.
};

// Apart from the entries, the native functions have about `budget` instructions at most.
Choice choose_native(const Module& module, size_t budget);

// Gives native functions that recur under a constructor, a sum or a maximum a loop instead. Their
// liveness must have been found, and is found again.
void make_loops(Module& module, Choice& choice);

// Puts a Poll wherever native code that a guess may reach could otherwise run long without the
// runtime hearing of it. A library hands out its roots, and may be given them back as arguments.
void add_polls(Module& module, const std::vector<bool>& is_native, bool hands_out_roots);

// Fills in Function::numbers, which is only a hint.
void expect_numbers(Module& module);

// A call of function `index` to itself in tail position is a loop, unless it passes another
// closure.
inline bool is_loop(const Instruction& it, uint32_t index) {
  return it.op == Op::TailCall && it.index == index && !it.operands[0].is_register();
}

inline bool has_loop(const Function& function, uint32_t index) {
  return std::ranges::any_of(function.blocks, [&](const Block& block) {
    return !block.code.empty() && is_loop(block.code.back(), index);
  });
}

// Calls visit(BlockId&) on each block that an instruction may go to.
template <class InstructionType, class Visit>
void for_each_successor(InstructionType& instruction, Visit&& visit) {
  if (instruction.op == Op::Jump || instruction.op == Op::Probe) visit(instruction.index);
  for (auto& target : instruction.targets) visit(target.block);
  if (instruction.bail != kNone) visit(instruction.bail);
}

}  // namespace cedc::backend::flow
