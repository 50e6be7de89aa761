// Reduces at the head, then in each part, and contracts `λ x. f x` on the way back up.
#include "frontend/eval/normal_form.h"

#include "frontend/kernel/builder.h"

namespace cedc::core {
namespace {

class Normalizer {
 public:
  explicit Normalizer(Evaluator& evaluator) : evaluator_(evaluator), build_(evaluator.arena()) {}

  const Term* normal(Value* value) {
    evaluator_.descend();
    return weak(evaluator_.whnf(value));
  }

 private:
  const Term* weak(Value* value) {
    switch (value->form) {
      case Form::kVariable:
        ++value->as<Variable>()->uses;
        return build_.var(depth_ - value->as<Variable>()->level - 1);
      case Form::kGlobal: return build_.global(value->as<Head>()->global);
      case Form::kConstructor:
        return build_.node<Ref>({Tag::kConstructor}, value->as<Head>()->global);
      case Form::kApplied: {
        evaluator_.descend();
        const Term* function = weak(value->as<Applied>()->function);
        return build_.app(function, normal(value->as<Applied>()->argument));
      }
      case Form::kStuck: return match(*value->as<Stuck>());
      case Form::kLambda:
      case Form::kCases: return lambda(value);
      default: return Builder::hole();
    }
  }

  const Term* lambda(Value* function) {
    const auto* closure = function->when<Closure>();
    Variable* variable = evaluator_.fresh(closure != nullptr ? closure->code->name : kWildcard);
    variable->level = depth_++;
    const Term* body = normal(evaluator_.apply(function, variable));
    --depth_;
    if (variable->uses == 1 && body->tag == Tag::kApp) {
      const Term* last = body->as<App>().argument;
      if (last->tag == Tag::kVar && last->as<Var>().index == Index{0}) {
        return lower(body->as<App>().function, 0);
      }
    }
    return build_.lambda(variable->name, body);
  }

  const Term* match(const Stuck& stuck) {
    const Match& code = *stuck.cases->code;
    const Term* scrutinee = normal(stuck.scrutinee);
    const std::span<Case> cases = evaluator_.arena().copy(code.cases);
    for (Case& branch : cases) {
      std::vector<Variable*> bound;
      Value* body = evaluator_.open(stuck.cases, branch, bound);
      for (Variable* variable : bound) variable->level = depth_++;
      branch.body = normal(body);
      depth_ -= static_cast<uint32_t>(bound.size());
    }
    return build_.node<Match>(code, code.recursion, scrutinee, cases);
  }

  // Removes the binder that is `bound` binders above a normal term, which does not mention it.
  const Term* lower(const Term* term, uint32_t bound) {
    evaluator_.descend();
    switch (term->tag) {
      case Tag::kVar: {
        const auto index = static_cast<uint32_t>(term->as<Var>().index);
        return index < bound ? term : build_.var(index - 1);
      }
      case Tag::kApp:
        return build_.app(lower(term->as<App>().function, bound),
                          lower(term->as<App>().argument, bound));
      case Tag::kLambda:
        return build_.lambda(term->as<Binder>().name, lower(term->as<Binder>().body, bound + 1));
      case Tag::kMatch: {
        const auto& match = term->as<Match>();
        const std::span<Case> cases = evaluator_.arena().copy(match.cases);
        for (Case& branch : cases) {
          const auto fields = static_cast<uint32_t>(branch.fields.size());
          branch.body = lower(branch.body, bound + fields + (match.recursive() ? 1 : 0));
        }
        return build_.node<Match>(match, match.recursion, lower(match.scrutinee, bound), cases);
      }
      default: return term;
    }
  }

  Evaluator& evaluator_;
  Builder build_;
  uint32_t depth_ = 0;
};

}  // namespace

const Term* normal_form(Evaluator& evaluator, Value* value) {
  return Normalizer(evaluator).normal(value);
}

bool normalizes_within(Evaluator& evaluator, const Term* term, uint64_t steps) {
  struct Restore {
    ~Restore() {
      evaluator.set_transparent(false);
      evaluator.reset();
    }
    Evaluator& evaluator;
  } const restore{evaluator};
  evaluator.set_transparent(true);
  return evaluator.fuel().within(steps, [&] { normal_form(evaluator, evaluator.delay(term)); });
}

}  // namespace cedc::core
