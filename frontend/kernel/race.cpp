// The machine takes its turns between conversion's batches of fuel.
#include "frontend/kernel/race.h"

#include <memory>

#include "frontend/kernel/machine/machine.h"

namespace cedc::core {
namespace {

constexpr uint64_t kHeadStart = 100'000;
constexpr uint64_t kStepsInTurn = 1 << 16;
// Once conversion has taken this much, it waits until the machine has given up.
constexpr size_t kBytesBeforeWaiting = size_t{16} << 20;

struct Verdict {
  bool equal;
};

class Challenger final : public Fuel::Listener {
 public:
  Challenger(Evaluator& evaluator, Value* left, Value* right)
      : evaluator_(evaluator),
        left_(left),
        right_(right),
        start_(evaluator.fuel().steps_spent() + kHeadStart),
        bytes_(evaluator.arena().bytes_used() + evaluator.fuel().held()) {
    evaluator_.fuel().set_rival(this);
  }
  ~Challenger() { evaluator_.fuel().set_rival(nullptr); }
  Challenger(const Challenger&) = delete;
  Challenger& operator=(const Challenger&) = delete;

  void still_working() override {
    if (gave_up_ || evaluator_.fuel().steps_spent() < start_) return;
    const size_t allowance =
        std::min(kBytesBeforeWaiting, evaluator_.fuel().limits().memory_bytes / 8);
    run(evaluator_.arena().bytes_used() + evaluator_.fuel().held() > bytes_ + allowance);
  }

  bool wants_steps() const { return wants_steps_; }

 private:
  // Throws Verdict if it comes to one.
  void run(bool to_the_end) {
    try {
      if (machine_ == nullptr) {
        machine_ = std::make_unique<machine::Machine>(evaluator_, left_, right_);
      }
      while (const uint64_t steps = evaluator_.fuel().grant_to_rival(kStepsInTurn)) {
        if (const auto equal = machine_->advance(static_cast<int64_t>(steps)))
          throw Verdict{*equal};
        if (!to_the_end) return;
      }
      wants_steps_ = true;
    } catch (const machine::GiveUp&) {
      wants_steps_ = false;  // Conversion goes on alone.
    }
    gave_up_ = true;
    machine_.reset();
  }

  Evaluator& evaluator_;
  Value* left_;
  Value* right_;
  uint64_t start_;
  size_t bytes_;
  std::unique_ptr<machine::Machine> machine_;
  bool gave_up_ = false;
  bool wants_steps_ = false;
};

}  // namespace

bool race(Evaluator& evaluator, Value* left, Value* right, FunctionRef<bool()> by_names) {
  Challenger challenger(evaluator, left, right);
  const size_t held = evaluator.fuel().held();
  try {
    return by_names();
  } catch (const Verdict& verdict) {
    evaluator.fuel().release_to(held);
    return verdict.equal;
  } catch (const OutOfFuel& stop) {
    // More steps might let the machine finish, where more memory would hardly help.
    const bool short_of_steps = stop.cause == OutOfFuel::Cause::kMemory && challenger.wants_steps();
    throw short_of_steps ? OutOfFuel{OutOfFuel::Cause::kSteps} : stop;
  }
}

}  // namespace cedc::core
