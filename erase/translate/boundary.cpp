// Builds the conversions from a type's description: an encoded value is decoded by folding it with
// the stand-in's constructors, and encoded by a μ over the stand-in. Declared data with encoded
// data inside is rebuilt by a μ in either direction.
#include "erase/translate/boundary.h"

#include <algorithm>

#include "erase/ir/terms.h"

namespace cedc::ir {
namespace {

using interface::Part;
using interface::TypeIndex;

Expr* apply_to(Program& program, Expr* function, Expr* argument) {
  return ir::apply(program, function, {&argument, 1});
}

Expr* constructor_of(Program& program, const Datatype* datatype, size_t position,
                     const std::vector<Expr*>& fields) {
  const Constructor* constructor = &datatype->constructors[position];
  if (fields.empty()) {
    return program.imm(nullary_immediate(datatype->constructors.size(), position), constructor);
  }
  return program.make<Con>({}, constructor, program.copy<Expr*>(fields));
}

// A datatype with the shapes of a kDeclared part. Only shapes matter at run time.
const Datatype* layer_datatype(Program& program, const Part& part) {
  std::vector<Constructor> constructors;
  constructors.reserve(part.cases.size());
  for (const std::vector<Part>& parts : part.cases) {
    constructors.push_back({.name = "layer" + std::to_string(constructors.size()),
                            .fields = std::vector(parts.size(), FieldKind::Other)});
  }
  return program.add_datatype("Layer", std::move(constructors));
}

}  // namespace

class Boundary::Decoder {
 public:
  Decoder(Boundary& boundary, TypeIndex type)
      : boundary_(boundary), program_(boundary.program_), type_(type) {}

  Expr* fold(Var* value) {
    return resume({.pending = {{&*boundary_.types_[type_].encoding, value}}});
  }

 private:
  // What is known on the way to one constructor of the stand-in.
  struct Path {
    std::vector<std::pair<const Part*, Var*>> pending;
    size_t position = 0;
    Var* element = nullptr;
    Var* folded = nullptr;
    Var* subterm = nullptr;
    Var* recursor = nullptr;
  };

  Expr* resume(Path path) {
    while (!path.pending.empty()) {
      const auto [part, var] = path.pending.back();
      path.pending.pop_back();
      switch (part->kind) {
        case Part::Kind::kElement: path.element = var; break;
        case Part::Kind::kFolded: path.folded = var; break;
        case Part::Kind::kSubterm: path.subterm = var; break;
        case Part::Kind::kRecursor: path.recursor = var; break;
        case Part::Kind::kIgnored: break;
        case Part::Kind::kEncoded:
        case Part::Kind::kDeclared: return split(*part, var, path);
      }
    }
    return finish(path);
  }

  Expr* split(const Part& part, Var* value, const Path& path) {
    std::vector<Arm> arms;
    for (const std::vector<Part>& parts : part.cases) {
      Path branch = path;
      if (part.cases.size() > 1) branch.position = arms.size();
      const std::vector<Var*> vars = fresh_vars(program_, parts.size(), "part");
      for (size_t i = 0; i < parts.size(); ++i) branch.pending.emplace_back(&parts[i], vars[i]);
      arms.push_back({program_.copy<Var*>(vars), resume(std::move(branch))});
    }
    if (part.kind == Part::Kind::kDeclared) {
      return program_.make<Case>({}, program_.local(value), layer_datatype(program_, part),
                                 program_.copy<Arm>(arms));
    }
    std::vector<Expr*> handlers;
    handlers.reserve(arms.size());
    for (const Arm& arm : arms) {
      handlers.push_back(abstract(program_, arm.fields, arm.body));
    }
    return ir::apply(program_, program_.local(value), handlers);
  }

