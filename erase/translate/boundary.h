// Conversions between λ-encoded data and the declared data that stands in for it, so that the
// runtime and C only ever see declared data. They are ordinary IR, which the optimiser can fuse
// with the code that they surround.
#pragma once

#include <map>
#include <vector>

#include "erase/ir/ir.h"
#include "frontend/interface/description.h"

namespace cedc::ir {

class Boundary {
 public:
  // Both must outlive the boundary.
  Boundary(Program& program, const interface::Types& types);

  // From a value of the type to its stand-in. A type with nothing encoded in it gives `value`.
  Expr* decode(interface::TypeIndex type, Expr* value) { return convert(type, false, value); }
  // The other way, for a type whose values cedc can build.
  Expr* encode(interface::TypeIndex type, Expr* value) { return convert(type, true, value); }

 private:
  class Decoder;
  class Encoder;
  struct Enclosing {
    interface::TypeIndex type;
    Var* self;
  };

  Expr* convert(interface::TypeIndex type, bool encoding, Expr* value);
  Expr* converter(interface::TypeIndex type, bool encoding);
  Expr* rebuild(interface::TypeIndex type, bool encoding, Expr* value);
  Expr* construct(interface::TypeIndex type, size_t position, const std::vector<Expr*>& fields);
  const Datatype* stand_in(interface::TypeIndex type);

  Program& program_;
  const interface::Types& types_;
  std::vector<bool> holds_encoded_;
  std::vector<const Datatype*> stand_ins_;
  std::map<std::pair<interface::TypeIndex, bool>, Global*> converters_;
  std::vector<Enclosing> enclosing_;  // The μs around the code that is being made.
  size_t outermost_used_ = SIZE_MAX;  // The first of them that this code calls.
};

// Makes the only root take and return declared data, as `signature` describes it.
void add_boundary(Program& program, const interface::Signature& signature);

}  // namespace cedc::ir
