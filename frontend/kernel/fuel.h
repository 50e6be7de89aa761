// The budget of one definition or evaluation. Conversion can diverge on well-typed input, so every
// loop of the checker spends steps, and its memory and its stack are watched.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "support/arena.h"
#include "support/stack.h"

namespace cedc {

struct Limits {
  uint64_t steps = 50'000'000;
  size_t memory_bytes = size_t{1} << 30;
};

// Thrown when work has to stop. It says nothing about whether two terms are equal.
struct OutOfFuel {
  enum class Cause : uint8_t { kSteps, kMemory, kStack, kCancelled };
  Cause cause;
};

class Fuel {
 public:
  // Told now and then that work is still going on.
  class Listener {
   public:
    virtual void still_working() = 0;

   protected:
    ~Listener() = default;
  };

  Fuel(const std::atomic<bool>* cancel, Listener* listener)
      : cancel_(cancel), listener_(listener) {}

  // `kept` bytes of the arena are from earlier work, and do not count.
  void refill(const Limits& limits, size_t kept = 0);

  // `held` is where the caller allocates.
  void spend(const Arena& held) {
    if (--batch_ < 0) [[unlikely]] {
      next_batch(held.bytes_used());
    }
  }
  // For a step that recurses.
  void descend(const Arena& held) {
    spend(held);
    if (stack_is_low()) [[unlikely]] {
      throw OutOfFuel{OutOfFuel::Cause::kStack};
    }
  }
  // For the evaluations in progress. Each is charged for its frame, and as much again for the time
  // that unwinding it would take.
  void enter(const Arena& held) {
    descend(held);
    extra_bytes_ += kBytesPerEvaluation;
  }
  void leave() { extra_bytes_ -= kBytesPerEvaluation; }
  // Counts memory that is held outside the arena.
  void hold(size_t bytes) { extra_bytes_ += bytes; }
  size_t held() const { return extra_bytes_; }
  // After an exception has ended evaluations that were in progress.
  void release_to(size_t held) { extra_bytes_ = held; }

  // A rival works between batches, on steps of its own: as many again as the limit.
  void set_rival(Listener* rival) { rival_ = rival; }
  // Up to `steps`, and 0 once it has had them all.
  uint64_t grant_to_rival(uint64_t steps);

  // Calls `work`, and gives up on it after about `steps`, in which case the result is false.
  // Calls do not nest.
  template <typename Work>
  bool within(uint64_t steps, const Work& work) {
    struct Restore {
      ~Restore() { deadline = UINT64_MAX; }
      uint64_t& deadline;
    } restore{deadline_};
    deadline_ = granted_ + steps;
    const size_t held = extra_bytes_;
    try {
      work();
      return true;
    } catch (const PastDeadline&) {
      extra_bytes_ = held;
      return false;
    }
  }

  uint64_t steps_spent() const { return granted_ - static_cast<uint64_t>(batch_); }
  const Limits& limits() const { return limits_; }

 private:
  struct PastDeadline {};
  static constexpr size_t kBytesPerEvaluation = 512;

  void next_batch(size_t bytes);
  void check_in();

  const std::atomic<bool>* cancel_;
  Listener* listener_;
  Listener* rival_ = nullptr;
  Limits limits_;
  size_t kept_ = 0;
  uint64_t granted_to_rival_ = 0;
  uint64_t granted_ = 0;
  uint64_t deadline_ = UINT64_MAX;
  int64_t batch_ = 0;
  size_t extra_bytes_ = 0;
};

}  // namespace cedc
