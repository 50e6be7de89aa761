// One unit of bytecode for each part of an instruction, with no cleverness.
#include "backend/flow/bytecode.h"

#include <algorithm>
#include <map>
#include <set>

#include "runtime/bytecode.h"

namespace cedc::backend::flow {
namespace {

static_assert(CED_ABSENT == kNone);

using Units = std::vector<uint32_t>;
using Kind = Constant::Kind;

class Encoder {
 public:
  explicit Encoder(Bytecode& bytecode) : out_(bytecode) {}

  void encode(const Function& function) {
    start_ = out_.units.size();
    out_.units.push_back(function.register_count);
    out_.units.push_back(function.params.size());
    // For each block, the registers that may hold something when it is entered.
    std::vector<std::set<Reg>> held(function.blocks.size());
    for (Reg reg = 0; reg <= function.params.size(); ++reg) held[0].insert(reg);
    Units offsets(function.blocks.size());
    for (const BlockId id : function.order) {
      offsets[id] = out_.units.size() - start_;
      const Block& block = function.blocks[id];
      std::set<Reg> holding = std::move(held[id]);
      holding.insert(block.params.begin(), block.params.end());
      Units dropped;
      std::ranges::set_difference(holding, block.live, std::back_inserter(dropped));
      put(block.params);
      put(dropped);
      for (const Reg reg : dropped) holding.erase(reg);
      for (const Instruction& it : block.code) {
        encode(it);
        for_each_successor(it,
                           [&](BlockId to) { held[to].insert(holding.begin(), holding.end()); });
        for (const Reg reg : it.dying) holding.erase(reg);
        if (it.result != kNone) holding.insert(it.result);
      }
    }
    for (const size_t place : std::exchange(block_mentions_, {})) {
      out_.units[place] = offsets[out_.units[place]];
    }
  }

 private:
  void put(const Units& list) {
    out_.units.push_back(list.size());
    out_.units.insert(out_.units.end(), list.begin(), list.end());
  }

  void put_block(BlockId block) {
    if (block != kNone) block_mentions_.push_back(out_.units.size());
    out_.units.push_back(block);
  }

  uint32_t constant(Kind kind, int64_t value = 0) {
    const auto [place, is_new] = places_.try_emplace({kind, value}, out_.pool.size());
    if (is_new) out_.pool.push_back(place->first);
    return 2 * place->second + 1;
  }

  uint32_t operand(Operand it) {
    if (it.is_register()) return 2 * it.value;
    return it.kind == Operand::Kind::Static ? constant(Kind::Static, it.value)
                                            : constant(Kind::Word, ced_immediate(it.value));
  }

  // The operation, its index, and the operand that goes before the instruction's own.
  struct Head {
    ced_bytecode operation;
    uint32_t index = 0;
    uint32_t first = kNone;
  };

  Head head_of(const Instruction& it) {
    const auto count = static_cast<int64_t>(it.operands.size());
    const auto header = [&] {
      return constant(Kind::Word, ced_constructor_header(it.count, it.index, count));
    };
    switch (it.op) {
      case Op::Move: return {CED_DO_MOVE};
      case Op::Capture: return {CED_DO_CAPTURE, it.index};
      case Op::Construct: return {CED_DO_ALLOCATE, CED_TAG_CONSTRUCTOR, header()};
      case Op::Successor: return {CED_DO_SUCCESSOR, it.index, header()};
      case Op::Close:
        return {CED_DO_ALLOCATE, it.rep == ir::Rep::Lazy ? CED_TAG_THUNK : CED_TAG_CLOSURE,
                constant(Kind::Info, it.index)};
      case Op::Evaluate: return {CED_DO_EVALUATE, 0, constant(Kind::Force)};
      case Op::Prim:
        return {CED_DO_COMPUTE, static_cast<uint32_t>(it.prim), constant(Kind::Compute)};
      // Bytecode makes the thunk, and guesses that.
      case Op::Permit: return {CED_DO_JUMP};
      case Op::Guess: return {CED_DO_CALL, 0, constant(Kind::Guess)};
      case Op::Poll:
      case Op::Fill: break;  // Only native code has these.
      case Op::Call: return {CED_DO_CALL, 0, constant(Kind::Function, it.index)};
      case Op::Apply: return {CED_DO_CALL, 0, constant(Kind::Apply, count - 1)};
      case Op::Return: return {CED_DO_RETURN, 0, constant(Kind::Force)};
      case Op::TailCall: return {CED_DO_TAIL_CALL, 0, constant(Kind::Function, it.index)};
      case Op::TailApply: return {CED_DO_TAIL_CALL, 0, constant(Kind::Apply, count - 1)};
      case Op::Jump: return {CED_DO_JUMP};
      case Op::Match: return {CED_DO_MATCH, 0, constant(Kind::Reform)};
      case Op::Probe: return {CED_DO_PROBE, 0, constant(Kind::Force)};
    }
    return {};
  }

  void encode(const Instruction& it) {
    const Head head = head_of(it);
    Units operands;
    if (head.first != kNone) operands.push_back(head.first);
    for (const Operand own : it.operands) operands.push_back(operand(own));
    if (it.op == Op::Guess) operands.push_back(constant(Kind::Word, it.site));
    Units blocks;
    if (it.op == Op::Permit) blocks.push_back(it.bail);
    if (it.op == Op::Jump || it.op == Op::Probe) blocks.push_back(it.index);
    for (const Target& target : it.targets) {
      blocks.push_back(target.block);
      if (it.op == Op::Probe) operands.push_back(constant(Kind::Info, target.info));
    }
    out_.units.insert(out_.units.end(), {head.operation, it.result, head.index});
    put_block(it.bail);
    put(operands);
    put(it.op < Op::Return ? it.dying : Units{});
    out_.units.push_back(blocks.size());
    for (const BlockId block : blocks) put_block(block);
  }

  Bytecode& out_;
  size_t start_ = 0;
  std::map<Constant, uint32_t> places_;
  std::vector<size_t> block_mentions_;
};

void pass_closures(Module& module, const std::vector<bool>& is_native) {
  std::vector<Operand> closures(module.functions.size());
  auto closure_of = [&](uint32_t function) {
    if (closures[function].kind == Operand::Kind::Absent) {
      closures[function] = {Operand::Kind::Static, static_cast<int64_t>(module.statics.size())};
      module.statics.push_back({Static::Kind::Closure, static_cast<uint32_t>(module.infos.size())});
      module.infos.push_back({function});
    }
    return closures[function];
  };
  for (Function& function : module.functions) {
    for (Block& block : function.blocks) {
      for (Instruction& it : block.code) {
        if ((it.op == Op::Call || it.op == Op::TailCall) && !is_native[it.index] &&
            it.operands[0].kind == Operand::Kind::Absent) {
          it.operands[0] = closure_of(it.index);
        }
      }
    }
  }
}

}  // namespace

Bytecode encode_bytecode(Module& module, const std::vector<bool>& is_native) {
  pass_closures(module, is_native);
  Bytecode bytecode;
  Encoder encoder(bytecode);
  for (size_t i = 0; i < module.functions.size(); ++i) {
    bytecode.starts.push_back(is_native[i] ? kNone : bytecode.units.size());
    if (!is_native[i]) encoder.encode(module.functions[i]);
  }
  return bytecode;
}

}  // namespace cedc::backend::flow
