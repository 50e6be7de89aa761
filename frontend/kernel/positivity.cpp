// A named type is looked into once, with variables for its arguments, and its summary then serves
// every use. Only an argument that is itself an operator on types needs a summary of its own.
#include "frontend/kernel/positivity.h"

#include <algorithm>
#include <list>
#include <map>

#include "frontend/kernel/conversion.h"
#include "frontend/kernel/reader.h"

namespace cedc::core {
namespace {

// The ways in which a variable occurs, as a set.
using Signs = uint8_t;
constexpr Signs kPositive = 1;
constexpr Signs kNegative = 2;
constexpr Signs kUnknown = 4;

// Those of a variable that occurs as `inner` in a part which occurs as `outer`.
Signs compose(Signs outer, Signs inner) {
  if (inner == 0) return 0;
  const Signs flipped = (inner & kUnknown) | (inner & kPositive) << 1 | (inner & kNegative) >> 1;
  return (outer & kUnknown) | ((outer & kPositive) != 0 ? inner : 0) |
         ((outer & kNegative) != 0 ? flipped : 0);
}

class Positivity {
 public:
  explicit Positivity(Evaluator& evaluator) : evaluator_(evaluator) {}

  Signs signs(Value* type, const Variable* variable) {
    if (!mentions(evaluator_, type, variable)) return 0;
    type = evaluator_.weak(type);
    if (const auto found = known_.find({type, variable}); found != known_.end()) {
      return found->second;
    }
    const Signs result = weak_signs(type, variable);
    return known_[{type, variable}] = result;
  }

 private:
  // A named type at some arguments, of which all but the operators are fresh variables.
  struct Summary {
    Spine spine;
    std::vector<bool> is_operator;
    std::map<const Variable*, Signs> signs;
  };

  Signs weak_signs(Value* type, const Variable* variable) {
    if (auto* binder = type->when<Closure>()) {
      const Signs side = binder->form == Form::kIota ? kPositive : kNegative;
      return compose(side, signs(binder->domain, variable)) |
             signs(evaluator_.instantiate(binder, evaluator_.fresh(binder)), variable);
    }
    const Spine spine = spine_of(type);
    if (spine.head == variable) return kPositive | hidden(spine, 0, variable);
    if (spine.head->form == Form::kGlobal) {
      const Global& global = *spine.head->as<Head>()->global;
      if (evaluator_.unfolds(global)) return named(spine, spine.size(), variable);
      if (global.role == Role::kDatatype && !global.faulty &&
          spine.size() >= global.datatype->parameter_count) {
        const size_t count = global.datatype->parameter_count;
        return named(spine, count, variable) | hidden(spine, count, variable);
      }
    }
    Value* next = evaluator_.unfold(type);
    return next != nullptr ? signs(next, variable) : hidden(spine, 0, variable);
  }

  // In the arguments from `first` on, whose polarity cannot be told.
  Signs hidden(const Spine& spine, size_t first, const Variable* variable) {
    for (size_t i = first; i < spine.size(); ++i) {
      if (spine.applications[i]->on_type && signs(spine[i], variable) != 0) return kUnknown;
    }
    return 0;
  }

  // In a definition or a datatype at its first `count` arguments.
  Signs named(const Spine& spine, size_t count, const Variable* variable) {
    Summary& summary = summary_of(spine, count);
    Signs result = 0;
    for (size_t i = 0; i < count; ++i) {
      if (!spine.applications[i]->on_type || !mentions(evaluator_, spine[i], variable)) continue;
      if (summary.is_operator[i]) {
        result |= inside(summary, variable);
        continue;
      }
      const auto* parameter = summary.spine[i]->as<Variable>();
      const Signs outer = parameter_signs(summary, i);
      if ((outer & kUnknown) != 0) result |= compose(kUnknown, signs(spine[i], variable));
      if (outer != 0) result |= compose(outer, signs(saturate(spine[i], parameter), variable));
    }
    return result;
  }

