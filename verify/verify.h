// The second checker. It reads the text of docs/expansion.md and applies the rules of
// docs/typing.md. It infers nothing, has no modules, and shares no code with the rest of cedc.
// Where the first checker evaluates with environments, this one substitutes in shared trees.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace cedc::verify {

struct Limits {
  uint64_t steps = 200'000'000;  // For each command.
  size_t memory_bytes = size_t{2} << 30;
  size_t stack_bytes = size_t{1} << 20;  // What the caller can spare.
};

struct Verdict {
  enum Outcome : uint8_t { kAccepted, kRefused, kOutOfFuel };

  Outcome outcome = kAccepted;
  // The first fault.
  size_t line = 0;
  size_t column = 0;
  std::string command;  // The name that it defines, if that was read.
  std::string reason;
};

Verdict check(std::string_view text, const Limits& limits);

}  // namespace cedc::verify