  Expr* finish(const Path& path) {
    std::vector<Expr*> fields;
    if (path.element != nullptr) {
      const TypeIndex element = boundary_.types_[type_].element();
      fields.push_back(boundary_.decode(element, program_.local(path.element)));
    }
    if (path.folded != nullptr) fields.push_back(program_.local(path.folded));
    if (path.subterm != nullptr) {
      fields.push_back(
          apply_to(program_, program_.local(path.recursor), program_.local(path.subterm)));
    }
    return boundary_.construct(type_, path.position, fields);
  }

  Boundary& boundary_;
  Program& program_;
  TypeIndex type_;
};

// Makes the encoded form of one constructor, whose fields are already encoded.
class Boundary::Encoder {
 public:
  Encoder(Program& program, size_t position, const std::vector<Expr*>& fields)
      : program_(program),
        position_(position),
        fields_(fields),
        vars_(fresh_vars(program, fields.size(), "field")) {}

  // The fields are bound outside the λ, so that every use of the value shares them.
  Expr* build(const Part& encoding) {
    handlers_ = fresh_vars(program_, encoding.cases.size(), "handler");
    Expr* value = select(encoding, handlers_);
    for (size_t i = 0; i < vars_.size(); ++i) {
      value = let(program_, vars_[i], fields_[i], value);
    }
    return value;
  }

 private:
  size_t chosen(const Part& part) const { return part.cases.size() > 1 ? position_ : 0; }

  std::vector<Expr*> build_parts(const Part& part) {
    std::vector<Expr*> parts;
    for (const Part& inner : part.cases[chosen(part)]) parts.push_back(build_part(inner));
    return parts;
  }

  Expr* select(const Part& part, const std::vector<Var*>& handlers) {
    return abstract(program_, handlers,
                    ir::apply(program_, program_.local(handlers[chosen(part)]), build_parts(part)));
  }

  Expr* fold(Var* value) {
    return ir::apply(program_, program_.local(value), locals(program_, handlers_));
  }

  Expr* build_part(const Part& part) {
    switch (part.kind) {
      case Part::Kind::kElement: return program_.local(vars_.front());
      case Part::Kind::kFolded: return fold(vars_.back());
      case Part::Kind::kSubterm: return program_.local(vars_.back());
      case Part::Kind::kRecursor: {
        Var* subterm = program_.var("subterm");
        return abstract(program_, {&subterm, 1}, fold(subterm));
      }
      case Part::Kind::kEncoded:
        return select(part, fresh_vars(program_, part.cases.size(), "handler"));
      case Part::Kind::kDeclared:
        return constructor_of(program_, layer_datatype(program_, part), chosen(part),
                              build_parts(part));
      case Part::Kind::kIgnored: break;
    }
    // An ignored part is an obstacle to building, unless any term would do for it.
    Var* anything = program_.var("x");
    return abstract(program_, {&anything, 1}, program_.local(anything));
  }

