// Values: terms, types and kinds paired with their environments.
//
// Evaluation is glued: the name of a definition stays at the head of a value, beside a memo of what
// it unfolds to. A suspension keeps its code after it is forced. So a value can always be read back
// as it was written, which ρ and the error messages depend on.
#pragma once

#include "frontend/kernel/core.h"

namespace cedc::core {

// Each form is followed by the struct that carries it.
enum class Form : uint8_t {
  kSuspended,    // Suspension
  kVariable,     // Variable
  kGlobal,       // Head
  kConstructor,  // Head
  kApplied,      // Applied   The function is not a λ, until something unfolds.
  kStuck,        // Stuck     The scrutinee is not a constructor, until something unfolds.
  kCases,        // Cases     What the recursion variable of a μ stands for.
  kLambda,       // Closure
  kTypeLambda,   // Closure
  kPi,           // Closure
  kIota,         // Closure
  kEquation,     // Sides
  kStar,         // Value
  kHole,         // Value
};

struct Value {
  Form form;
  bool on_type = false;  // The variable, the bound variable or the argument is a type.
  bool erased = false;   // The variable is erased, or the Π is a ∀.
  bool rigid = false;    // Nothing can ever unfold at its head.
  uint32_t stamp = 0;    // The state of opacity in which its memos were made.

  template <typename Node>
  Node* as() {
    assert(Node::carries(form));
    return static_cast<Node*>(this);
  }
  // Null if it has another form.
  template <typename Node>
  Node* when() {
    return Node::carries(form) ? static_cast<Node*>(this) : nullptr;
  }
};

template <Form... kForms>
struct Formed : Value {
  static constexpr bool carries(Form form) { return ((form == kForms) || ...); }
};

// A list that shares its tail. `jump` skips as in a skew-binary number, so that looking up an index
// takes logarithmic time. The empty environment is null.
struct Env {
  Value* value;
  const Env* rest;
  const Env* jump;
  uint32_t size;
  uint32_t jump_length;
};

struct Suspension : Formed<Form::kSuspended> {
  const Term* code;
  const Env* env;
  Value* result = nullptr;
};

// A variable is equal only to itself, so two scopes can never confuse theirs.
struct Variable : Formed<Form::kVariable> {
  NameId name;
  bool opaque = false;       // A let under `close`.
  bool transient = false;    // Its definition replaces it when it is read back.
  bool placeholder = false;  // It stands for a type argument that inference has to find.
  Value* classifier = nullptr;
  Value* definition = nullptr;
  Value* witness = nullptr;  // For Type/f: the type of isType/f.
  uint64_t order = 0;        // Later variables have greater ones.
  uint64_t reader = 0;       // The Reader that binds it,
  uint32_t level = 0;        // and the number of binders above it there.
  uint32_t uses = 0;         // Those that erasure keeps, if the context counts them.
};

struct Head : Formed<Form::kGlobal, Form::kConstructor> {
  // What holds in one state of opacity. With these a chain of definitions is walked only once.
  struct Memos {
    Value* last = nullptr;           // After every unfolding.
    const Value* twin = nullptr;     // A name that it was found convertible with.
    std::span<const uint8_t> signs;  // Of a type: the polarity of each argument.
  };

  const Global* global;
  Value* body = nullptr;
  Value* classifier = nullptr;
  Memos* memos = nullptr;
};

struct Reducible : Formed<Form::kApplied, Form::kStuck> {
  Value* next = nullptr;  // After one unfolding.
  Value* last = nullptr;  // After all of them.
};

struct Applied : Reducible {
  static constexpr bool carries(Form form) { return form == Form::kApplied; }
  Value* function;  // Never suspended.
  Value* argument;
};

struct Cases : Formed<Form::kCases> {
  const Match* code;
  const Env* env;
};

struct Stuck : Reducible {
  static constexpr bool carries(Form form) { return form == Form::kStuck; }
  Value* scrutinee;
  Cases* cases;
};

struct Closure : Formed<Form::kLambda, Form::kTypeLambda, Form::kPi, Form::kIota> {
  const Binder* code;
  const Env* env;
  Value* domain;  // Null for kLambda.
};

struct Sides : Formed<Form::kEquation> {
  Value* left;
  Value* right;
};

// Whether a weak value is a λ of terms.
inline bool is_function(const Value* value) {
  return value->form == Form::kLambda || value->form == Form::kCases;
}

// The function at the bottom of a chain of applications.
inline Value* head_of(Value* value) {
  while (auto* applied = value->when<Applied>()) value = applied->function;
  return value;
}

}  // namespace cedc::core
