// The routines that compiled code shares: forcing, generic application, and the ways into the C
// runtime. They use compiled code's calling convention, so each module has its own, and only those
// that it uses. Each takes its subject in the closure's place.
#pragma once

#include <deque>
#include <functional>
#include <map>

#include "backend/llvm/builder.h"
#include "runtime/layout.h"

namespace cedc::backend {

class Frame;

inline constexpr int64_t kWord = sizeof(ced_word);

inline Value immediate(Builder& b, int64_t number) { return b.word(ced_immediate(number)); }

// The two words of a ced_info.
Values info_words(Builder& b, Value code, uint64_t arity, uint64_t size);

class Routines {
 public:
  explicit Routines(Builder& builder) : b_(builder) {}

  Value fail(int status);
  void fail_unless_ok(Value status, Value runtime, Machine machine);
  Value collect();  // Makes room for as many words as its subject says.
  Value force();    // Of a thunk.
  // One step toward a form that a match can test, for a value that has failed its tests: runs a
  // thunk, sees through η, or unfolds a large number. It is stuck on any other.
  Value reform();
  // These take any value.
  Value force_data();
  Value force_number();
  Value compute();  // Of two operands and an immediate that holds a ced_arithmetic.
  Value guess();    // Of a thunk and a site: as flow::Op::Guess.
  Value poll();
  Value apply(size_t arguments);

  // The code that applies `function` to this many arguments: its own if it takes just these.
  Value code_for(Value function, size_t arguments);

  // True only of young objects, and of most of those that are written to.
  Value is_near(Value object, Machine machine);
  Value is_done(Value thunk);
  Value runtime(Machine machine);
  Value counters(Machine machine, Value site);

  // A ced_entry that calls `function` on `count` words, the first of which goes to place `first`.
  Value entry(std::string_view name, Value function, size_t first, size_t count);
  Value interpreter();  // Runs the bytecode of the closure or the thunk that it is given.
  Value suspension_info();
  Value abandoned_info();

  // Defines what has been asked for. Call it last, with no function open.
  void finish();

 private:
  using Body = std::function<void(Frame& frame, const Values& params)>;

  Value routine(const std::string& name, Body body);
  void update(Value thunk, Value value, Machine machine);
  Value run_thunk(Frame& frame, Value thunk, Value header);
  Value force_constant();
  Value review();
  Value partial_infos(size_t held);
  void apply_closure(Frame& frame, const Values& params, size_t arguments);

  Builder& b_;
  std::map<std::string, Value> declared_;
  std::deque<std::pair<Value, Body>> waiting_;
};

}  // namespace cedc::backend