  Program& program_;
  size_t position_;
  const std::vector<Expr*>& fields_;
  std::vector<Var*> vars_;
  std::vector<Var*> handlers_;
};

Boundary::Boundary(Program& program, const interface::Types& types)
    : program_(program), types_(types), holds_encoded_(types.size()), stand_ins_(types.size()) {
  std::vector<std::vector<TypeIndex>> holders(types.size());
  std::vector<TypeIndex> found;
  for (TypeIndex type = 0; type < types.size(); ++type) {
    if (types[type].encoding) found.push_back(type);
    for (const interface::Constructor& constructor : types[type].constructors) {
      for (const TypeIndex field : constructor.fields) holders[field].push_back(type);
    }
  }
  while (!found.empty()) {
    const TypeIndex type = found.back();
    found.pop_back();
    if (holds_encoded_[type]) continue;
    holds_encoded_[type] = true;
    found.insert(found.end(), holders[type].begin(), holders[type].end());
  }
}

Expr* Boundary::convert(TypeIndex type, bool encoding, Expr* value) {
  return holds_encoded_[type] ? apply_to(program_, converter(type, encoding), value) : value;
}

// Globals are not recursive before lowering, so a type that is nested in one that holds it gets its
// converter written inside the outer μ. Every other converter is a global, made once.
Expr* Boundary::converter(TypeIndex type, bool encoding) {
  for (size_t i = 0; i < enclosing_.size(); ++i) {
    if (enclosing_[i].type != type) continue;
    outermost_used_ = std::min(outermost_used_, i);
    return program_.local(enclosing_[i].self);
  }
  if (const auto made = converters_.find({type, encoding}); made != converters_.end()) {
    return program_.ref(made->second);
  }
  const size_t used_before = std::exchange(outermost_used_, SIZE_MAX);
  Var* value = program_.var("value");
  Expr* function =
      abstract(program_, {&value, 1},
               types_[type].encoding && !encoding ? Decoder(*this, type).fold(value)
                                                  : rebuild(type, encoding, program_.local(value)));
  const bool closed = outermost_used_ >= enclosing_.size();
  outermost_used_ = std::min(outermost_used_, used_before);
  if (!closed) return function;
  Global* global =
      program_.add_global((encoding ? "encode " : "decode ") + types_[type].name, {}, function);
  converters_[{type, encoding}] = global;
  return program_.ref(global);
}

Expr* Boundary::rebuild(TypeIndex type, bool encoding, Expr* value) {
  const interface::ValueType& described = types_[type];
  Var* self = program_.var("self");
  enclosing_.push_back({type, self});
  std::vector<Arm> arms;
  for (const interface::Constructor& constructor : described.constructors) {
    const std::vector<Var*> vars = fresh_vars(program_, constructor.fields.size(), "field");
    std::vector<Expr*> fields = locals(program_, vars);
    for (size_t i = 0; i < fields.size(); ++i) {
      fields[i] = convert(constructor.fields[i], encoding, fields[i]);
    }
    arms.push_back({program_.copy<Var*>(vars),
                    described.encoding
                        ? Encoder(program_, arms.size(), fields).build(*described.encoding)
                        : construct(type, arms.size(), fields)});
  }
  enclosing_.pop_back();
  return program_.make<Mu>(
      {}, self, program_.make<Case>({}, value, stand_in(type), program_.copy<Arm>(arms)));
}

Expr* Boundary::construct(TypeIndex type, size_t position, const std::vector<Expr*>& fields) {
  return constructor_of(program_, stand_in(type), position, fields);
}

const Datatype* Boundary::stand_in(TypeIndex type) {
  if (stand_ins_[type] != nullptr) return stand_ins_[type];
  std::vector<Constructor> constructors;
  for (const interface::Constructor& described : types_[type].constructors) {
    Constructor& constructor = constructors.emplace_back(Constructor{.name = described.name});
    for (const TypeIndex field : described.fields) {
      constructor.fields.push_back(field == type ? FieldKind::Recursive : FieldKind::Other);
    }
  }
  return stand_ins_[type] = program_.add_datatype(types_[type].name, std::move(constructors));
}

void add_boundary(Program& program, const interface::Signature& signature) {
  // An action has no types to go by, and its files are wrappers.
  program.hides_wrappers =
      !signature.is_action && std::ranges::none_of(signature.types, [](const auto& type) {
        return type.constructors.size() == 1 && type.constructors[0].fields.size() == 1;
      });
  if (std::ranges::none_of(signature.types, [](const auto& type) { return !!type.encoding; })) {
    return;
  }
  Boundary boundary(program, signature.types);
  Global* entry = program.roots[0];
  const std::vector<Var*> params = fresh_vars(program, signature.arguments.size(), "argument");
  std::vector<Expr*> args = locals(program, params);
  for (size_t i = 0; i < args.size(); ++i) {
    args[i] = boundary.encode(signature.arguments[i].type, args[i]);
  }
  Expr* result =
      boundary.decode(signature.result.type, ir::apply(program, program.ref(entry), args));
  program.roots[0] =
      program.add_global(entry->name + " boundary", entry->span, abstract(program, params, result));
}

}  // namespace cedc::ir
