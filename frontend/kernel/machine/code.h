// What the machine runs, and what it runs on. A closure holds only the variables that its code
// mentions, and a thunk forgets them when it is entered, so that what is reachable is what is live.
#pragma once

#include <span>
#include <vector>

#include "frontend/kernel/core.h"

namespace cedc::core::machine {

struct Code;

// Each kind is followed by the fields that it has.
enum class Kind : uint8_t {
  kThunk,        // What it captures. None while it is being evaluated.
  kIndirection,  // None: `target` stands for it.
  kFunction,     // What it captures.
  kCases,        // What it captures. A match, as a function of its scrutinee.
  kConstructor,  // None.
  kAtom,         // None. A variable or an opaque name, equal only to itself.
  kStuck,        // A scrutinee, and the kCases that it does not fit.
  kApplied,      // A head that is not kApplied, and its arguments: too few, if it is a function.
};

struct Object {
  Kind kind;
  bool permanent = false;  // It has no fields, and the collector leaves it where it is.
  uint32_t size = 0;       // The number of fields, which follow it in memory.
  union {
    const Code* code = nullptr;
    const Shape* shape;
    Object* target;
  };

  Object** fields() { return reinterpret_cast<Object**>(this + 1); }
  static constexpr size_t bytes(size_t fields) { return sizeof(Object) + fields * sizeof(void*); }
};

struct Operand {
  enum Place : uint8_t { kLocal, kCaptured, kConstant };
  Place place;
  uint32_t index;
};

// Straight-line code. Its locals are its parameters, and then the closures that it makes.
struct Body {
  struct Closure {
    const Code* code;
    std::vector<Operand> captures;
  };
  struct Push {
    Operand operand;
    bool is_cases;  // Otherwise it is an argument.
  };

  uint32_t parameters = 0;  // Of a case: the recursion variable, if any, and then the fields.
  std::vector<Closure> closures;
  std::vector<Push> pushes;
  Operand head{};
  size_t bytes = 0;  // Of the closures.
};

struct Code {
  Kind kind;
  bool recursive = false;
  std::vector<Body> bodies;  // One, or one for each case.
};

// Thrown where only the evaluator can tell what a term means, and when a limit is passed.
struct GiveUp {};

}  // namespace cedc::core::machine
