// The walk mirrors the code that erase/boundary generates for decoding.
#include "frontend/interface/observer.h"

#include <algorithm>

namespace cedc::interface {

using core::Value;

Observer::Observer(core::Evaluator& evaluator, const Part& encoding)
    : evaluator_(evaluator), encoding_(encoding), handlers_(handlers_for(encoding)) {}

std::optional<Layer> Observer::open(Value* folded) {
  Layer layer;
  if (!match(encoding_, folded, handlers_, layer)) return std::nullopt;
  return layer;
}

Value* Observer::rest(const Layer& layer) {
  return layer.subterm != nullptr ? evaluator_.apply(layer.recursor, layer.subterm) : layer.folded;
}

Observer::Handlers Observer::handlers_for(const Part& part) {
  Handlers handlers(part.cases.size());
  for (Value*& handler : handlers) handler = evaluator_.fresh(kWildcard);
  return handlers;
}

Value* Observer::apply(Value* value, const Handlers& handlers) {
  for (Value* handler : handlers) value = evaluator_.apply(value, handler);
  return value;
}

bool Observer::match(const Part& part, Value* value, const Handlers& handlers, Layer& layer) {
  evaluator_.descend();
  const core::Spine spine = core::spine_of(evaluator_.whnf(value));
  const size_t count = part.cases.size();
  const size_t position = part.kind == Part::Kind::kDeclared
                              ? constructor_position(spine, count).value_or(count)
                              : std::ranges::find(handlers, spine.head) - handlers.begin();
  if (position == count || spine.size() != part.cases[position].size()) return false;
  if (count > 1) layer.position = position;
  for (size_t i = 0; i < spine.size(); ++i) {
    if (!visit(part.cases[position][i], spine[i], layer)) return false;
  }
  return true;
}

bool Observer::visit(const Part& part, Value* value, Layer& layer) {
  switch (part.kind) {
    case Part::Kind::kElement: layer.element = value; break;
    case Part::Kind::kFolded: layer.folded = value; break;
    case Part::Kind::kSubterm: layer.subterm = value; break;
    case Part::Kind::kRecursor: layer.recursor = value; break;
    case Part::Kind::kIgnored: layer.complete = false; break;
    case Part::Kind::kDeclared: return match(part, value, {}, layer);
    case Part::Kind::kEncoded: {
      const Handlers handlers = handlers_for(part);
      return match(part, apply(value, handlers), handlers, layer);
    }
  }
  return true;
}

std::optional<uint32_t> constructor_position(const core::Spine& spine, size_t count) {
  if (spine.head->form != core::Form::kConstructor) return std::nullopt;
  const core::Shape shape = spine.head->as<core::Head>()->global->shape;
  if (shape.count != count || shape.arity != spine.size()) return std::nullopt;
  return shape.position;
}

}  // namespace cedc::interface
