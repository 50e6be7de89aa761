// A turn has no effect but garbage, so it can be given up anywhere and done again by the call. The
// turns are few enough to need no poll, and in a guess no mark.
#include "backend/llvm/inlined.h"

namespace cedc::backend {
namespace {

constexpr int64_t kMostTurns = 64;

class InlinedEmitter final : public FastEmitter {
 public:
  InlinedEmitter(const Context& context, uint32_t index, FunctionRef<void(const Entered&)> resume)
      : FastEmitter(context, index), resume_(resume), turns_(b_.variable()) {}

  std::optional<Frame> run(const Entered& call) {
    b_.write(turns_, b_.word(kMostTurns));
    turn_ = call;
    enter(frame_on_entry(context_, function_, call));
    emit();
    if (results_.empty()) return std::nullopt;
    return Frame::merge(results_);
  }

 private:
  void begin_turn(const Entered& entered) override {
    turn_ = entered;
    given_up_ = nullptr;
    b_.write(turns_, b_.offset(b_.read(turns_), -1));
    require(b_.compare(Compare::Less, b_.read(turns_), b_.word(0)), false);
  }

  Label exit() override {
    if (given_up_ != nullptr) return given_up_;
    Label next = b_.here();
    b_.go_to(given_up_ = b_.label());
    resume_(turn_);
    b_.go_to(next);
    return given_up_;
  }

  void bail_out(BlockId /*block*/, Frame /*frame*/) override { b_.jump(exit()); }

  void finish(Operand result) {
    require_evaluated(result);
    Frame frame(b_, routines_, frame_.machine());
    frame.set(0, get(result), std::max(known(result), Known::Evaluated));
    results_.push_back({b_.here(), std::move(frame)});
  }

  void step(const Instruction& it) override {
    if (it.op == flow::Op::Poll) return;
    if (it.op == flow::Op::Return) return finish(it.operands[0]);
    FastEmitter::step(it);
  }

  FunctionRef<void(const Entered&)> resume_;
  Value turns_;
  Entered turn_;
  Label given_up_ = nullptr;
  std::vector<Frame::Edge> results_;
};

}  // namespace

std::optional<Frame> emit_inlined_loop(const Context& context, uint32_t index, const Entered& call,
                                       FunctionRef<void(const Entered&)> resume) {
  return InlinedEmitter(context, index, resume).run(call);
}

}  // namespace cedc::backend