  // Without operators it depends on the name alone, and is kept for later definitions.
  Signs parameter_signs(Summary& summary, size_t position) {
    const auto* parameter = summary.spine[position]->as<Variable>();
    if (std::ranges::count(summary.is_operator, true) != 0) return inside(summary, parameter);
    Head::Memos& memos = evaluator_.memos(summary.spine.head->as<Head>());
    if (memos.signs.size() != summary.spine.size()) {
      const std::span<Signs> all = evaluator_.arena().array<Signs>(summary.spine.size());
      for (size_t i = 0; i < all.size(); ++i) {
        if (summary.spine[i]->on_type) all[i] = inside(summary, summary.spine[i]->as<Variable>());
      }
      memos.signs = all;
    }
    return memos.signs[position];
  }

  Summary& summary_of(const Spine& spine, size_t count) {
    const auto fits = [&](const Summary& summary) {
      if (summary.spine.size() != count) return false;
      for (size_t i = 0; i < count; ++i) {
        if (summary.is_operator[i] && !convertible(evaluator_, summary.spine[i], spine[i])) {
          return false;
        }
      }
      return true;
    };
    std::list<Summary>& known = summaries_[spine.head];
    if (const auto found = std::ranges::find_if(known, fits); found != known.end()) return *found;

    std::vector<bool> is_operator;
    Value* type = spine.head;
    Value* kind = evaluator_.classifier(spine.head->as<Head>()->global);
    for (size_t i = 0; i < count; ++i) {
      const auto* pi = evaluator_.whnf(kind)->when<Closure>();
      is_operator.push_back(pi == nullptr || (pi->on_type && takes_types(pi->domain)));
      Value* argument = is_operator.back() ? spine[i] : evaluator_.fresh(pi);
      type = evaluator_.applied(type, argument, spine.applications[i]->on_type);
      if (pi != nullptr) kind = evaluator_.instantiate(pi, argument);
    }
    return known.emplace_back(Summary{spine_of(type), std::move(is_operator)});
  }

  bool takes_types(Value* kind) {
    while (const auto* pi = evaluator_.whnf(kind)->when<Closure>()) {
      if (pi->on_type) return true;
      kind = evaluator_.instantiate(pi, evaluator_.fresh(pi));
    }
    return false;
  }

  // A family of types at fresh terms, as many as the parameter that it is given for takes.
  Value* saturate(Value* family, const Variable* parameter) {
    Value* kind = parameter->classifier;
    while (const auto* pi = evaluator_.whnf(kind)->when<Closure>()) {
      Variable* index = evaluator_.fresh(pi);
      family = evaluator_.apply(family, index);
      kind = evaluator_.instantiate(pi, index);
    }
    return family;
  }

  // In what a summary's name stands for.
  Signs inside(Summary& summary, const Variable* variable) {
    if (const auto found = summary.signs.find(variable); found != summary.signs.end()) {
      return found->second;
    }
    const Global& global = *summary.spine.head->as<Head>()->global;
    const Signs result =
        global.role == Role::kDatatype
            ? fields(*global.datatype, summary.spine, variable)
            : signs(evaluator_.unfold(summary.spine.applications.back()), variable);
    return summary.signs[variable] = result;
  }

  Signs fields(const Datatype& data, const Spine& spine, const Variable* variable) {
    // Its recursive fields are positive and keep its parameters, so they change no polarity.
    Variable* self = evaluator_.fresh(data.type->name, nullptr, true);
    Signs result = 0;
    for (const Global* constructor : data.constructors) {
      const Env* env = evaluator_.signature_env(constructor, spine, self);
      Value* type = evaluator_.weak(evaluator_.delay(constructor->signature, env));
      while (auto* field = type->when<Closure>()) {
        result |= signs(field->domain, variable);
        type = evaluator_.weak(evaluator_.instantiate(field, evaluator_.fresh(field)));
      }
      result |= hidden(spine_of(type), 0, variable);
    }
    return result;
  }

  Evaluator& evaluator_;
  std::map<std::pair<const Value*, const Variable*>, Signs> known_;
  std::map<const Value*, std::list<Summary>> summaries_;
};

}  // namespace

bool is_positive(Evaluator& evaluator, Value* type, const Variable* variable) {
  return (Positivity(evaluator).signs(type, variable) & ~kPositive) == 0;
}

}  // namespace cedc::core
