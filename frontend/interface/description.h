// What the outside world needs to know of a Cedille type in order to read and write its values.
// frontend/interface/describer.h derives it. It holds nothing of the checker's.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/syntax/source.h"

namespace cedc::interface {

using TypeIndex = uint32_t;  // Into Types.

// What the types ask of some values beyond their shapes, which nothing can check at run time: an
// erased hypothesis, an index, the second part of an ι. Each is a clause for people, such as
// "there is a proof of `{n ≃ zero}`".
using Preconditions = std::vector<std::string>;

struct Constructor {
  std::string name;
  std::vector<TypeIndex> fields;  // The unerased ones.
  Preconditions preconditions;
};

struct Slot {
  TypeIndex type = 0;
  std::string name;    // The type as the user wrote it.
  std::string binder;  // The x of `Π x : A`. Empty for an arrow and for a result.
};

// The unerased arguments of a term, possibly none, and its result.
struct Function {
  std::vector<Slot> arguments;
  Slot result;
  Preconditions preconditions;
};

enum class Shape : uint8_t {
  kData,
  kNumber,  // Two constructors in either order: one with no field, one with the type itself.
  kList,    // Likewise, but the second has an element and then the type itself.
  kFunction,
  kOpaque,  // A type variable, a proof, an opaque definition, any other λ-encoding.
};

// One step in taking a λ-encoded value apart. The value is applied to one handler for each of its
// cases, and calls the one that fits with that case's parts. Below, X is the type that the handlers
// return, and R is a Mendler algebra's abstract type of subterms.
struct Part {
  enum class Kind : uint8_t {
    kElement,   // A list's element.
    kFolded,    // X: the handlers' result on the subterm.
    kSubterm,   // R.
    kRecursor,  // R ➔ X.
    kIgnored,   // A proof or a function, which has no bearing on the text.
    kEncoded,   // A value that takes handlers, as above.
    kDeclared,  // A value of a declared datatype that is not recursive.
  };
  Kind kind = Kind::kIgnored;
  std::vector<std::vector<Part>> cases;  // For the last two kinds.

  bool operator==(const Part&) const = default;
};

struct ValueType {
  std::string name;  // In Cedille, with its parameters and without its indices.
  Shape shape = Shape::kData;
  // For an encoded type, those of the declared datatype that stands in for it.
  std::vector<Constructor> constructors;
  // Set for an encoded number, boolean or list. Exactly one Part within has two cases, which belong
  // to the two constructors in order, and every other has at most one.
  std::optional<Part> encoding;
  // For an encoded type: why Boundary::encode might give a value that lacks it. Empty if it cannot.
  // For kOpaque: what it is, such as "a type variable".
  std::string obstacle;
  Function function;         // For kFunction.
  bool is_variable = false;  // A type variable with no arguments, which any value may stand for.

  // For a number or a list: the position of zero or of the empty list.
  uint32_t base_position() const { return constructors[0].fields.empty() ? 0 : 1; }
  TypeIndex element() const { return constructors[1 - base_position()].fields[0]; }
};

using Types = std::vector<ValueType>;

// An entry point, whose arguments cedc can build and whose result it can print.
struct Signature : Function {
  Types types;
  bool is_action = false;  // It is carried out instead, and has no arguments and no types.
};

struct Export {
  std::string name;    // As after --export: a name, or any term.
  std::string c_name;  // As after its `=`. Empty if it is to be derived.
  std::string type;    // In Cedille, on one line.
  std::string doc;     // The comment above its definition.
  Span span;           // Of its definition.
  Function function;
};

// The terms of a library for C. They share their types.
struct Exports {
  Types types;
  std::vector<Export> terms;
};

}  // namespace cedc::interface
