// The two ways in which checking ends early. Neither is ever taken for an acceptance.
#pragma once

#include <algorithm>
#include <string>

#include "verify/verify.h"

namespace cedc::verify {

// The text breaks a rule.
struct Refusal {
  size_t offset;
  std::string reason;
};

// A limit was passed, which says nothing about the text.
struct Exhausted {
  const char* reason;
};

class Budget {
 public:
  explicit Budget(const Limits& limits) : limits_(limits), top_(stack_position()) { refill(); }

  void refill() { steps_ = limits_.steps; }

  // Every loop and every recursion calls this.
  void step() {
    if (steps_ == 0) throw Exhausted{"out of fuel: it takes more steps than --fuel allows"};
    --steps_;
    if (stack_position() + limits_.stack_bytes < top_) throw Exhausted{"it is nested too deeply"};
  }

  void hold(size_t bytes) {
    held_ += bytes;
    if (held_ > limits_.memory_bytes) {
      throw Exhausted{"out of fuel: it takes more memory than --max-memory allows"};
    }
  }
  void release(size_t bytes) { held_ -= bytes; }

  // What `test` says, or false if it needs more than `steps`.
  template <typename Test>
  bool within(uint64_t steps, const Test& test) {
    if (attempting_) return test();
    const uint64_t reserve = steps_ - std::min(steps_, steps);
    steps_ -= reserve;
    attempting_ = true;
    bool result = false;
    try {
      result = test();
    } catch (const Exhausted&) {
      result = false;
    }
    attempting_ = false;
    steps_ += reserve;
    return result;
  }

 private:
  static uintptr_t stack_position() {
    return reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  }

  Limits limits_;
  uintptr_t top_;
  uint64_t steps_ = 0;
  size_t held_ = 0;
  bool attempting_ = false;
};

}  // namespace cedc::verify
