// A declared shape is read from the fields that the constructors keep.
#include "frontend/extensions/shapes.h"

#include "frontend/kernel/reader.h"

namespace cedc {

using namespace core;

namespace {

// The domains of the unerased arrows of a type, which is left as its result. A number has no other.
std::vector<Value*> take_domains(Evaluator& evaluator, Value*& type, Sequence sequence) {
  std::vector<Value*> domains;
  while ((type = evaluator.whnf(type))->form == Form::kPi) {
    evaluator.descend();
    const auto* pi = type->as<Closure>();
    if (pi->erased && sequence == Sequence::kNumber) break;
    if (!pi->erased) domains.push_back(pi->domain);
    type = evaluator.instantiate(pi, evaluator.fresh(pi));
  }
  return domains;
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
  if (all == nullptr || all->form != Form::kPi || !all->on_type) return std::nullopt;
  const bool is_list = sequence == Sequence::kList;
  Variable* result = evaluator.fresh(all);
  const auto is_result = [&](Value* part) {
    part = evaluator.whnf(part);
    return (is_list ? head_of(part) : part) == result;
  };
  type = evaluator.instantiate(all, result);
  std::vector<Value*> handlers = take_domains(evaluator, type, sequence);
  if (handlers.size() != 2 || !is_result(type)) return std::nullopt;
  const std::vector<Value*> first = take_domains(evaluator, handlers[0], sequence);
  const std::vector<Value*> second = take_domains(evaluator, handlers[1], sequence);
  const std::vector<Value*>& fields = first.empty() ? second : first;
  if (first.empty() == second.empty() || fields.size() != (is_list ? 2 : 1) ||
      !is_result(fields.back()) || !is_result(handlers[0]) || !is_result(handlers[1])) {
    return std::nullopt;
  }
  const auto is_own = [&](const Variable* other) { return other->order >= result->order; };
  if (is_list && mentions(evaluator, fields.front(), is_own)) return std::nullopt;
  return ChurchShape{first.empty(), is_list ? fields.front() : nullptr};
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
