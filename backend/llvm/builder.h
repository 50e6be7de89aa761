// The little of LLVM that the code generator uses, in terms of 64-bit words. It keeps LLVM's
// headers out of most files.
//
// All compiled functions have one signature, so that any may jump to any other: the heap pointer,
// the top of the value stack, a closure and CED_REGISTER_ARGUMENTS arguments go in, and the result
// and the two pointers come out. No register is saved for the caller.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "backend/backend.h"
#include "backend/flow/graph.h"

namespace llvm {
class BasicBlock;
class Module;
class Value;
}  // namespace llvm

namespace cedc::backend {

using Value = llvm::Value*;  // A word, an address included, or a truth value.
using Values = std::vector<Value>;
using Label = llvm::BasicBlock*;

struct Machine {
  Value heap = nullptr;
  Value stack = nullptr;
};

struct Returned {
  Value value;
  Machine machine;
};

struct Entered {
  Machine machine;
  Values params;  // For compiled code, the closure and then the arguments.
};

enum class Binary : uint8_t {
  Add,
  Sub,
  Mul,
  Div,
  Rem,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  ShiftRightUnsigned
};
// Less is signed and Below is unsigned.
enum class Compare : uint8_t { Equal, NotEqual, Less, Below };
// For one outcome of a branch, against one for the other.
enum class Odds : uint16_t { Even = 1, Usual = 4, Likely = 2000 };

class Builder {
 public:
  Builder(llvm::Module& module, const Options& options);
  ~Builder();

  // Functions and data. Each is known by its address.
  Value declare(std::string_view name);
  Value declare_c(std::string_view name, size_t params);  // Exported, under just this name.
  // Takes two words as C passes them, and preserves no more registers than compiled code does.
  Value declare_entry(std::string_view name);
  // Takes the two pointers and gives nothing. A call of it leaves the caller's registers alone.
  Value declare_unobtrusive(std::string_view name);
  Entered define(Value function);
  // For debuggers: what the function that is being defined stands for, and then the following code.
  void describe(const flow::Function& function);
  void at(Span span);
  Value declare_data(size_t words, std::string_view exported_name = {});
  void define_data(Value data, const Values& words);
  Value data(const Values& words, std::string_view exported_name = {});
  Value text(std::string_view bytes);

  Value word(int64_t number);
  static bool is_constant(Value value);
  static bool is_positive(Value value);  // A constant above 0.
  Value binary(Binary op, Value left, Value right);
  Value binary(Binary op, Value left, int64_t right) { return binary(op, left, word(right)); }
  Value offset(Value address, int64_t bytes);
  // Signed Add or Mul: the result, and whether it overflowed.
  std::pair<Value, Value> checked(Binary op, Value left, Value right);
  Value compare(Compare op, Value left, Value right);
  Value compare(Compare op, Value left, int64_t right) { return compare(op, left, word(right)); }
  Value any_set(Value value, int64_t bits) {
    return compare(Compare::NotEqual, binary(Binary::And, value, bits), word(0));
  }
  Value select(Value condition, Value yes, Value no);
  Value native_stack();
  Value native_array(size_t words);  // In the function's own frame. Call it first of all.
  // A word that LLVM keeps in a register.
  Value variable();
  Value read(Value variable);
  void write(Value variable, Value value);
  void store_all(Value address, const Values& words);

  Value load(Value address, int64_t bytes, unsigned bits = 64);
  void store(Value address, int64_t bytes, Value value);

  Label label();
  Label here() const;
  void go_to(Label label);  // Where the following code is put.
  void jump(Label label);
  void branch(Value condition, Label yes, Label no, Odds yes_odds = Odds::Even,
              Odds no_odds = Odds::Even);
  // Goes on where the condition is `holds`, and returns the label for the other outcome.
  Label unless(Value condition, bool holds, Odds odds = Odds::Likely);
  void require(Value condition, bool holds, Label otherwise, Odds odds = Odds::Likely);
  void dispatch(Value value, std::span<const std::pair<int64_t, Label>> cases, Label otherwise,
                Odds odds = Odds::Even);
  Value phi(Value like = nullptr);  // A word, unless it is to be like a truth value.
  void add_incoming(Value phi, Value value, Label from);

  // Arguments that are null or missing are left undefined.
  Returned call(Value function, Machine machine, const Values& arguments);
  // For a call that the runtime may cut short, and then restores no register.
  Returned call_abandonably(Value function, Machine machine, const Values& arguments);
  void call_unobtrusive(Value function, Machine machine);
  void tail_call(Value function, Machine machine, const Values& arguments);
  void return_value(Value value, Machine machine);
  // Every parameter is a word and so is the result, of which a narrower type fills the low bits.
  Value call_c(std::string_view name, const Values& arguments);
  Value call_c_at(Value address, const Values& arguments);
  void return_c(Value value);
  void unreachable();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace cedc::backend
