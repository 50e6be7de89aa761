// The erased IR: an untyped call-by-need λ-calculus with constructors, join points and machine
// arithmetic. Erasure produces it, the optimiser rewrites it, and the backend reads it.
//
// Every variable is bound exactly once in a program, and nodes live as long as their Program.
//
// The backend receives the *lowered* form, in which
//   - there is no Mu, so all recursion goes through globals;
//   - the function and arguments of an App, the fields of a Con, the operands of a Prim, the
//     arguments of a Jump and the scrutinee of a Case or a Probe are atoms (see is_atom);
//   - a Con has at least one field, and the variables of a Case or a Probe arm are Lazy;
//   - a Lam that is not the whole body of a global has Lazy parameters.
// Evaluating an expression always gives weak head normal form, also when it is a bare variable.
#pragma once

#include <cassert>
#include <cstdint>
#include <deque>
#include <memory>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/syntax/source.h"

namespace cedc::ir {

// What a variable is guaranteed to hold. Binding one that is not Lazy (by a Let, a Jump, or
// entering a global with all its arguments) evaluates the bound value.
enum class Rep : uint8_t {
  Lazy,       // Anything, a thunk included.
  Value,      // Weak head normal form: not a thunk.
  Immediate,  // Also an immediate. Only an analysis of the erased program may promise this.
};

// Immediates are signed 63-bit integers. A constructor is its shape (count, position, arity):
//
//   (2, 1, 0)                             the immediate -1
//   any other (n, i, 0)                   the immediate i
//   (2, 1, 1) of an immediate k >= 0      the immediate k + 1, or boxed if that does not fit
//   (2, 0, 1) of an immediate k <= -1     the immediate k - 1, or boxed if that does not fit
//   anything else                         boxed, with its position
//
// So numerals count up from 0 when zero is declared first and down from -1 when it is declared
// second, and the two constructors of any two-constructor datatype stay distinguishable. A numeral
// may also be boxed, or be a large number of the runtime's. No program can tell these forms apart.
inline constexpr int64_t kMaxImmediate = (int64_t{1} << 62) - 1;

constexpr int64_t nullary_immediate(size_t count, size_t position) {
  return count == 2 && position == 1 ? -1 : static_cast<int64_t>(position);
}

// Whether a field is declared to be of its own datatype. It may suggest when to evaluate and what
// to specialise, and never decides a layout or a result.
enum class FieldKind : uint8_t { Other, Recursive };

struct Datatype;

struct Constructor {
  std::string name;
  const Datatype* datatype = nullptr;
  uint32_t position = 0;
  std::vector<FieldKind> fields;  // The unerased ones.
};

struct Datatype {
  std::string name;
  std::vector<Constructor> constructors;
};

struct Var {
  std::string_view name;
  uint32_t id = 0;  // Unique in the program.
  Rep rep = Rep::Lazy;
  mutable Var* copy = nullptr;  // Set only while clone is inside the variable's scope.
};

enum class Kind : uint8_t {
  Local,
  Ref,
  Imm,
  Lam,
  App,
  Let,
  Con,
  Case,
  Mu,
  Prim,
  Probe,
  Join,
  Jump
};

struct Expr {
  Kind kind;
  Span span;  // Where the code came from; empty for code that a pass made up.
};

// A top-level definition. With a Lam as its body it is a function of that Lam's arity. Otherwise
// it is a constant, evaluated at most once in each runtime, when first needed.
struct Global {
  std::string name;  // The Cedille name, for people. It is not unique and may hold any character.
  uint32_t id = 0;   // Unique in the program, and below Program::global_count().
  Span span;
  Expr* body = nullptr;
  Rep result = Rep::Value;  // Immediate promises that a saturated call returns an immediate.
};

struct Local : Expr {
  static constexpr Kind kKind = Kind::Local;
  Var* var;
};

struct Ref : Expr {
  static constexpr Kind kKind = Kind::Ref;
  Global* global;
};

struct Imm : Expr {
  static constexpr Kind kKind = Kind::Imm;
  int64_t value;
  const Constructor* constructor;  // The nullary constructor it was written as, or null.
};

struct Lam : Expr {
  static constexpr Kind kKind = Kind::Lam;
  std::span<Var*> params;  // Never empty.
  Expr* body;
};

struct Targets;

// With a global function and too few arguments this builds a closure that Probe recognises, and
// evaluates no argument.
struct App : Expr {
  static constexpr Kind kKind = Kind::App;
  Expr* function;
  std::span<Expr*> args;  // Never empty.
  // The encoded constructors that `function` is likely to be, for the pass that specialises them.
  const Targets* targets = nullptr;
};

// A Lazy variable is bound to a thunk, unless `value` is an atom, a Lam, a Con or a partial
// application, which are built at once. The binding is not recursive.
struct Let : Expr {
  static constexpr Kind kKind = Kind::Let;
  Var* var;
  Expr* value;
  Expr* body;
  // Null, or for a Lazy variable an expression with the same meaning as `value` to try before
  // making the thunk. The try is abandoned, and the thunk made, at the first point where it would
  // run a thunk, be stuck or need more than machine arithmetic. It calls only if the value is
  // likely.
  Expr* attempt = nullptr;
  // The value is likely to be needed, so its thunk is run at once as a guess: for a bounded time,
  // and with no effect if it fails. runtime/guess.h has the protocol.
  bool is_likely = false;
};

// Builds a constructor from its fields as they are. Erasure leaves `typed` set where the checker
// saw the occurrence, which lets a later pass evaluate a number whole.
struct Con : Expr {
  static constexpr Kind kKind = Kind::Con;
  const Constructor* constructor;
  std::span<Expr*> fields;
  bool typed = false;
};

struct Arm {
  std::span<Var*> fields;
  Expr* body;
};

// Evaluates the scrutinee and takes arm i for the shape (arms.size(), i, arms[i].fields.size()).
// Any other value is an η-expansion of a constructor, or else the program is stuck.
struct Case : Expr {
  static constexpr Kind kKind = Kind::Case;
  Expr* scrutinee;
  const Datatype* datatype;  // Null for a test that a pass made up.
  std::span<Arm> arms;
  bool typed = false;  // If it matches a number, that may be evaluated whole.
};

// μ self. t { arms }, where `match` is the Case on t and `self` is in scope in its arms.
struct Mu : Expr {
  static constexpr Kind kKind = Kind::Mu;
  Var* self;
  Case* match;
};

// Operations on numerals of any size that count up.
//
// An operand can also be *open*: some successors on top of what is no numeral, as `just false` is.
// The result is then the one that holds whichever numeral is put in that place, if that result is a
// numeral or some successors on top of the same thing. So an operation answers wherever a recursion
// that computes it does, whatever the types are. Failing that, data that is no numeral is larger
// than every number. Elsewhere the result is unspecified.
enum class Op : uint8_t {
  Add,
  Sub,  // Truncated: 0 when the second operand is larger.
  Mul,
  Div,  // 0 when the divisor is 0.
  Rem,  // The dividend when the divisor is 0.
  Min,
  Max,
  Less,   // The shape (2, 0, 0) when it holds and (2, 1, 0) when not: 0 and -1.
  Equal,  // Likewise.
  Pow,
  ShiftLeft,
  ShiftRight,
  LowBits,  // The remainder by 2 to the power of the second operand.
  And,
  Or,
  Xor,
  // These have one operand.
  Flip,        // Of a numeral that counts either way: -1 - k, the same number the other way.
  CountsUp,    // Of anything: whether it is a numeral that counts up, answered as by Less.
  CountsDown,  // Likewise.
};
inline constexpr size_t kOpCount = static_cast<size_t>(Op::CountsDown) + 1;

// Evaluates each operand, then applies the operation.
struct Prim : Expr {
  static constexpr Kind kKind = Kind::Prim;
  Op op;
  std::span<Expr*> operands;
};

struct ProbeArm {
  Global* function;
  std::span<Var*> fields;  // Fewer than the function's arity, and possibly none.
  Expr* body;
};

// Evaluates the scrutinee. If it is the closure built by a Ref to an arm's function, or by an App
// of that Ref to as many arguments as the arm has fields, takes that arm. Otherwise, which is
// always correct though slower, takes the fallback.
struct Probe : Expr {
  static constexpr Kind kKind = Kind::Probe;
  Expr* scrutinee;
  std::span<ProbeArm> arms;
  Expr* fallback;
};

// A block that `body` reaches by Jump, only from its own tail positions. It is not recursive.
struct Join : Expr {
  static constexpr Kind kKind = Kind::Join;
  Var* label;
  std::span<Var*> params;
  Expr* handler;
  Expr* body;
};

struct Jump : Expr {
  static constexpr Kind kKind = Kind::Jump;
  Var* label;
  std::span<Expr*> args;
};

template <class T>
T* as(Expr* e) {
  return e->kind == T::kKind ? static_cast<T*>(e) : nullptr;
}
template <class T>
const T* as(const Expr* e) {
  return e->kind == T::kKind ? static_cast<const T*>(e) : nullptr;
}
template <class T>
T& cast(Expr* e) {
  assert(e->kind == T::kKind);
  return *static_cast<T*>(e);
}
template <class T>
const T& cast(const Expr* e) {
  assert(e->kind == T::kKind);
  return *static_cast<const T*>(e);
}

inline bool is_atom(const Expr* e) { return e->kind <= Kind::Imm; }

// The number of parameters of a function, and 0 for a constant.
inline size_t arity(const Global& global) {
  const Lam* lam = global.body != nullptr ? as<Lam>(global.body) : nullptr;
  return lam != nullptr ? lam->params.size() : 0;
}

// How the outside world calls a root. What one call gives is likely to come back wherever another
// takes an argument of the same *channel*. This is only a hint.
struct RootCall {
  size_t root;
  std::vector<uint32_t> arguments;
  uint32_t result;
};

// A whole program and the storage of its nodes.
class Program {
 public:
  // The definitions. After lowering: exactly those that the roots reach, in no promised order.
  std::vector<Global*> globals;
  // What the outside world may ask for. Passes keep each slot's meaning but may point it at another
  // global, so two slots can come to share one.
  std::vector<Global*> roots;
  std::vector<RootCall> root_calls;
  bool is_all_checked = false;  // No definition, constructor or match in it was only scoped.
  bool hides_wrappers = false;  // The outside world neither builds nor reads the shape (1, 0, 1).
  bool lambdas_lifted = false;  // Every λ is the whole body of a global, and passes keep it so.

