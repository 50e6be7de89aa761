// Definitions are unfolded, and another datatype is looked into at the parameters that it is given.
#include "frontend/kernel/positivity.h"

#include "frontend/kernel/reader.h"

namespace cedc::core {
namespace {

class Positivity {
 public:
  Positivity(Evaluator& evaluator, const Variable* variable)
      : evaluator_(evaluator), variable_(variable) {}

  // `allowed` says whether the variable may occur at the top of `type`.
  bool check(Value* type, bool allowed) {
    if (!mentions(evaluator_, type, variable_)) return true;
    type = evaluator_.whnf(type);
    if (auto* binder = type->when<Closure>()) {
      const bool domain_allowed = binder->form == Form::kIota ? allowed : !allowed;
      return check(binder->domain, domain_allowed) &&
             check(evaluator_.instantiate(binder, evaluator_.fresh(binder)), allowed);
    }
    const Spine spine = spine_of(type);
    if (spine.head == variable_) return allowed && absent(spine, 0);
    if (spine.head->form == Form::kGlobal) {
      const Global& global = *spine.head->as<Head>()->global;
      if (global.role == Role::kDatatype && !global.faulty &&
          spine.size() >= global.datatype->parameter_count) {
        return datatype(*global.datatype, spine, allowed);
      }
    }
    return absent(spine, 0);
  }

 private:
  bool datatype(const Datatype& data, const Spine& spine, bool allowed) {
    if (!absent(spine, data.parameter_count)) return false;
    // Its recursive fields are positive and keep its parameters, so they change no polarity.
    Variable* self = evaluator_.fresh(data.type->name, nullptr, true);
    for (const Global* constructor : data.constructors) {
      const Env* env = evaluator_.signature_env(constructor, spine, self);
      Value* type = evaluator_.weak(evaluator_.delay(constructor->signature, env));
      while (auto* field = type->when<Closure>()) {
        if (!check(field->domain, allowed)) return false;
        type = evaluator_.weak(evaluator_.instantiate(field, evaluator_.fresh(field)));
      }
      if (!absent(spine_of(type), 0)) return false;
    }
    return true;
  }

  // From the arguments at `first` and after. Absence is positivity and negativity at once.
  bool absent(const Spine& spine, size_t first) {
    for (size_t i = first; i < spine.size(); ++i) {
      if (spine.applications[i]->on_type && !(check(spine[i], true) && check(spine[i], false))) {
        return false;
      }
    }
    return true;
  }

  Evaluator& evaluator_;
  const Variable* variable_;
};

}  // namespace

bool is_positive(Evaluator& evaluator, Value* type, const Variable* variable) {
  return Positivity(evaluator, variable).check(type, true);
}

}  // namespace cedc::core
