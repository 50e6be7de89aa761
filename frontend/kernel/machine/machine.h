// Compares two terms by running them, in memory that follows what is live. It knows no names, so it
// unfolds everything. Its stack is its own, so it can stop and go on between any two steps.
#pragma once

#include <optional>

#include "frontend/kernel/machine/heap.h"
#include "frontend/kernel/machine/translator.h"

namespace cedc::core::machine {

class Machine {
 public:
  // Both functions throw GiveUp.
  Machine(Evaluator& evaluator, Value* left, Value* right);
  // Whether the terms are convertible, or nothing if `steps` more do not tell.
  std::optional<bool> advance(int64_t steps);

 private:
  // What waits for the value that is being computed.
  struct Frame {
    enum Role : uint8_t { kArgument, kCases, kUpdate };
    Object* object;
    Role role;
  };

  bool evaluate();
  void force(Object* thunk);
  void apply(Object* function);
  void select(Object* scrutinee);
  void run(const Body& body, Object* closure);
  bool reserve(size_t bytes) { return heap_.has_room(bytes) || (collect(bytes), false); }
  void collect(size_t bytes);

  bool compare(Object* left, Object* right);
  bool compare_matches(Object* left, Object* right);
  void compare_later(Object* left, Object* right) { goals_.insert(goals_.end(), {left, right}); }
  Object* make(Kind kind, Object* first, Object* second, const Code* code = nullptr);

  Translator translator_;
  Heap heap_;
  std::vector<Object*> goals_;  // In pairs, which must all be equal. The last comes first.
  std::vector<Frame> stack_;
  std::vector<Object*> locals_;
  Object* current_ = nullptr;  // Null between evaluations.
  int64_t steps_ = 0;
};

}  // namespace cedc::core::machine