  Global* add_global(std::string name, Span span, Expr* body = nullptr) {
    auto id = static_cast<uint32_t>(all_globals_.size());
    globals.push_back(&all_globals_.emplace_back(Global{std::move(name), id, span, body}));
    return globals.back();
  }
  size_t global_count() const { return all_globals_.size(); }

  // A datatype from the name and the fields of each constructor.
  const Datatype* add_datatype(std::string name, std::vector<Constructor> constructors) {
    Datatype& datatype =
        datatypes_.emplace_back(Datatype{std::move(name), std::move(constructors)});
    uint32_t position = 0;
    for (Constructor& constructor : datatype.constructors) {
      constructor.datatype = &datatype;
      constructor.position = position++;
    }
    return &datatype;
  }

  // `name` must outlive the program: a literal, an interned name, or the result of keep.
  Var* var(std::string_view name, Rep rep = Rep::Lazy) {
    return new (memory_->allocate(sizeof(Var), alignof(Var))) Var{name, var_count_++, rep};
  }
  std::string_view keep(std::string_view text) { return names_.emplace_back(text); }

  // make<App>(span, function, args) and so on, with the members in the order of their declaration.
  template <class T, class... Members>
  T* make(Span span, Members... members) {
    return new (memory_->allocate(sizeof(T), alignof(T))) T{{T::kKind, span}, members...};
  }
  Expr* local(Var* var) { return make<Local>({}, var); }
  Expr* ref(Global* global) { return make<Ref>({}, global); }
  Expr* imm(int64_t value, const Constructor* constructor = nullptr) {
    return make<Imm>({}, value, constructor);
  }

  template <class T>
  std::span<T> array(size_t size) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T is often a pointer, on purpose.
    T* items = static_cast<T*>(memory_->allocate(size * sizeof(T), alignof(T)));
    std::uninitialized_value_construct_n(items, size);
    return {items, size};
  }
  template <class T>
  std::span<T> copy(std::span<const T> items) {
    std::span<T> result = array<T>(items.size());
    std::uninitialized_copy(items.begin(), items.end(), result.begin());
    return result;
  }
  std::span<Expr*> exprs(std::initializer_list<Expr*> items) { return copy<Expr*>(items); }
  std::span<Var*> vars(std::initializer_list<Var*> items) { return copy<Var*>(items); }

 private:
  std::unique_ptr<std::pmr::monotonic_buffer_resource> memory_ =
      std::make_unique<std::pmr::monotonic_buffer_resource>();
  std::deque<Global> all_globals_;
  std::deque<Datatype> datatypes_;
  std::deque<std::string> names_;

  uint32_t var_count_ = 0;
};

}  // namespace cedc::ir
