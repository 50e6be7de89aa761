// Adds what concerns calls and the runtime. A tight loop sees no collection, so it counts in
// registers, and fills fields with no note for the collector.
#include "backend/llvm/fast_version.h"

#include <algorithm>

#include "backend/flow/tight_loops.h"
#include "backend/llvm/inlined.h"

namespace cedc::backend {
namespace {

using flow::Op;

constexpr size_t kMostHeldCounters = 2;

class FastVersion final : public FastEmitter {
 public:
  FastVersion(const Context& context, uint32_t index, Emitter& general)
      : FastEmitter(context, index),
        general_(general),
        is_tight_(flow::tight_blocks(function_, index)) {}

 private:
  Label exit() override {
    if (exit_ != nullptr) return exit_;
    frame_.open_aside();
    Label next = b_.here();
    b_.go_to(exit_ = b_.label());
    if (is_tight_[block_]) release_counters();
    general_.arrive(block_, place_, {exit_, frame_});
    b_.go_to(next);
    return exit_;
  }

  void bail_out(BlockId block, Frame frame) override {
    general_.arrive(block, 0, {b_.here(), std::move(frame)});
  }

  void leave_for(BlockId block, Frame frame) override {
    if (is_tight_[block_] && !is_tight_[block]) release_counters();
    FastEmitter::leave_for(block, std::move(frame));
  }

  void before_loop() override {
    std::vector<uint32_t> sites;
    std::optional<Operand> open_object;
    for (const BlockId id : function_.order) {
      if (!is_tight_[id]) continue;
      for (const Instruction& it : function_.blocks[id].code) {
        if (it.op == Op::Fill) open_object = it.operands[0];
        if (it.op == Op::Poll || it.op == Op::Permit) sites.push_back(it.site);
      }
    }
    // Each later turn fills the object that the turn before it made.
    if (open_object) require_young(*open_object);
    for (const uint32_t site : sites) {
      if (held_.size() == kMostHeldCounters || held_.contains(site)) continue;
      held_[site] = b_.variable();
      b_.write(held_[site], b_.load(permits(site), 0));
    }
  }

  Value permits(uint32_t site) {
    return b_.offset(routines_.counters(frame_.machine(), b_.word(site)),
                     offsetof(ced_counters, permits));
  }

  void release_counters() {
    for (const auto& [site, variable] : held_) b_.store(permits(site), 0, b_.read(variable));
  }

  // The general version counts again, and finds it spent too.
  void count_down(uint32_t site) {
    const bool is_held = is_tight_[block_] && held_.contains(site);
    Value left = b_.offset(is_held ? b_.read(held_[site]) : b_.load(permits(site), 0), -1);
    is_held ? b_.write(held_[site], left) : b_.store(permits(site), 0, left);
    require(b_.compare(Compare::Less, left, b_.word(0)), false);
  }

  void require_young(Operand object) { require(routines_.is_near(get(object), frame_.machine())); }

  // Half the calls in a walk of a tree find a leaf. If the callee starts by matching a parameter,
  // and returns at once for a constructor with no fields, the caller tests for that.
  Frame::Shortcut shortcut(const Instruction& call, const Values& arguments) {
    if (call.result == flow::kNone) return {};
    const flow::Function& callee = context_.module.functions[call.index];
    const auto given = [&](Operand operand) {
      if (!operand.is_register()) return operand;
      return std::cmp_less(operand.value, call.operands.size()) ? call.operands[operand.value]
                                                                : Operand{};
    };
    const Instruction& match = callee.blocks[0].code[0];
    if (match.op != Op::Match || match.counts || !given(match.operands[0]).is_register()) return {};
    for (size_t position = 0; position < match.targets.size(); ++position) {
      const flow::Block& arm = callee.blocks[match.targets[position].block];
      if (!arm.params.empty() || arm.code[0].op != Op::Return) continue;
      const Operand result = given(arm.code[0].operands[0]);
      if (result.kind == Operand::Kind::Absent || known(result) < known_of(call.rep)) continue;
      Value leaf = immediate(b_, ir::nullary_immediate(match.targets.size(), position));
      return {b_.compare(Compare::Equal, arguments[match.operands[0].value], leaf), get(result)};
    }
    return {};
  }

  void call_inlined(const Instruction& it) {
    frame_.open_aside();
    const std::vector<ir::Rep>& reps = context_.module.functions[it.index].params;
    const auto resume = [&](const Entered& turn) {
      Frame frame = frame_;
      frame.move_to(turn.machine);
      for (size_t i = 1; i < it.operands.size(); ++i) {
        frame.set(it.operands[i].value, turn.params[i], known_of(reps[i - 1]));
      }
      general_.arrive(block_, place_, {b_.here(), std::move(frame)});
    };
    std::optional<Frame> done =
        emit_inlined_loop(context_, it.index, {frame_.machine(), get(it.operands)}, resume);
    if (!done) return end_path();
    frame_.move_to(done->machine());
    define(it, done->get(0), std::max(done->known(0), known_of(it.rep)));
  }

  void step(const Instruction& it) override {
    exit_ = nullptr;
    switch (it.op) {
      case Op::Permit:
      case Op::Poll: count_down(it.site); return drop_dying(it);
      case Op::Fill:
        if (!is_tight_[block_]) require_young(it.operands[0]);
        b_.store(filled_field(it), 0, get(it.operands[2]));
        return drop_dying(it);
      case Op::Call: {
        if (it.is_inlined) return call_inlined(it);
        const Values arguments = get(it.operands);
        return call(it, arguments, shortcut(it, arguments));
      }
      default: return FastEmitter::step(it);
    }
  }

  Emitter& general_;
  std::vector<bool> is_tight_;
  std::map<uint32_t, Value> held_;  // For some sites, the variable that has their permits.
  Label exit_ = nullptr;
};

}  // namespace

void emit_fast_version(const Context& context, uint32_t index, Frame frame, Emitter& general) {
  FastVersion fast(context, index, general);
  fast.enter(std::move(frame));
  fast.emit();
}

}  // namespace cedc::backend
