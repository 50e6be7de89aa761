// Where each variable is at one point of a function: in a register, in a slot of the value stack,
// or in both. The collector sees only the slots, so whatever may point into the heap is put in one
// before a call, and is read back when it is next used.
//
// Calls that seldom happen (to the collector, to run a thunk) are made *aside*: on a path of their
// own that saves and restores everything, so that the usual path pays one test and keeps its
// registers.
#pragma once

#include <map>
#include <set>

#include "backend/flow/graph.h"
#include "backend/llvm/builder.h"
#include "support/function_ref.h"

namespace cedc::backend {

class Routines;

// How much is known of a value. Data is an immediate or a constructor.
enum class Known : uint8_t { Lazy, Evaluated, Data, Immediate };

class Frame {
 public:
  using Reg = flow::Reg;
  struct Edge;
  // The result that a call is known to have when a condition holds.
  struct Shortcut {
    Value condition;
    Value result;
  };
  // How to evaluate: a value with one of `bits` set needs no call of the routine.
  struct Forcing {
    int bits;
    Value routine;
    bool looks_first = false;  // For the value of a thunk that has been run, which takes code.
  };

  Frame(Builder& builder, Routines& routines, Machine machine)
      : builder_(&builder), routines_(&routines), machine_(machine) {}

  Machine machine() const { return machine_; }
  // For code that has allocated under another Frame.
  void move_to(Machine machine) {
    machine_ = machine;
    room_ = 0;
  }
  Value get(Reg reg);
  Known known(Reg reg) const { return bindings_.at(reg).known; }
  void learn(Reg reg, Known known);
  void set(Reg reg, Value value, Known known);
  void drop(Reg reg);
  void keep_only(const std::vector<Reg>& sorted);

  // Arguments beyond the registers go just above the value stack, where the callee reads them.
  // With a `site`, the call is a guess, and may give CED_ABANDONED.
  Value call(Value function, const Values& arguments, Shortcut shortcut = {nullptr, nullptr},
             Value site = nullptr);
  void tail_call(Value function, const Values& arguments);
  // Counts down one of the ced_counters of a site. Goes on unless it was spent, and returns the
  // label for that.
  Label count_down(Value site, size_t member);
  void poll();
  void check_stack(size_t extra_bytes = 0);
  void assume_stack() { stack_checked_ = true; }
  // Ends the run with a ced_status, from `label`.
  void fail_at(Label label, int status);

  // Makes room for an object. It may collect, so the fields are to be fetched afterwards.
  void reserve(size_t words);
  // Likewise, but with no room it goes to the label that `full` gives.
  void reserve_or(size_t words, FunctionRef<Label()> full);
  Value allocate(Value header, const Values& fields, int tag);

  // Writes a field of an object that exists, for which there must be room for a ced_filled.
  void fill(Value field, Value value);

  // Unless the register's value has one of the bits set, replaces it by the routine's result on it.
  void refine(Reg reg, const Forcing& forcing);
  // For an operation with a fast path. Call the first before any branch to `aside`, and the second
  // at the end of the fast path, which gave `result`. The routine must leave room to allocate in.
  void open_aside(Reg subject = flow::kNone) { prepare_aside(subject); }
  Value close_aside(Label aside, Value result, Value routine, const Values& arguments,
                    FunctionRef<Value(Value)> convert);
  // Replaces the subject of `open_aside` by the routine's result on it, on a path of its own.
  void replace(Reg reg, const Forcing& forcing);

  // Joins the paths, which have the same variables and do not yet end in a branch.
  static Frame merge(std::vector<Edge>& edges);

 private:
  struct Binding {
    Value value = nullptr;
    uint32_t slot = flow::kNone;
    Known known = Known::Lazy;
  };

  Value claim_room(size_t words);
  void spill(Reg reg);
  void unload(Reg reg);
  void free_slot(Binding& binding);
  void clear_holes() const;
  void settle_holes();
  Machine seal(size_t slots, Value site = nullptr) const;
  Values pass_surplus(Value stack, const Values& arguments) const;
  Value either(Value first, Label from_first, Value second, Label from_second) const;
  void prepare_aside(Reg subject);
  Values snapshot() const;
  void restore(const Values& values);
  Values call_aside(Value function, const Values& arguments, Reg subject, Value* result = nullptr);
  Label rejoin(Label aside, FunctionRef<Values()> call);
  Values force_aside(Reg reg, const Forcing& forcing);

  Builder* builder_;
  Routines* routines_;
  Machine machine_;
  std::map<Reg, Binding> bindings_;
  std::set<Reg> loaded_;  // Those in registers, constants apart.
  uint32_t slot_count_ = 0;
  // The unused slots below slot_count_, and whether the collector may see what each holds.
  std::map<uint32_t, bool> holes_;
  size_t room_ = 0;  // Words that can be allocated with no further test.
  bool stack_checked_ = false;
};

struct Frame::Edge {
  Label label;
  Frame frame;
};

}  // namespace cedc::backend
