// Hands out steps in batches, so that the checks between batches cost nothing per step.
#include "frontend/kernel/fuel.h"

#include <algorithm>

namespace cedc {
namespace {

constexpr uint64_t kBatch = 8192;

}  // namespace

void Fuel::refill(const Limits& limits, size_t kept) {
  limits_ = limits;
  kept_ = kept;
  granted_to_rival_ = 0;
  granted_ = std::min(kBatch, limits.steps);
  batch_ = static_cast<int64_t>(granted_);
  extra_bytes_ = 0;
}

void Fuel::check_in() {
  if (cancel_ != nullptr && cancel_->load(std::memory_order_relaxed)) {
    throw OutOfFuel{OutOfFuel::Cause::kCancelled};
  }
  if (listener_ != nullptr) listener_->still_working();
}

uint64_t Fuel::grant_to_rival(uint64_t steps) {
  check_in();
  steps = std::min(steps, limits_.steps - granted_to_rival_);
  granted_to_rival_ += steps;
  return steps;
}

void Fuel::next_batch(size_t bytes) {
  check_in();
  if (granted_ >= limits_.steps) throw OutOfFuel{OutOfFuel::Cause::kSteps};
  if (bytes - std::min(bytes, kept_) + extra_bytes_ > limits_.memory_bytes)
    throw OutOfFuel{OutOfFuel::Cause::kMemory};
  if (granted_ >= deadline_) throw PastDeadline{};
  const uint64_t more = std::min(kBatch, limits_.steps - granted_);
  granted_ += more;
  batch_ += static_cast<int64_t>(more);
  if (rival_ != nullptr) rival_->still_working();
}

}  // namespace cedc
