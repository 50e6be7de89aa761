// The types that guide generation. They say more than Cedille's: a size keeps every loop short.
#pragma once

#include <string>
#include <vector>

#include "tests/referee/generator/code.h"

namespace cedc::referee::generator {

// What may be done with a value at a bearable cost, when counting is unary.
enum class Size {
  small,   // Any loop may run over it.
  medium,  // A number that only the arithmetic of the library counts down.
  huge,    // It is only matched. As a number it is also printed.
};

struct Datatype;

struct Type {
  enum class Kind {
    data,
    function,
    delayed,    // `Bool ➾ T`
    absurd,     // `False ➾ T`
    top,        // Holds any term at all, and has no use.
    falsehood,  // Only as an erased field.
    variable,   // A parameter of a datatype or of a polymorphic function.
    self,       // In a field, the datatype that is being declared.
  };

  Kind kind = Kind::top;
  std::vector<Type> parts = {};
  const Datatype* data = nullptr;
  Size size = Size::small;
  size_t index = 0;  // Of a variable.

  bool is(Kind other) const { return kind == other; }
};

using Kind = Type::Kind;

struct Field {
  Type type;
  bool erased = false;
};

struct Constructor {
  std::string name;
  std::vector<Field> fields = {};

  bool has(Kind kind) const;
};

enum class Encoding { declared, church, scott, mendler };

struct Datatype {
  std::string name;
  size_t parameters = 0;
  std::vector<Constructor> constructors = {};
  Encoding encoding = Encoding::declared;

  bool recursive() const;
};

Type data_type(const Datatype& data, std::vector<Type> arguments = {}, Size size = Size::small);
Type function_type(const std::vector<Type>& parameters, Type result);
Type type_variable(size_t index = 0);

// Replaces the variables and `self` in a field of `owner`.
Type field_type(const Type& field, const Type& owner);
Type substitute(const Type& type, const Type& argument);

// Whether a value of the one type may stand where the other is wanted.
bool fits(const Type& given, const Type& wanted);
bool mentions_variable(const Type& type);
bool printable(const Type& type);

// `self` is the text for `Kind::self`.
Code spell(const Type& type, const Code& self = "");
// ` ·A ·B`
Code type_arguments(const std::vector<Type>& types);
// `A ➔ B ➾ result`
Code spell_fields(const Constructor& constructor, const Code& self, const Code& result);

}  // namespace cedc::referee::generator
