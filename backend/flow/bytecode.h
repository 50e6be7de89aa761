// LLVM takes a fraction of a millisecond for each instruction of a graph, which a generated program
// of a hundred thousand definitions cannot afford. Beyond a budget, the functions that are least
// likely to matter become bytecode (runtime/bytecode.h), which takes next to no time to make.
#pragma once

#include "backend/flow/graph.h"

namespace cedc::backend::flow {

// A word of the pool, by what it is the address of.
struct Constant {
  enum class Kind : uint8_t {
    Word,
    Static,
    Info,
    Function,
    Apply,  // To `value` arguments.
    Force,
    Reform,
    Compute,
    Guess,
  };
  Kind kind = Kind::Word;
  int64_t value = 0;
  auto operator<=>(const Constant&) const = default;
};

struct Bytecode {
  std::vector<uint32_t> units;
  std::vector<Constant> pool;
  std::vector<uint32_t> starts;  // For each function: where in `units` it is, or kNone if native.

  bool has(uint32_t function) const { return starts[function] != kNone; }
};

// Encodes the other functions, whose liveness must have been found. The interpreter learns from the
// closure which of them to run, so each call of one that passed no closure is given one.
Bytecode encode_bytecode(Module& module, const std::vector<bool>& is_native);

}  // namespace cedc::backend::flow
