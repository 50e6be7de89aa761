// Hands out steps in batches, so that the checks between batches cost nothing per step.
#include "frontend/kernel/fuel.h"

#include <algorithm>

namespace cedc {
namespace {

constexpr uint64_t kBatch = 8192;

}  // namespace

void Fuel::refill(const Limits& limits) {
  limits_ = limits;
  granted_ = std::min(kBatch, limits.steps);
  batch_ = static_cast<int64_t>(granted_);
  extra_bytes_ = 0;
}

void Fuel::next_batch(size_t bytes) {
  if (cancel_ != nullptr && cancel_->load(std::memory_order_relaxed)) {
    throw OutOfFuel{OutOfFuel::Cause::kCancelled};
  }
  if (granted_ >= limits_.steps) throw OutOfFuel{OutOfFuel::Cause::kSteps};
  if (bytes + extra_bytes_ > limits_.memory_bytes) throw OutOfFuel{OutOfFuel::Cause::kMemory};
  if (granted_ >= deadline_) throw PastDeadline{};
  const uint64_t more = std::min(kBatch, limits_.steps - granted_);
  granted_ += more;
  batch_ += static_cast<int64_t>(more);
  if (listener_ != nullptr) listener_->still_working();
}

}  // namespace cedc
