// Definitions and datatypes. A name enters the scope only once its command has passed, so nothing
// can mention itself.
#include "verify/positivity.h"
#include "verify/rules.h"

namespace cedc::verify {

void Rules::command(const Command& command) {
  switch (command.kind) {
    case Command::kDefinition: return definition(command);
    case Command::kKindDefinition: return kind_definition(command);
    case Command::kData: return datatype(command);
  }
}

void Rules::definition(const Command& command) {
  const Typed value = defined_value(command.classifier, *command.value);
  Symbol& symbol = terms_.global(command.value->sort, value.type);
  symbol.definition = value.term;
  symbol.opaque = command.opaque;
  define(command.name, symbol, command.offset);
}

Rules::Telescope Rules::parameters(const Command& command) {
  Telescope variables;
  for (const Declaration& parameter : command.parameters) {
    variables.push_back(&declare(parameter.name, *parameter.classifier));
  }
  return variables;
}

void Rules::kind_definition(const Command& command) {
  const Telescope variables = parameters(command);
  const Term body = kind(*command.value);
  forget(variables.size());
  Symbol& symbol = terms_.global(Sort::kKind, bind_all(Tag::kPi, variables, terms_.star()));
  symbol.definition = bind_all(Tag::kTypeLambda, variables, body);
  define(command.name, symbol, command.offset);
}

// In the types of its constructors, D is a variable that stands for D p.
void Rules::datatype(const Command& command) {
  const Telescope variables = parameters(command);
  const Term index_kind = kind(*command.classifier);
  const Term witness_kind = terms_.make(Tag::kPi, index_kind, terms_.star(), 1);
  Symbol& type = terms_.global(Sort::kType, bind_all(Tag::kPi, variables, index_kind));
  Symbol& witness_type = terms_.global(Sort::kType, bind_all(Tag::kPi, variables, witness_kind));
  Datatype& data = datatypes_.emplace_back(Datatype{&type, &witness_type, variables.size()});
  type.role = Symbol::kDatatype;
  witness_type.role = Symbol::kWitnessType;
  type.datatype = witness_type.datatype = &data;

  const Symbol& self = declare(command.name, terms_.local(Sort::kType, index_kind));
  std::vector<Symbol*> constructors;
  constructors.reserve(command.constructors.size());
  for (size_t i = 0; i < command.constructors.size(); ++i) {
    constructors.push_back(&constructor(command, i, variables, self, data));
  }
  forget(variables.size() + 1);

  define(command.name, type, command.offset);
  define("Is/" + std::string(command.name), witness_type, command.offset);
  for (size_t i = 0; i < constructors.size(); ++i) {
    define(command.constructors[i].name, *constructors[i], command.constructors[i].offset);
  }
  witnesses(command, variables, index_kind, data);
}

// A constructor takes the parameters of its datatype, and its erasure drops them.
Symbol& Rules::constructor(const Command& command, size_t position, const Telescope& variables,
                           const Symbol& self, Datatype& data) {
  const Declaration& syntax = command.constructors[position];
  const Term written = classifier(*syntax.classifier);
  Datatype::Constructor& entry = data.constructors.emplace_back();
  entry.shape = {command.constructors.size(), position, 0};
  const Term arrows = signature(syntax, written, self, entry);
  entry.signature = bind_all(Tag::kLambda, variables, terms_.bind(Tag::kLambda, self, arrows));
  Term& shared = shapes_[entry.shape];
  if (shared == nullptr) {
    Symbol& shape = terms_.global(Sort::kTerm);
    shape.shape = entry.shape;
    shared = shape.term;
  }
  entry.term = shared;

  Term type = terms_.instantiate(terms_.bind(Tag::kLambda, self, written),
                                 apply_all(data.type->term, variables));
  Term erasure = shared;
  for (size_t i = variables.size(); i-- != 0;) {
    const bool erased = command.parameters[i].erased || variables[i]->sort == Sort::kType;
    type = terms_.bind(erased ? Tag::kAll : Tag::kPi, *variables[i], type);
    if (!erased) erasure = terms_.make(Tag::kLambda, nullptr, erasure);
  }
  Symbol& symbol = terms_.global(Sort::kTerm, type);
  symbol.term = erasure;
  symbol.role = Symbol::kConstructor;
  symbol.datatype = &data;
  symbol.position = position;
  return symbol;
}

// c : Π x : A. D i      where D is positive in each A, erased or not, and absent from each i
// Gives the type with every arrow showing, and counts the fields.
Term Rules::signature(const Declaration& syntax, Term type, const Symbol& self,
                      Datatype::Constructor& entry) {
  Positivity positivity(terms_, conversion_, self);
  std::vector<std::pair<Tag, const Symbol*>> fields;
  for (type = conversion_.head_normal(type); type->tag == Tag::kPi || type->tag == Tag::kAll;) {
    if (!positivity.holds(type->left)) {
      throw Refusal{syntax.offset, "the datatype is not positive in a field of this constructor"};
    }
    if (type->tag == Tag::kPi) ++entry.shape.arity;
    fields.emplace_back(type->tag, &terms_.local(type));
    type = conversion_.head_normal(terms_.instantiate(type, fields.back().second->term));
  }
  if (Spine(type).head != self.term || !positivity.holds(type)) {
    throw Refusal{syntax.offset, "the result must be the datatype, and its indices free of it"};
  }
  entry.field_count = fields.size();
  for (; !fields.empty(); fields.pop_back()) {
    type = terms_.bind(fields.back().first, *fields.back().second, type);
  }
  return type;
}

// is/D : ∀ p. Is/D p ·(D p)
// to/D : ∀ p. ∀ R : K. Is/D p ·R ➾ ∀ i. R i ➔ D p i      and both erase to λ x. x
void Rules::witnesses(const Command& command, const Telescope& variables, Term index_kind,
                      const Datatype& data) {
  const auto add = [&](const char* prefix, Term type) {
    Symbol& symbol = terms_.global(Sort::kTerm, bind_all(Tag::kAll, variables, type));
    symbol.definition = terms_.identity();
    define(prefix + std::string(command.name), symbol, command.offset);
  };
  const Term family = apply_all(data.type->term, variables);
  const Term witness_type = apply_all(data.witness_type->term, variables);
  add("is/", terms_.apply(witness_type, family, true));

  const Symbol& part = terms_.local(Sort::kType, index_kind);
  const Symbol& witness = terms_.local(Sort::kTerm, terms_.apply(witness_type, part));
  const Telescope indices = indices_of(index_kind);
  const Term cast =
      terms_.make(Tag::kPi, apply_all(part.term, indices), apply_all(family, indices));
  add("to/", bind_all(Tag::kAll, {&part, &witness}, bind_all(Tag::kAll, indices, cast)));
}

}  // namespace cedc::verify
