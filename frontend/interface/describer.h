// Derives descriptions from the checker's types. Every member may throw OutOfFuel.
//
// A value that is built outside Cedille has only a shape, so the describer also works out what else
// its type asks for. An index costs nothing if it is an erased variable that nothing before it
// mentions: the value, whatever it is, has the type for some index, and the variable stands for
// that. Anything else becomes a precondition.
#pragma once

#include <unordered_set>

#include "frontend/interface/description.h"
#include "frontend/interface/encoding.h"
#include "frontend/session.h"

namespace cedc::interface {

class Describer {
 public:
  // Types are named as `scope` would write them.
  Describer(Session& session, const Module& scope);

  // Terms that one describer describes share their types, and their type variables by name.
  Function describe(const core::Global& term);
  Types take_types() { return std::move(types_); }

 private:
  // One place where a type is used.
  struct Use {
    TypeIndex type;
    std::vector<core::Applied*> indices;  // Those that a built value does not fit by itself.
    bool refined = false;                 // The type is only the first part of an ι.
  };
  // `∀ erased. Π fields. result`, in any order.
  struct Telescope {
    std::vector<core::Variable*> erased;
    std::vector<core::Variable*> fields;
    core::Value* result = nullptr;
  };
  // The erased variables of a telescope that are still free, and the types seen so far.
  struct Freedom {
    std::unordered_set<const core::Value*> free;
    std::vector<core::Value*> seen;
  };
  struct Known {
    core::Value* family;  // The type without its indices.
    size_t index_count;
    bool plain = true;  // Every value has the type at every index.
  };

  Use use(core::Value* type);
  Use declared(const core::Spine& spine, const core::Datatype& datatype);
  Use encoded(core::Value* type);
  TypeIndex function(core::Value* type);
  TypeIndex opaque(core::Value* type);
  void describe_encoding(TypeIndex type, const Encoding& encoding);
  // The type's entry, and whether it is new.
  std::pair<TypeIndex, bool> intern(core::Value* family, size_t index_count, Shape shape);

  bool ends_telescope(core::Value* type);
  Telescope open(core::Value* type, bool share_type_variables = false);
  core::Variable* type_variable(const core::Closure* binder, const Telescope& telescope);
  Function describe(const Telescope& telescope);
  // The types of the fields, and the preconditions. `noun` is what they call a field.
  Constructor examine(const Telescope& telescope, std::string_view noun);
  bool settle(const Use& use, core::Value* type, Freedom& freedom);
  bool inhabited(const core::Variable* variable, Freedom& freedom);
  bool has_value(TypeIndex type, std::vector<TypeIndex>& visiting) const;
  core::Value* domain_of(const core::Applied* application);
  std::string text(core::Value* type);

  // In witnesses.cpp.
  bool has_witness(TypeIndex type, uint32_t position);
  bool is_witness(const core::Global& term, const core::Spine& parameters, TypeIndex type,
                  uint32_t position);
  bool erases_to_constructor(const core::Global& term, TypeIndex type, uint32_t position);

  Session& session_;
  const Module& scope_;
  core::Evaluator& evaluator_;
  Types types_;
  std::vector<Known> known_;  // One for each of types_.
  std::vector<core::Variable*> type_variables_;
};

}  // namespace cedc::interface
