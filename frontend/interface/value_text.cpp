// docs/values.md gives the syntax.
#include "frontend/interface/value_text.h"

#include "frontend/interface/observer.h"

namespace cedc::interface {
namespace {

using core::Value;

class Writer {
 public:
  Writer(core::Evaluator& evaluator, const Types& types) : evaluator_(evaluator), types_(types) {}

  bool write(TypeIndex index, Value* value, bool atom) {
    evaluator_.descend();
    const ValueType& type = types_[index];
    return type.shape == Shape::kData ? data(type, value, atom) : sequence(type, value);
  }

  std::string take() { return std::move(text_); }

 private:
  // A number is a sequence without elements.
  bool sequence(const ValueType& type, Value* value) {
    const bool list = type.shape == Shape::kList;
    std::optional<Observer> observer;
    if (type.encoding) value = observer.emplace(evaluator_, *type.encoding).fold(value);
    if (list) put("[");
    for (uint64_t length = 0;; ++length) {
      evaluator_.fuel().spend(evaluator_.arena());
      const std::optional<Layer> layer = observer ? observer->open(value) : cell(type, value);
      if (!layer) return false;
      if (layer->position == type.base_position()) {
        put(list ? "]" : std::to_string(length));
        return true;
      }
      if (list && length > 0) put(", ");
      if (list && !write(type.element(), layer->element, false)) return false;
      value = observer ? observer->rest(*layer) : layer->subterm;
    }
  }

  std::optional<Layer> cell(const ValueType& type, Value* value) {
    const core::Spine spine = core::spine_of(evaluator_.whnf(value));
    const std::optional<uint32_t> position = position_in(type, spine);
    if (!position) return std::nullopt;
    if (spine.size() == 0) return Layer{.position = *position};
    return Layer{.position = *position, .element = spine[0], .subterm = spine[spine.size() - 1]};
  }

  bool data(const ValueType& type, Value* value, bool atom) {
    if (type.encoding) {
      Observer observer(evaluator_, *type.encoding);
      const std::optional<Layer> layer = observer.open(observer.fold(value));
      if (layer) put(type.constructors[layer->position].name);
      return layer.has_value();
    }
    const core::Spine spine = core::spine_of(evaluator_.whnf(value));
    const std::optional<uint32_t> position = position_in(type, spine);
    if (!position) return false;
    const Constructor& constructor = type.constructors[*position];
    const bool parenthesised = atom && spine.size() > 0;
    if (parenthesised) put("(");
    put(constructor.name);
    for (size_t i = 0; i < spine.size(); ++i) {
      put(" ");
      if (!write(constructor.fields[i], spine[i], true)) return false;
    }
    if (parenthesised) put(")");
    return true;
  }

  static std::optional<uint32_t> position_in(const ValueType& type, const core::Spine& spine) {
    const std::optional<uint32_t> position = constructor_position(spine, type.constructors.size());
    const bool fits = position && type.constructors[*position].fields.size() == spine.size();
    return fits ? position : std::nullopt;
  }

  void put(std::string_view text) {
    evaluator_.fuel().hold(text.size());
    text_ += text;
  }

  core::Evaluator& evaluator_;
  const Types& types_;
  std::string text_;
};

}  // namespace

std::optional<std::string> value_text(core::Evaluator& evaluator, const Types& types,
                                      TypeIndex type, Value* value) {
  Writer writer(evaluator, types);
  if (!writer.write(type, value, false)) return std::nullopt;
  return writer.take();
}

}  // namespace cedc::interface
