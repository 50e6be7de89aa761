// Gives an erasure a type, by the form of the one or the other. A function is converted by
// η-expansion, which conversion cannot tell from the function itself.
#include "frontend/coerce/search.h"

namespace cedc::coerce {

using namespace core;

Code Search::retype(Value* term, Value* goal) {
  term = evaluator_.reduce(term);
  const Spine spine = spine_of(term);
  if (Unifier::is_unknown(spine.head)) return nullptr;
  if (spine.head->form == Form::kVariable || spine.head->form == Form::kGlobal) {
    return closing(term, goal, [&] { return retype_application(term, goal); });
  }
  if (spine.head->form == Form::kStuck) {
    return attempt([&] {
      Value* folded = unifier_.refold(term);
      return folded != nullptr ? retype(folded, goal) : nullptr;
    });
  }
  Value* shape = evaluator_.whnf(goal);
  if (shape->form == Form::kPi) {
    Variable* variable = evaluator_.fresh(shape->as<Closure>());
    Value* body = shape->erased ? term : evaluator_.apply(term, variable);
    const auto inside = [&] {
      return retype(body, evaluator_.instantiate(shape->as<Closure>(), variable));
    };
    return write_.lambdas({&variable, 1}, under({&variable, 1}, inside));
  }
  if (const auto* sides = shape->when<Sides>()) {
    return attempt([&] {
      return unifier_.unify(sides->left, sides->right) ? write_.beta(erasure(term)) : nullptr;
    });
  }
  if (spine.head->form != Form::kConstructor) return nullptr;
  return closing(term, goal, [&] {
    const Code code = quietly([&] { return by_premise(term, nullptr, goal); });
    return code != nullptr ? code : construct(term, goal, true);
  });
}

Code Search::retype_application(Value* term, Value* goal) {
  const Spine spine = spine_of(term);
  Call call{};
  if (auto* variable = spine.head->when<Variable>()) {
    if (variable->classifier == nullptr) return nullptr;
    call = {write_.variable(variable), variable->classifier};
  } else {
    if (spine.head->as<Head>()->global->classifier == nullptr) return nullptr;
    call = call_of(spine.head->as<Head>()->global);
  }
  for (const Applied* application : spine.applications) {
    if (!give_unerased(call, application->argument)) return nullptr;
  }
  return conclude(call, term, goal);
}

// The constructor of the same shape. Its erased fields follow from the goal, or else from its other
// fields, which `goal_first` puts in order.
Code Search::construct(Value* term, Value* goal, bool goal_first) {
  const Spine spine = spine_of(term);
  const Global* constructor = spine.head->as<Head>()->global;
  const std::optional<Family> family = family_of(goal);
  if (!family && !unifier_.is_flexible(goal)) return nullptr;
  const Shape shape{constructor->shape.count, constructor->shape.position,
                    static_cast<uint32_t>(spine.size())};
  if (family) {
    if (family->data->constructors.size() != shape.count) return nullptr;
    constructor = family->data->constructors[shape.position];
  }
  if (constructor->shape != shape) return nullptr;

  Call call = call_of(constructor);
  for (size_t i = 0; i < constructor->datatype->parameter_count; ++i) {
    if (family) give(call, family->spine[i]);
    if (!family) take(call);
  }
  for (const Applied* field : spine.applications) give_unerased(call, field->argument);
  while (take(call) != nullptr) continue;
  return attempt([&] {
    if (goal_first) aim(call.type, goal);
    return complete(call, [&](Code code) { return retarget({code, call.type, term}, goal); });
  });
}

Code Search::adapt(const Known& source, Value* goal) {
  return closing(source.erasure, goal, [&] {
    Code code = retarget(source, goal);
    if (code == nullptr) code = by_premise(source.erasure, &source, goal);
    return code != nullptr ? code : adapt_by_form(source, goal);
  });
}

Code Search::adapt_by_form(const Known& source, Value* goal) {
  Value* from = evaluator_.whnf(source.type);
  Value* to = evaluator_.whnf(goal);
  if (from->form == Form::kIota) {
    const auto* both = from->as<Closure>();
    Code code = quietly([&] {
      return adapt({write_.project(source.code, 1), both->domain, source.erasure}, goal);
    });
    Value* second = evaluator_.instantiate(both, source.erasure);
    if (code == nullptr)
      code = quietly(
          [&] { return adapt({write_.project(source.code, 2), second, source.erasure}, goal); });
    if (code != nullptr) return code;
  }
  Code code = nullptr;
  const auto* part = head_of(from)->when<Variable>();
  if (to->form == Form::kIota) {
    code = quietly([&]() -> Code {
      const Code first = adapt(source, to->as<Closure>()->domain);
      if (first == nullptr) return nullptr;
      return write_.pair(first,
                         adapt(source, evaluator_.instantiate(to->as<Closure>(), source.erasure)));
    });
  } else if (to->form == Form::kPi || from->form == Form::kPi) {
    code =
        attempt([&] { return introduce({source.code, source.type}, source.erasure, goal, false); });
  } else if (part != nullptr && part->witness != nullptr) {
    return as_whole(source, goal);
  } else if (const auto one = family_of(from), other = family_of(to); one && other) {
    return between_datatypes(source, *one, *other, goal);
  }
  if (code == nullptr && obstacle_.kind == Obstacle::Kind::kNone)
    note(Obstacle::Kind::kUnrelated, source.type, goal);
  return code;
}

// Goes under as many binders of the goal as it can before it applies the function, so that a
// hypothesis which comes late can serve an argument which comes early.
Code Search::introduce(Call call, Value* term, Value* goal, bool advanced) {
  Value* shape = evaluator_.whnf(goal);
  // A type that only unfolds to a function may be encoded data, which is converted whole.
  const bool whole = advanced && evaluator_.reduce(goal)->form != Form::kPi &&
                     ((!unifier_.is_flexible(call.type) && unifier_.unify(call.type, goal)) ||
                      premise_gives(goal));
  if (shape->form == Form::kPi && !whole) {
    Variable* variable = evaluator_.fresh(shape->as<Closure>());
    Call longer = call;
    if (shape->erased || give_unerased(longer, variable)) {
      Value* body = shape->erased ? term : evaluator_.apply(term, variable);
      Value* result = evaluator_.instantiate(shape->as<Closure>(), variable);
      // The unknowns of the call will be written inside the binder, so they may mention it.
      for (Variable* unknown : call.arguments) unknown->order = evaluator_.fresh(kWildcard)->order;
      const auto inside = [&] {
        return closing(body, result, [&] { return introduce(longer, body, result, true); });
      };
      return write_.lambdas({&variable, 1}, under({&variable, 1}, inside));
    }
  }
  for (;; advanced = true) {
    Value* rest = advanced ? evaluator_.reduce(call.type) : evaluator_.whnf(call.type);
    if (rest->form != Form::kPi || !rest->erased) break;
    take(call);
  }
  return advanced ? conclude(call, term, goal) : nullptr;
}

Code Search::conclude(const Call& call, Value* term, Value* goal) {
  if (!unifier_.is_flexible(call.type)) aim(call.type, goal);
  return complete(call, [&](Code code) { return adapt({code, call.type, term}, goal); });
}

// The types are the same, or differ only in terms that can be proved equal.
Code Search::retarget(const Known& source, Value* goal) {
  return attempt([&]() -> Code {
    if (unifier_.unify(source.type, goal)) return source.code;
    const auto spines = unifier_.common_head(goal, source.type);
    if (!spines) return nullptr;
    const auto equate = [&](Value* wanted, Value* actual) {
      const Code proof = equal(wanted, actual);
      if (proof == nullptr) note_unproved(evaluator_.equation(actual, wanted));
      return proof;
    };
    return transport(
        spines->first, spines->second, equate, [](Value* type) { return type; }, source.code);
  });
}

// Solves what it can by making a type the goal. Gives whether they are at least of one family.
bool Search::aim(Value* type, Value* goal) {
  if (unifier_.unify(type, goal)) return true;
  const auto spines = unifier_.common_head(type, goal);
  for (size_t i = 0; spines && i < spines->first.size(); ++i) {
    // Encoded types may share a head, such as a fixed point, and have nothing else in common.
    if (!unifier_.unify(spines->first[i], spines->second[i]) &&
        spines->first.applications[i]->on_type)
      break;
  }
  return spines.has_value();
}

}  // namespace cedc::coerce
