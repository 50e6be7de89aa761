// A declared shape is read from the fields that the constructors keep.
#include "frontend/extensions/shapes.h"

#include "frontend/kernel/reader.h"

namespace cedc {

using namespace core;

namespace {

// The domain of an unerased arrow, after which `type` is its result. Null if it is no such arrow.
Value* take_domain(Evaluator& evaluator, Value*& type) {
  const auto* pi = evaluator.whnf(type)->when<Closure>();
  if (pi == nullptr || pi->form != Form::kPi || pi->erased) return nullptr;
  type = evaluator.instantiate(pi, evaluator.fresh(pi));
  return pi->domain;
}

// No erased fields, and so no indices that a numeral could decide.
bool is_plain(const Global& constructor) {
  const Term* type = constructor.signature;
  for (; type->tag == Tag::kPi && !type->erased;) type = type->as<Binder>().body;
  return type->tag == Tag::kVar;
}

}  // namespace

std::optional<DeclaredShape> declared_shape(const Datatype& data, Sequence sequence) {
  if (data.constructors.size() != 2 || data.type->faulty) return std::nullopt;
  DeclaredShape shape{data.constructors[0], data.constructors[1]};
  if (!shape.base->fields.empty()) std::swap(shape.base, shape.step);
  const std::span<const Field> fields = shape.step->fields;
  if (!shape.base->fields.empty() || fields.empty() || fields.back() != Field::kSelf) {
    return std::nullopt;
  }
  const bool fits = sequence == Sequence::kList
                        ? fields.size() == 2 && fields.front() != Field::kSelf
                        : fields.size() == 1 && is_plain(*shape.base) && is_plain(*shape.step);
  return fits ? std::optional(shape) : std::nullopt;
}

std::optional<ChurchShape> church_shape(Evaluator& evaluator, Value* type, Sequence sequence) {
  const auto* all = evaluator.whnf(type)->when<Closure>();
  if (all == nullptr || all->form != Form::kPi || !all->on_type ||
      evaluator.whnf(all->domain)->form != Form::kStar) {
    return std::nullopt;
  }
  Variable* result = evaluator.fresh(all);
  const auto is_result = [&](Value* part) { return part && evaluator.whnf(part) == result; };
  type = evaluator.instantiate(all, result);
  Value* base = take_domain(evaluator, type);
  Value* step = take_domain(evaluator, type);
  const bool base_first = is_result(base);
  if (!base_first) std::swap(base, step);
  if (step == nullptr || !is_result(base) || !is_result(type)) return std::nullopt;

  Value* element = nullptr;
  if (sequence == Sequence::kList) {
    element = take_domain(evaluator, step);
    if (element == nullptr || mentions(evaluator, element, result)) return std::nullopt;
  }
  Value* rest = take_domain(evaluator, step);
  if (!is_result(rest) || !is_result(step)) return std::nullopt;
  return ChurchShape{base_first, element};
}

const Datatype* datatype_at(const Spine& spine) {
  if (spine.head->form != Form::kGlobal) return nullptr;
  const Global* global = spine.head->as<Head>()->global;
  return global->role == Role::kDatatype && !global->faulty ? global->datatype : nullptr;
}

Variable* part_type_at(Value* type) {
  auto* variable = head_of(type)->when<Variable>();
  return variable != nullptr && variable->witness != nullptr ? variable : nullptr;
}

}  // namespace cedc
