// Types cannot compute on terms, so the shape of a type never depends on its indices, and one
// description serves a whole family.
#include "frontend/interface/describer.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/kernel/conversion.h"
#include "frontend/kernel/reader.h"

namespace cedc::interface {
namespace {

using core::Applied;
using core::Closure;
using core::Form;
using core::Value;
using core::Variable;

constexpr size_t kMostNodesInAName = 60;

Shape shape_of(const std::vector<Constructor>& constructors, TypeIndex self) {
  if (constructors.size() != 2) return Shape::kData;
  const size_t base = constructors[0].fields.empty() ? 0 : 1;
  const std::vector<TypeIndex>& fields = constructors[1 - base].fields;
  if (!constructors[base].fields.empty() || fields.empty() || fields.back() != self) {
    return Shape::kData;
  }
  if (fields.size() == 1) return Shape::kNumber;
  return fields.size() == 2 && fields[0] != self ? Shape::kList : Shape::kData;
}

}  // namespace

Describer::Describer(Session& session, const Module& scope)
    : session_(session), scope_(scope), evaluator_(session.evaluator()) {}

Function Describer::describe(const core::Global& term) {
  return describe(open(evaluator_.classifier(&term), true));
}

Describer::Use Describer::use(Value* type) {
  evaluator_.descend();
  if (recognise_encoding(evaluator_, type)) return encoded(type);
  Value* first = first_part(evaluator_, type);
  const bool refined = evaluator_.whnf(type)->form == Form::kIota;
  const core::Spine spine = core::spine_of(first);
  if (const core::Datatype* datatype = datatype_of(spine)) {
    Use found = declared(spine, *datatype);
    found.refined = refined;
    return found;
  }
  return {ends_telescope(type) ? opaque(type) : function(type)};
}

Describer::Use Describer::declared(const core::Spine& spine, const core::Datatype& datatype) {
  Value* family = family_of(spine, datatype);
  const auto indices = std::span(spine.applications).subspan(datatype.parameter_count);
  const auto [type, is_new] = intern(family, indices.size(), Shape::kData);
  if (is_new) {
    for (const core::Global* constructor : datatype.constructors) {
      Constructor described =
          examine(open(signature_of(evaluator_, *constructor, spine, family)), "field");
      described.name = constructor->text;
      types_[type].constructors.push_back(std::move(described));
    }
    types_[type].shape = shape_of(types_[type].constructors, type);
  }
  return {type, {indices.begin(), indices.end()}};
}

// The indices of an encoded type are the term arguments that end it, as it is written.
Describer::Use Describer::encoded(Value* type) {
  Value* family = evaluator_.weak(type);
  std::vector<Applied*> indices;
  while (family->form == Form::kApplied && !family->on_type) {
    indices.insert(indices.begin(), family->as<Applied>());
    family = indices.front()->function;
  }
  const auto [index, is_new] = intern(family, indices.size(), Shape::kOpaque);
  if (is_new) {
    Value* generic = family;
    for (size_t i = 0; i < indices.size(); ++i) {
      const Closure* kind = as_pi(evaluator_, core::kind_of(evaluator_, generic));
      generic = evaluator_.apply(generic, evaluator_.fresh(kind));
    }
    if (const auto encoding = recognise_encoding(evaluator_, generic)) {
      describe_encoding(index, *encoding);
    }
  }
  if (known_[index].plain) indices.clear();
  return {index, std::move(indices)};
}

void Describer::describe_encoding(TypeIndex type, const Encoding& encoding) {
  std::vector<Constructor> constructors = {{"true"}, {"false"}};
  bool plain = encoding.plain;
  if (encoding.shape == Shape::kNumber) constructors = {{"zero"}, {"suc", {type}}};
  if (encoding.shape == Shape::kList) {
    const Use element = use(encoding.element);
    plain &= element.indices.empty() && !element.refined;
    constructors = {{"nil"}, {"cons", {element.type, type}}};
  }
  if (encoding.base_position == 1) std::swap(constructors[0], constructors[1]);
  types_[type].shape = encoding.shape;
  types_[type].constructors = constructors;
  types_[type].encoding = encoding.part;
  known_[type].plain = plain;
  if (plain) return;
  for (uint32_t position = 0; position < 2; ++position) {
    types_[type].obstacle =
        fmt::format("its type asks for more than a shape, and no definition is its usual `{}`",
                    constructors[position].name);
    if (!has_witness(type, position)) return;
  }
  types_[type].obstacle.clear();
}

TypeIndex Describer::function(Value* type) {
  const auto [index, is_new] = intern(type, 0, Shape::kFunction);
  if (is_new) {
    Function described = describe(open(type));
    types_[index].function = std::move(described);
  }
  return index;
}

TypeIndex Describer::opaque(Value* type) {
  // As with any other family, one handle type serves for all indices.
  Value* family = evaluator_.weak(type);
  size_t index_count = 0;
  for (; family->form == Form::kApplied && !family->on_type; ++index_count) {
    family = family->as<Applied>()->function;
  }
  const TypeIndex index = intern(family, index_count, Shape::kOpaque).first;
  const Value* head = core::head_of(first_part(evaluator_, type));
  types_[index].is_variable = evaluator_.whnf(type)->form == Form::kVariable;
  types_[index].obstacle =
      head->form == Form::kVariable   ? "a type variable"
      : head->form == Form::kEquation ? "an equation"
      : head->form == Form::kGlobal
          ? "an opaque type"
          : "a λ-encoding of something other than a number, a boolean or a list";
  return index;
}

std::pair<TypeIndex, bool> Describer::intern(Value* family, size_t index_count, Shape shape) {
  for (TypeIndex type = 0; type < known_.size(); ++type) {
    if (known_[type].index_count == index_count &&
        core::convertible(evaluator_, known_[type].family, family)) {
      return {type, false};
    }
  }
  known_.push_back({family, index_count});
  types_.push_back({.name = text(family), .shape = shape});
  return {types_.size() - 1, true};
}

// An encoded type is a function type too. It counts as a value if cedc knows the encoding, or if
// the user has given it a name.
bool Describer::ends_telescope(Value* type) {
  if (as_pi(evaluator_, type) == nullptr || recognise_encoding(evaluator_, type)) return true;
  return evaluator_.weak(type)->form != Form::kPi && returns_its_own_variable(evaluator_, type);
}

Describer::Telescope Describer::open(Value* type, bool share_type_variables) {
  Telescope telescope;
  while (!ends_telescope(type)) {
    const Closure* pi = as_pi(evaluator_, type);
    Variable* variable =
        pi->on_type && share_type_variables ? type_variable(pi, telescope) : evaluator_.fresh(pi);
    (pi->erased || pi->on_type ? telescope.erased : telescope.fields).push_back(variable);
    type = evaluator_.instantiate(pi, variable);
  }
  telescope.result = type;
  return telescope;
}

Variable* Describer::type_variable(const Closure* binder, const Telescope& telescope) {
  for (Variable* variable : type_variables_) {
    if (variable->name == binder->code->name &&
        std::ranges::count(telescope.erased, variable) == 0 &&
        core::convertible(evaluator_, variable->classifier, binder->domain)) {
      return variable;
    }
  }
  return type_variables_.emplace_back(evaluator_.fresh(binder));
}

Function Describer::describe(const Telescope& telescope) {
  Constructor examined = examine(telescope, "argument");
  Function function{.result = {use(telescope.result).type, text(telescope.result)},
                    .preconditions = std::move(examined.preconditions)};
  for (size_t i = 0; i < telescope.fields.size(); ++i) {
    const Variable* field = telescope.fields[i];
    const bool named = field->name.valid() && field->name != kWildcard;
    function.arguments.push_back({examined.fields[i], text(field->classifier),
                                  std::string(named ? session_.names().text(field->name) : "")});
  }
  return function;
}

Constructor Describer::examine(const Telescope& telescope, std::string_view noun) {
  Constructor result;
  Freedom freedom{{telescope.erased.begin(), telescope.erased.end()}};
  for (const Variable* field : telescope.fields) {
    const Use used = use(field->classifier);
    result.fields.push_back(used.type);
    if (!settle(used, field->classifier, freedom)) {
      result.preconditions.push_back(fmt::format("{} {} has the type `{}`", noun,
                                                 result.fields.size(), text(field->classifier)));
    }
  }
  // Later ones first, since their types may settle earlier ones.
  for (size_t i = telescope.erased.size(); i-- > 0;) {
    const Variable* variable = telescope.erased[i];
    if (freedom.free.erase(variable) == 0 || inhabited(variable, freedom)) continue;
    const bool proof = evaluator_.whnf(variable->classifier)->form == Form::kEquation;
    result.preconditions.push_back(fmt::format(
        "there is a {} `{}`", proof ? "proof of" : "value of type", text(variable->classifier)));
  }
  return result;
}

// Whether every value of the described type has `type`, for a right choice of free variables.
bool Describer::settle(const Use& use, Value* type, Freedom& freedom) {
  bool settled = !use.refined;
  for (const Applied* index : use.indices) {
    auto* variable = evaluator_.whnf(index->argument)->when<Variable>();
    const auto mentions_it = [&](Value* value) { return mentions(evaluator_, value, variable); };
    settled &= freedom.free.contains(variable) && !mentions_it(index->function) &&
               std::ranges::none_of(freedom.seen, mentions_it) &&
               core::convertible(evaluator_, variable->classifier, domain_of(index)) &&
               freedom.free.erase(variable) != 0;
  }
  freedom.seen.push_back(type);
  return settled;
}

bool Describer::inhabited(const Variable* variable, Freedom& freedom) {
  if (variable->on_type) return true;
  if (const auto* sides = evaluator_.whnf(variable->classifier)->when<core::Sides>()) {
    return core::convertible(evaluator_, sides->left, sides->right);
  }
  const Use used = use(variable->classifier);
  std::vector<TypeIndex> visiting;
  return settle(used, variable->classifier, freedom) && has_value(used.type, visiting);
}

bool Describer::has_value(TypeIndex type, std::vector<TypeIndex>& visiting) const {
  evaluator_.descend();
  if (!types_[type].obstacle.empty() || std::ranges::count(visiting, type) != 0) return false;
  visiting.push_back(type);
  const bool found = std::ranges::any_of(types_[type].constructors, [&](const Constructor& way) {
    return way.preconditions.empty() && std::ranges::all_of(way.fields, [&](TypeIndex field) {
             return has_value(field, visiting);
           });
  });
  visiting.pop_back();
  return found;
}

// What the type that is applied asks of this argument.
Value* Describer::domain_of(const Applied* application) {
  return as_pi(evaluator_, core::kind_of(evaluator_, application->function))->domain;
}

std::string Describer::text(Value* type) {
  return session_.print(type, {.max_nodes = kMostNodesInAName, .scope = &scope_});
}

}  // namespace cedc::interface
