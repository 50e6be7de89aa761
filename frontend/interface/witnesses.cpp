// The second part of an ι may be an induction principle, which every numeral satisfies, or it may
// say that the number is even. The type alone does not tell them apart. What does is a pair of
// witnesses: checked definitions that have the types of the two constructors and that erase to the
// terms which erase/boundary builds. Every value that it builds then has the type.
#include "frontend/interface/describer.h"
#include "frontend/interface/observer.h"
#include "frontend/kernel/conversion.h"

namespace cedc::interface {
namespace {

using core::Value;

// A constructor needs very few. Any other definition may take too many, or diverge.
constexpr uint64_t kStepsForOneCandidate = 1'000'000;

}  // namespace

// The witnesses of `List ·Nat` are polymorphic, and those of `Seq = List ·Nat` are the same. So
// each name that the type unfolds through is tried, with the arguments that it has there.
bool Describer::has_witness(TypeIndex type, uint32_t position) {
  std::vector<core::Spine> stages;
  for (Value* stage = evaluator_.weak(known_[type].family); stage != nullptr;
       stage = evaluator_.unfold(stage)) {
    stages.push_back(core::spine_of(stage));
  }
  Fuel& fuel = evaluator_.fuel();
  const Limits limits = fuel.limits();
  const auto qualifies = [&](const core::Global& term, const core::Spine& parameters) {
    fuel.refill({kStepsForOneCandidate, limits.memory_bytes});
    bool found = false;
    try {
      found = is_witness(term, parameters, type, position);
    } catch (const OutOfFuel& stop) {
      if (stop.cause != OutOfFuel::Cause::kSteps) throw;
    }
    fuel.refill(limits);
    return found;
  };
  for (const core::Spine& parameters : stages) {
    for (const Module* module : session_.modules()) {
      for (const core::Global* term : module->definitions) {
        if (term->role == core::Role::kTerm && !term->faulty && qualifies(*term, parameters)) {
          return true;
        }
      }
    }
  }
  return false;
}

bool Describer::is_witness(const core::Global& term, const core::Spine& parameters, TypeIndex type,
                           uint32_t position) {
  Value* classifier = evaluator_.classifier(&term);
  for (const core::Applied* parameter : parameters.applications) {
    const core::Closure* pi = as_pi(evaluator_, classifier);
    if (pi == nullptr || !pi->erased || pi->on_type != parameter->on_type ||
        !core::convertible(evaluator_, pi->domain, domain_of(parameter))) {
      return false;
    }
    classifier = evaluator_.instantiate(pi, parameter->argument);
  }
  const Telescope telescope = open(classifier);
  const std::vector<TypeIndex> fields = types_[type].constructors[position].fields;
  if (telescope.fields.size() != fields.size()) return false;
  Value* family = evaluator_.weak(telescope.result);
  for (size_t i = 0; i < known_[type].index_count; ++i) {
    if (family->form != core::Form::kApplied) return false;
    family = family->as<core::Applied>()->function;
  }
  if (!core::convertible(evaluator_, family, known_[type].family) ||
      !erases_to_constructor(term, type, position)) {
    return false;
  }
  const Constructor examined = examine(telescope, "field");
  return examined.fields == fields && examined.preconditions.empty();
}

bool Describer::erases_to_constructor(const core::Global& term, TypeIndex type, uint32_t position) {
  std::vector<Value*> fields(types_[type].constructors[position].fields.size());
  Value* value = evaluator_.head(&term);
  for (Value*& field : fields) value = evaluator_.apply(value, field = evaluator_.fresh(kWildcard));

  Observer observer(evaluator_, *types_[type].encoding);
  const std::optional<Layer> layer = observer.open(observer.fold(value));
  if (!layer || !layer->complete || layer->position != position) return false;
  const auto same = [&](Value* found, Value* wanted) {
    return core::convertible(evaluator_, found, wanted);
  };
  Value* any = evaluator_.fresh(kWildcard);
  return (layer->element == nullptr || same(layer->element, fields.front())) &&
         (layer->folded == nullptr || same(layer->folded, observer.fold(fields.back()))) &&
         (layer->subterm == nullptr || same(layer->subterm, fields.back())) &&
         (layer->recursor == nullptr ||
          same(evaluator_.apply(layer->recursor, any), observer.fold(any)));
}

}  // namespace cedc::interface
