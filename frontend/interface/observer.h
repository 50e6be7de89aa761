// Takes λ-encoded values apart with the checker's evaluator, by giving them variables as handlers
// and looking at which one ends up at the head.
#pragma once

#include <optional>
#include <vector>

#include "frontend/interface/description.h"
#include "frontend/kernel/evaluator.h"

namespace cedc::interface {

// The outermost constructor of a value. A part that the constructor lacks is null.
struct Layer {
  uint32_t position = 0;
  core::Value* element = nullptr;
  core::Value* folded = nullptr;
  core::Value* subterm = nullptr;
  core::Value* recursor = nullptr;
  bool complete = true;  // No part was ignored.
};

class Observer {
 public:
  Observer(core::Evaluator& evaluator, const Part& encoding);

  // The value, applied to the handlers.
  core::Value* fold(core::Value* value) { return apply(value, handlers_); }
  // Nothing if `folded` is not a call of one handler with its parts.
  std::optional<Layer> open(core::Value* folded);
  // The folded tail or predecessor. Null if there is none.
  core::Value* rest(const Layer& layer);

 private:
  using Handlers = std::vector<core::Value*>;

  Handlers handlers_for(const Part& part);
  core::Value* apply(core::Value* value, const Handlers& handlers);
  bool match(const Part& part, core::Value* value, const Handlers& handlers, Layer& layer);
  bool visit(const Part& part, core::Value* value, Layer& layer);

  core::Evaluator& evaluator_;
  const Part& encoding_;
  Handlers handlers_;
};

// The position of the constructor at the head of a spine, if it has all its fields.
std::optional<uint32_t> constructor_position(const core::Spine& spine, size_t count);

}  // namespace cedc::interface
