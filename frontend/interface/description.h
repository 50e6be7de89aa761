// What the outside world needs to know of a Cedille type in order to read and write its values.
// frontend/interface/describe.h derives it. It holds nothing of the checker's.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cedc::interface {

using TypeIndex = uint32_t;  // Into Types.

struct Constructor {
  std::string name;
  std::vector<TypeIndex> fields;  // The unerased ones.
};

enum class Shape : uint8_t {
  kData,
  kNumber,  // Two constructors in either order: one with no field, one with the type itself.
  kList,    // Likewise, but the second has an element and then the type itself.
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
};

struct ValueType {
  std::string name;  // In Cedille, with its parameters and without its indices.
  Shape shape = Shape::kData;
  // For an encoded type, those of the declared datatype that stands in for it.
  std::vector<Constructor> constructors;
  // Set for an encoded number, boolean or list. Exactly one Part within has two cases, which belong
  // to the two constructors in order, and every other has at most one.
  std::optional<Part> encoding;
  // Why cedc cannot build this type's values from fields that it has built. Empty if it can.
  std::string obstacle;

  // For a number or a list: the position of zero or of the empty list.
  uint32_t base_position() const { return constructors[0].fields.empty() ? 0 : 1; }
  TypeIndex element() const { return constructors[1 - base_position()].fields[0]; }
};

using Types = std::vector<ValueType>;

struct Slot {
  TypeIndex type = 0;
  std::string name;  // The type as the user wrote it.
};

// An entry point: its unerased arguments, which cedc can build, and its result.
struct Signature {
  Types types;
  std::vector<Slot> arguments;
  Slot result;
};

// Whether it takes a list of numbers to a list of numbers, as --bytes requires.
bool maps_bytes(const Signature& signature);

// The signature in the form that runtime/text/signature.h reads.
std::string serialize(const Signature& signature, bool bytes);

}  // namespace cedc::interface
