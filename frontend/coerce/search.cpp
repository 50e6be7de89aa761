// What all parts of the search share: undoing, going under binders, and finding the arguments of a
// function.
#include "frontend/coerce/search.h"

#include <algorithm>

#include "frontend/kernel/conversion.h"

namespace cedc::coerce {

using namespace core;

namespace {

constexpr uint64_t kMostAttempts = 400'000;
constexpr uint64_t kMostAttemptsAtAGlance = 5'000;

}  // namespace

Search::Search(const Site& site, Effort effort)
    : site_(site),
      evaluator_(site.bench.evaluator),
      write_(site.proposal),
      effort_(effort),
      unifier_(evaluator_),
      attempts_left_(effort == Effort::kGlance ? kMostAttemptsAtAGlance : kMostAttempts),
      id_(evaluator_.fresh(kWildcard)->order) {}

Outcome Search::run(Variable* subject, Telescope premises, Value* goal) {
  if (effort_ == Effort::kQuick && evaluator_.whnf(goal)->form == Form::kPi) {
    if (const Code code = by_shared_conversion(subject, premises, goal)) return {code};
  }
  const Code code = under(premises, [&] { return adapt(known(subject), goal); });
  if (attempts_left_ == 0 && obstacle_.kind != Obstacle::Kind::kLemma)
    obstacle_ = {Obstacle::Kind::kGaveUp};
  return {code, obstacle_};
}

// A step that fails leaves nothing behind but its obstacle, and one that works leaves no obstacle.
Code Search::attempt(Step step) {
  if (attempts_left_ == 0) return nullptr;
  --attempts_left_;
  evaluator_.descend();
  const size_t mark = unifier_.mark();
  const size_t openings = openings_.size();
  const Obstacle obstacle = obstacle_;
  if (const Code code = step()) {
    obstacle_ = obstacle;
    return code;
  }
  unifier_.undo(mark);
  openings_.resize(openings);
  return nullptr;
}

Code Search::quietly(Step step) {
  const Setting quiet(quiet_, true);
  return attempt(step);
}

// The variables are facts during the step, and nothing that mentions them may outlast it.
Code Search::under(Telescope variables, Step step) {
  return attempt([&]() -> Code {
    const size_t mark = unifier_.mark();
    const size_t openings = openings_.size();
    const size_t facts = facts_.size();
    for (Variable* variable : variables) assume(variable);
    const Code code = step();
    facts_.resize(facts);
    const bool contained = variables.empty() || !unifier_.escapes(mark, variables.front()->order);
    return contained && openings_.size() == openings ? code : nullptr;
  });
}

void Search::assume(Variable* variable) {
  if (variable->on_type) return;
  Call call{nullptr, variable->classifier};
  Fact::Kind kind = Fact::Kind::kOther;
  if (call_for_image(call)) {
    kind = Fact::Kind::kConversion;
  } else if (evaluator_.whnf(call.type)->form == Form::kEquation) {
    kind = Fact::Kind::kEquation;
  } else if (variable->definition != nullptr && !call.arguments.empty() &&
             convertible(evaluator_, variable,
                         evaluator_.delay(Builder(evaluator_.arena()).identity(kWildcard)))) {
    kind = Fact::Kind::kIdentity;
  }
  facts_.push_back({variable, kind});
}

// Those of the module.
std::span<const Context::Local> Search::parameters() const {
  const std::span locals(site_.bench.context.locals());
  return locals.first(std::min<size_t>(locals.size(), site_.module.parameter_count));
}

Call Search::call_of(const Global* global) {
  return {write_.global(global), evaluator_.classifier(global)};
}

// An unknown for the next argument, or null if the function takes no more.
Variable* Search::take(Call& call) {
  Value* shape = evaluator_.whnf(call.type);
  if (shape->form != Form::kPi) return nullptr;
  Variable* unknown = call.arguments.emplace_back(unifier_.unknown(*shape->as<Closure>()));
  call.type = evaluator_.instantiate(shape->as<Closure>(), unknown);
  return unknown;
}

// Nothing has seen the unknown yet, so there is nothing to undo.
bool Search::give(Call& call, Value* argument) {
  Variable* unknown = take(call);
  if (unknown != nullptr) unknown->definition = argument;
  return unknown != nullptr;
}

bool Search::give_unerased(Call& call, Value* argument) {
  for (;; evaluator_.descend()) {
    Value* shape = evaluator_.whnf(call.type);
    if (shape->form == Form::kIota) {
      // Only a head can be projected, since the arguments are written last.
      if (!call.arguments.empty()) return false;
      call = {write_.project(call.head, 1), shape->as<Closure>()->domain};
    } else if (shape->form == Form::kPi && shape->erased) {
      take(call);
    } else {
      return give(call, argument);
    }
  }
}

bool Search::stands_for(Variable* argument, const Known* source) {
  return source != nullptr && !argument->on_type &&
         evaluator_.reduce(argument) == evaluator_.reduce(source->erasure);
}

// The type that the source has comes before the goal in solving unknowns. Or else the source would
// have to be converted first, to something no nearer.
void Search::pin(const Call& call, const Known* source) {
  for (Variable* argument : call.arguments) {
    if (stands_for(argument, source)) unifier_.unify(argument->classifier, source->type);
  }
}

bool Search::is_mentioned(const Call& call, size_t position) {
  // It may have been solved with another unknown.
  const auto* unknown = evaluator_.reduce(call.arguments[position])->as<Variable>();
  return mentions(evaluator_, call.type, unknown) ||
         std::ranges::any_of(std::span(call.arguments).subspan(position + 1),
                             [&](const Variable* later) {
                               return mentions(evaluator_, later->classifier, unknown);
                             });
}

// Writes the arguments, and has `finish` make the result of the application. Each stage may solve
// unknowns for the next: arguments that are known, then premises, then the result, then the rest.
// An argument that is the erasure of `source` is made from that.
Code Search::complete(const Call& call, FunctionRef<Code(Code)> finish, const Known* source) {
  const size_t count = call.arguments.size();
  const std::span<ast::Arg> written = evaluator_.arena().array<ast::Arg>(count);
  const auto is_solved = [&](size_t i) {
    return !Unifier::is_unknown(evaluator_.reduce(call.arguments[i]));
  };
  const auto is_open = [&](size_t i) {
    return written[i].value == nullptr && !call.arguments[i]->on_type;
  };
  const auto fill = [&](size_t i) {
    Variable* argument = call.arguments[i];
    Code code = nullptr;
    if (argument->on_type) {
      code = spell(argument);
    } else if (!is_solved(i)) {
      code = prove(argument->classifier);
    } else if (stands_for(argument, source)) {
      code = adapt(*source, argument->classifier);
    } else {
      code = retype(argument, argument->classifier);
    }
    written[i] = write_.argument(mode_of(*argument), code);
    return code != nullptr;
  };

  for (size_t i = 0; i < count; ++i) {
    if (is_open(i) && !call.arguments[i]->erased && is_solved(i) && !fill(i)) return nullptr;
  }
  for (size_t i = count; i-- != 0;) {
    if (is_open(i) && (is_solved(i) ? unifier_.has_unknowns(call.arguments[i]->classifier)
                                    : !is_mentioned(call, i))) {
      quietly([&] { return fill(i) ? written[i].value : nullptr; });
    }
  }
  const Code result = finish(write_.apply_to(call.head, written));
  for (size_t i = count; result != nullptr && i-- != 0;) {
    if (written[i].value != nullptr) continue;
    Variable* argument = call.arguments[i];
    if (!is_solved(i) && (argument->on_type || is_mentioned(call, i)) &&
        !choose(evaluator_.reduce(argument)->as<Variable>())) {
      return nullptr;
    }
    if (fill(i)) continue;
    if (!is_solved(i)) note_unproved(argument->classifier);
    return nullptr;
  }
  return result;
}

// Any value will do for an unknown that nothing has constrained.
bool Search::choose(Variable* unknown) {
  Value* choice = unknown->on_type ? any_type(unknown->classifier) : nullptr;
  for (const Fact& fact : facts_) {
    if (choice == nullptr && unifier_.unify(fact.variable->classifier, unknown->classifier))
      choice = fact.variable;
  }
  if (const auto family = choice == nullptr ? family_of(unknown->classifier) : std::nullopt) {
    for (const Global* constructor : family->data->constructors) {
      if (choice == nullptr && constructor->shape.arity == 0) choice = evaluator_.head(constructor);
    }
  }
  if (choice != nullptr) unifier_.solve(unknown, choice);
  return choice != nullptr;
}

Value* Search::any_type(Value* kind) {
  std::vector<Variable*> binders;
  for (kind = evaluator_.whnf(kind); kind->form == Form::kPi;) {
    binders.push_back(evaluator_.fresh(kind->as<Closure>()));
    kind = evaluator_.whnf(evaluator_.instantiate(kind->as<Closure>(), binders.back()));
  }
  Value* identity = evaluator_.delay(Builder(evaluator_.arena()).identity(kWildcard));
  return abstract(evaluator_, Tag::kTypeLambda, binders, evaluator_.equation(identity, identity));
}

}  // namespace cedc::coerce
