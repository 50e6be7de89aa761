// Matching is first-order. It tries two types with their definitions folded, and then unfolded.
#include "frontend/inference/matching.h"

#include <algorithm>

#include "frontend/inference/written.h"
#include "frontend/kernel/conversion.h"

namespace cedc::core {
namespace {

bool is_unsolved(const Variable* variable) {
  return variable->placeholder && variable->definition == nullptr;
}

class Matcher {
 public:
  explicit Matcher(Evaluator& evaluator) : evaluator_(evaluator) {}

  // Solutions are kept aside until the end, since evaluation remembers what a variable unfolds to.
  void solve(Value* pattern, Value* target) {
    if (!match(pattern, target)) return;
    for (const auto& [variable, solution] : solutions_) variable->definition = solution;
  }

 private:
  bool match(Value* pattern, Value* target) {
    evaluator_.descend();
    if (unsolved_in(evaluator_, pattern) == nullptr)
      return convertible(evaluator_, pattern, target);
    pattern = evaluator_.reduce(pattern);
    if (auto* variable = pattern->when<Variable>(); variable != nullptr && is_unsolved(variable)) {
      return assign(variable, expose(evaluator_, target));
    }
    Value* reduced = evaluator_.reduce(target);
    if (attempt(pattern, reduced)) return true;
    Value* unfolded_pattern = evaluator_.whnf(pattern);
    Value* unfolded = evaluator_.whnf(reduced);
    if (unfolded_pattern != pattern || unfolded != reduced) {
      const size_t mark = solutions_.size();
      const bool bare = unfolded_pattern != pattern && unfolded_pattern->form == Form::kVariable;
      if (bare ? match(unfolded_pattern, reduced) : attempt(unfolded_pattern, unfolded))
        return true;
      solutions_.resize(mark);
    }
    // `P x` also fits a λ that is applied to x.
    if (head_of(pattern)->form != Form::kVariable) return false;
    Value* written = expose(evaluator_, target);
    return written->form == Form::kSuspended && attempt(pattern, written);
  }

  bool attempt(Value* pattern, Value* target) {
    const size_t mark = solutions_.size();
    if (parts(pattern, target)) return true;
    solutions_.resize(mark);
    return false;
  }

  // `pattern` is weak, and `target` weak or exposed.
  bool parts(Value* pattern, Value* target) {
    evaluator_.descend();
    if (auto* variable = pattern->when<Variable>(); variable != nullptr && is_unsolved(variable)) {
      return assign(variable, target);
    }
    if (const auto* applied = pattern->when<Applied>()) {
      const auto other = as_application(evaluator_, target);
      return other && other->on_type == applied->on_type &&
             parts(applied->function, expose(evaluator_, other->function)) &&
             (applied->on_type ? match(applied->argument, other->argument)
                               : convertible(evaluator_, applied->argument, other->argument));
    }
    const auto* binder = pattern->when<Closure>();
    if (binder == nullptr) {
      return pattern == target ||
             (pattern->form == Form::kEquation && convertible(evaluator_, pattern, target));
    }
    if (target->form != binder->form || target->erased != binder->erased ||
        target->on_type != binder->on_type ||
        !match(binder->domain, target->as<Closure>()->domain)) {
      return false;
    }
    Variable* variable = evaluator_.fresh(target->as<Closure>());
    const uint64_t outer = first_bound_;
    first_bound_ = std::min(outer, variable->order);
    const bool matched = match(evaluator_.instantiate(binder, variable),
                               evaluator_.instantiate(target->as<Closure>(), variable));
    first_bound_ = outer;
    return matched;
  }

  bool assign(Variable* variable, Value* solution) {
    for (const auto& [solved, earlier] : solutions_) {
      if (solved == variable) return convertible(evaluator_, earlier, solution);
    }
    const auto bound = [&](const Variable* other) { return other->order >= first_bound_; };
    if (first_bound_ != UINT64_MAX && mentions(evaluator_, solution, bound)) return false;
    // The kind of one placeholder may tell another.
    if (!match(variable->classifier, kind_of(evaluator_, solution))) return false;
    solutions_.emplace_back(variable, solution);
    return true;
  }

  Evaluator& evaluator_;
  std::vector<std::pair<Variable*, Value*>> solutions_;
  uint64_t first_bound_ = UINT64_MAX;  // No solution may mention a variable of the match itself.
};

}  // namespace

Variable* placeholder(Evaluator& evaluator, const Closure& quantifier) {
  Variable* variable = evaluator.fresh(&quantifier);
  variable->rigid = false;
  variable->transient = variable->placeholder = true;
  return variable;
}

bool all_solved(Telescope placeholders) { return std::ranges::none_of(placeholders, is_unsolved); }

const Variable* unsolved_in(Evaluator& evaluator, Value* type) {
  const Variable* found = nullptr;
  const auto test = [&](const Variable* variable) {
    if (is_unsolved(variable)) found = variable;
    return found != nullptr;
  };
  mentions(evaluator, type, test, true);
  return found;
}

void infer_from_result(Evaluator& evaluator, Value* type, std::span<const ast::Arg> args,
                       Value* expected) {
  while (!args.empty()) {
    type = evaluator.whnf(type);
    if (type->form != Form::kPi) return;
    const auto* pi = type->as<Closure>();
    const bool is_type = args.front().mode == ast::ArgMode::kType;
    if (is_type && !pi->on_type) return;
    if (is_type == pi->on_type) args = args.subspan(1);
    type =
        evaluator.instantiate(pi, pi->on_type ? placeholder(evaluator, *pi) : evaluator.fresh(pi));
  }
  if (unsolved_in(evaluator, type) != nullptr) Matcher(evaluator).solve(type, expected);
}

void infer_from_argument(Evaluator& evaluator, Value* domain, Value* found) {
  Matcher(evaluator).solve(domain, found);
}

bool needs_expected_type(const ast::Expr& term) {
  const ast::Expr* body = &term;
  for (; body->tag == ast::Tag::kLambda; body = body->as<ast::Binder>().body) {
    if (body->as<ast::Binder>().classifier == nullptr) return true;
  }
  switch (body->tag) {
    case ast::Tag::kPair: return body->as<ast::Pair>().guide.type == nullptr;
    case ast::Tag::kBeta: return body->as<ast::Beta>().subject == nullptr;
    case ast::Tag::kMatch: return body->as<ast::Match>().motive == nullptr;
    default: return body->tag == ast::Tag::kTheta;
  }
}

}  // namespace cedc::core
