// Declarations of datatypes. Inside the declaration its name is a variable that stands for the
// datatype at its parameters, so the parameters cannot vary.
#include "frontend/kernel/positivity.h"
#include "frontend/rules/checker.h"

namespace cedc {

using namespace core;

namespace {

Field classify(Evaluator& evaluator, Value* type, const Variable* self) {
  Value* head = head_of(evaluator.whnf(type));
  if (head == self) return Field::kSelf;
  const bool data =
      head->form == Form::kGlobal && head->as<Head>()->global->role == Role::kDatatype;
  return data ? Field::kDatatype : Field::kOther;
}

}  // namespace

void Checker::define_data(const ast::Data& data, std::span<Global* const> globals) {
  enter_module();
  declare_parameters(data.parameters);
  Value* index_kind = value(kind(*data.kind));
  Global& type = *globals.front();
  const auto constructors = globals.subspan(1, data.constructors.size());
  const auto members =
      module_.arena.copy(std::vector<const Global*>(constructors.begin(), constructors.end()));
  const auto* datatype = module_.arena.make<Datatype>(&type, globals[constructors.size() + 1],
                                                      static_cast<uint32_t>(parameters_.size()),
                                                      members, globals.back());
  for (Global* global : globals) global->datatype = datatype;
  type.classifier = close(Tag::kPi, parameters_, index_kind, true);
  Value* family = apply_all(evaluator_.head(&type), parameters_);
  define_witness(globals.last(3), family, index_kind);

  Variable* self = evaluator_.fresh(data.name.id, index_kind, true);
  context_.push(self, data.name.id, data.name.span);
  for (uint32_t i = 0; i < constructors.size(); ++i) {
    constructors[i]->shape = {static_cast<uint32_t>(constructors.size()), i, 0};
    define_constructor(data.constructors[i], *constructors[i], self, family);
  }
  if (faults_.has_holes()) throw Rejected{};
}

// c : Π x… : A…. D i…      where D is positive in each A and absent from each i
void Checker::define_constructor(const ast::Constructor& syntax, Global& global, Variable* self,
                                 Value* family) {
  const Term* written = type(*syntax.type, evaluator_.star()).term;
  const Env* outside = evaluator_.push(context_.locals().back().outer, family);
  global.classifier = close(Tag::kPi, parameters_, evaluator_.delay(written, outside));

  std::vector<Variable*> binders = parameters_;
  binders.push_back(self);
  const size_t outer = binders.size();
  std::vector<Field> fields;
  const ast::Expr* place = syntax.type;
  Value* rest = evaluator_.whnf(value(written));
  while (rest->form == Form::kPi) {
    const auto* field = rest->as<Closure>();
    const auto* arrow = place->tag == ast::Tag::kPi ? &place->as<ast::Binder>() : nullptr;
    if (!is_positive(evaluator_, field->domain, self)) {
      faults_.not_positive((arrow != nullptr ? arrow->classifier : place)->span, *self,
                           field->domain, "this field");
    }
    if (arrow != nullptr) place = arrow->body;
    if (!field->erased) fields.push_back(classify(evaluator_, field->domain, self));
    binders.push_back(evaluator_.fresh(field));
    rest = evaluator_.whnf(evaluator_.instantiate(field, binders.back()));
  }
  if (head_of(rest) != self) faults_.constructor_result(place->span, *self, rest);
  if (!is_positive(evaluator_, rest, self)) {
    faults_.not_positive(place->span, *self, rest, "an index of the result");
  }

  const Term* signature = close(Tag::kPi, binders, rest);
  for (size_t i = 0; i < outer; ++i) signature = signature->as<Binder>().body;
  global.signature = signature;
  global.fields = module_.arena.copy(fields);
  global.shape.arity = static_cast<uint32_t>(fields.size());
}

// Is/D : Π p…. K ➔ ★
// is/D : ∀ p…. Is/D p… ·(D p…)
// to/D : ∀ p…. ∀ R : K. Is/D p… ·R ➾ ∀ i…. R i… ➔ D p… i…  =  λ x. x
void Checker::define_witness(std::span<Global* const> globals, Value* family, Value* kind) {
  Variable* part = evaluator_.fresh(bench_.names.intern("R"), kind, true);
  std::vector<Variable*> binders = parameters_;
  binders.push_back(part);
  globals[0]->classifier = close(Tag::kPi, binders, evaluator_.star(), true);
  Value* witness_type = apply_all(evaluator_.head(globals[0]), parameters_);

  Variable* witness = evaluator_.fresh(kWildcard, evaluator_.applied(witness_type, part, true));
  binders.push_back(witness);
  const std::vector<Variable*> indices = indices_of(part);
  binders.insert(binders.end(), indices.begin(), indices.end());
  // The parameters of the datatype are erased here, even those that its constructors take.
  std::vector<Variable*> hidden;
  for (Variable* variable : std::span(binders).subspan(module_.parameter_count)) {
    if (!std::exchange(variable->erased, true)) hidden.push_back(variable);
  }
  binders.push_back(evaluator_.fresh(kWildcard, apply_all(part, indices)));
  globals[1]->classifier =
      close(Tag::kPi, parameters_, evaluator_.applied(witness_type, family, true));
  globals[2]->classifier = close(Tag::kPi, binders, apply_all(family, indices));
  for (Variable* variable : hidden) variable->erased = false;

  globals[1]->body = globals[2]->body =
      close_body(build_.identity(bench_.names.intern("x")), module_.parameter_count);
}

}  // namespace cedc
