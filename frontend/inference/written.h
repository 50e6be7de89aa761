// A look at a value as it was written, before any reduction.
#pragma once

#include <optional>

#include "frontend/kernel/evaluator.h"

namespace cedc::core {

// Substitutes lets and the variables that only stand in for their definitions. It passes over
// notes, unless it is to stop at them.
inline Value* expose(Evaluator& evaluator, Value* value, bool stop_at_notes = false) {
  for (;; evaluator.descend()) {
    if (const auto* variable = value->when<Variable>()) {
      if (!variable->transient || variable->definition == nullptr) return value;
      value = variable->definition;
      continue;
    }
    const auto* suspension = value->when<Suspension>();
    if (suspension == nullptr) return value;
    const Term* code = suspension->code;
    const Env* env = suspension->env;
    switch (code->tag) {
      case Tag::kApp: return value;
      case Tag::kMatch:
        return evaluator.stuck(evaluator.delay(code->as<Match>().scrutinee, env),
                               evaluator.cases(&code->as<Match>(), env));
      case Tag::kNote:
        if (stop_at_notes) return value;
        if (code->as<Note>().name.valid()) env = evaluator.push(env, evaluator.star());
        value = evaluator.delay(code->as<Note>().body, env);
        break;
      case Tag::kSkip:
        value = evaluator.delay(code->as<Binder>().body, evaluator.push(env, evaluator.star()));
        break;
      case Tag::kLet:
        value = evaluator.delay(code->as<Let>().body,
                                evaluator.push(env, evaluator.delay(code->as<Let>().value, env)));
        break;
      case Tag::kVar:
      case Tag::kEmbed: value = evaluator.delay(code, env); break;
      default: return evaluator.weak(value);
    }
  }
}

struct Application {
  Value* function;
  Value* argument;
  bool on_type;
};

// The parts of an exposed or a weak value, if it is an application.
inline std::optional<Application> as_application(Evaluator& evaluator, Value* value) {
  if (const auto* applied = value->when<Applied>()) {
    return Application{applied->function, applied->argument, applied->on_type};
  }
  const auto* suspension = value->when<Suspension>();
  if (suspension == nullptr) return std::nullopt;
  const auto& app = suspension->code->as<App>();
  return Application{evaluator.delay(app.function, suspension->env),
                     evaluator.delay(app.argument, suspension->env), app.on_type};
}

}  // namespace cedc::core
