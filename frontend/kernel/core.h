// Core syntax, and the definitions that are made of it.
//
// Cedille compares terms after erasure, so the core holds erased terms only, also inside types.
// Terms, types and kinds share one node family. Variables are de Bruijn indices.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <string_view>

#include "frontend/syntax/source.h"
#include "support/names.h"

namespace cedc {
struct Module;
}

namespace cedc::core {

struct Global;
struct Value;

// Counts binders outward from an occurrence, starting at 0.
enum class Index : uint32_t {};

// Each tag is followed by the struct that carries it.
enum class Tag : uint8_t {
  // The body of a checked term definition holds only these.
  kVar,          // Var
  kGlobal,       // Ref
  kConstructor,  // Ref     A function of its unerased fields. It takes no parameters.
  kLambda,       // Binder  λ x. t, with no domain
  kApp,          // App
  kLet,          // Let
  kMatch,        // Match   σ and μ
  // Types and kinds have kVar, kGlobal, kApp, kLet and these.
  kPi,          // Binder  Π, or ∀ when erased
  kIota,        // Binder
  kTypeLambda,  // Binder
  kEquation,    // Equation
  kStar,        // Term
  kHole,        // Term    Only in a faulty definition.
  // These exist only while a definition is being checked.
  kSkip,   // Binder  An erased binder: it takes an index that the body never mentions.
  kEmbed,  // Embed
  // Only in a session that expands.
  kNote,  // Note
};

struct Term {
  Tag tag;
  bool erased = false;   // kPi: it is a ∀. kLambda: it drops a parameter of a constructor.
  bool on_type = false;  // The bound variable, or the argument, is a type.
  // kGlobal, kConstructor and kMatch: it was type-checked. One inside an equation, or in the braces
  // of a φ or a β, was only scoped, so the types of its fields promise nothing.
  bool typed = false;
  Span span;  // Valid on the λs, applications, lets, constructors and matches of a source term.

  template <typename Node>
  const Node& as() const {
    assert(Node::carries(tag));
    return static_cast<const Node&>(*this);
  }
};

template <Tag... kTags>
struct Tagged : Term {
  static constexpr bool carries(Tag tag) { return ((tag == kTags) || ...); }
};

struct Var : Tagged<Tag::kVar> {
  Index index;
};

struct Ref : Tagged<Tag::kGlobal, Tag::kConstructor> {
  const Global* global;
};

struct Binder : Tagged<Tag::kLambda, Tag::kPi, Tag::kIota, Tag::kTypeLambda, Tag::kSkip> {
  NameId name;
  const Term* domain;  // Null for kLambda and kSkip.
  const Term* body;
};

struct App : Tagged<Tag::kApp> {
  const Term* function;
  const Term* argument;
};

// Not recursive.
struct Let : Tagged<Tag::kLet> {
  NameId name;
  const Term* value;
  const Term* body;
};

// The body is under the recursion variable, if there is one, and then under the fields in order:
// the last field has index 0.
struct Case {
  const Global* constructor;
  std::span<const NameId> fields;  // One for each unerased field.
  const Term* body;
};

// In `μ f. t { cases }`, f stands for `λ x. μ f. x { cases }`. The scrutinee is not under f.
struct Match : Tagged<Tag::kMatch> {
  NameId recursion;  // Invalid for σ.
  const Term* scrutinee;
  std::span<const Case> cases;  // One for each constructor, in the order of the declaration.
  bool may_stick = false;       // It is the term of a β, or of a φ whose proof is a δ.

  bool recursive() const { return recursion.valid(); }
};

struct Equation : Tagged<Tag::kEquation> {
  const Term* left;
  const Term* right;
};

// A value in the place of a term, which is how a term mentions a variable that it does not bind.
struct Embed : Tagged<Tag::kEmbed> {
  Value* value;
};

enum class Remark : uint8_t;  // See frontend/expansion/notes.h.

// Something that erasure removes, kept so that it can be written out. It means just its body.
struct Note : Tagged<Tag::kNote> {
  struct Part {
    const Term* term = nullptr;  // Null if it is left out.
    bool is_type = false;
  };

  Remark remark;
  NameId name;  // If it is valid, the body is under an erased binder, as that of a kSkip is.
  const Term* body;
  std::span<Part> parts;
};

// Constructors of the same shape are the same term.
struct Shape {
  uint32_t count = 0;     // The constructors of its datatype.
  uint32_t position = 0;  // From 0.
  uint32_t arity = 0;     // Its unerased fields.

  friend constexpr bool operator==(Shape, Shape) = default;
};

// The head of the declared type of an unerased field.
enum class Field : uint8_t {
  kOther,
  kDatatype,  // Another datatype.
  kSelf,      // The datatype being declared.
};

struct Datatype {
  const Global* type = nullptr;
  const Global* witness_type = nullptr;  // Is/D
  uint32_t parameter_count = 0;          // Those of the module, and then its own.
  std::span<const Global* const> constructors;
  const Global* conversion = nullptr;  // to/D
};

// What the definition that a numeral is rewritten to stands for.
struct Numeral {
  std::string_view digits;   // Decimal, with no leading zero.
  const Datatype* datatype;  // Null if it is Church-encoded.
  bool zero_first;           // Among the constructors, or the handlers.
};

enum class Role : uint8_t {
  kTerm,  // Also is/D and to/D.
  kType,
  kKind,
  kDatatype,
  kWitnessType,  // Is/D
  kConstructor,
};

// A top-level name. Its classifier and its body are closed, and abstracted over the parameters of
// its module: all of them, except that the body of a term takes the unerased ones only.
struct Global {
  Role role = Role::kTerm;
  bool generated = false;  // Is/D, is/D or to/D.
  bool faulty = false;     // It has an error, and no body.
  bool inferred = false;   // Its type was synthesised.
  bool coerces = false;    // Its source has a `coerce`, of which its body shows nothing.
  NameId name;             // kWildcard for `_` and for an expression.
  std::string_view text;   // The name.
  const Module* module = nullptr;
  Span span;           // Of the name.
  Span doc;            // The comments above it.
  uint64_t order = 0;  // Greater than that of any global that it mentions.
  // A type or a kind. For a kind, `Π parameters. ★`. Null if it has an error.
  const Term* classifier = nullptr;
  const Term* body = nullptr;  // Of a term, a type or a kind.
  // The same term with the type that release 1.1 synthesises for it, if that is another.
  const Global* in_release_1_1 = nullptr;

  const Datatype* datatype = nullptr;  // Of a datatype, its Is/D and its constructors.
  Shape shape;                         // Of a constructor.
  std::span<const Field> fields;       // Of a constructor, one for each unerased field.
  // Of a constructor: `Π fields. X indices` with no definition hiding an arrow, under the
  // datatype's parameters and then X, which stands for the datatype applied to them.
  const Term* signature = nullptr;

  const Numeral* numeral = nullptr;

  // The evaluator's own.
  mutable bool opaque = false;  // `open` and `close` change it for the length of their bodies.
  mutable Value* head = nullptr;

  bool is_term() const { return role == Role::kTerm || role == Role::kConstructor; }
};

}  // namespace cedc::core
