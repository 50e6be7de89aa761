// `eval` takes code to a weak value, which depends on nothing but the code. Only `unfold` looks at
// definitions and their opacity, so only its memos need a stamp.
#include "frontend/kernel/evaluator.h"

#include <algorithm>

#include "frontend/kernel/reader.h"

namespace cedc::core {
namespace {

constexpr size_t kBytesAlwaysKept = size_t{48} << 10;

// The case that a weak value selects, if it is a constructor with exactly its fields.
const Case* select(Value* scrutinee, const Match& match) {
  uint32_t arguments = 0;
  while (auto* applied = scrutinee->when<Applied>()) {
    scrutinee = applied->function;
    ++arguments;
  }
  if (scrutinee->form != Form::kConstructor) return nullptr;
  const Shape shape = scrutinee->as<Head>()->global->shape;
  if (shape.count != match.cases.size() || shape.arity != arguments) return nullptr;
  const Case& branch = match.cases[shape.position];
  return branch.fields.size() == arguments ? &branch : nullptr;
}

// The λ of a term or a type that a weak value is, if it takes this sort of argument.
Closure* as_function(Value* value, bool on_type) {
  const bool lambda = value->form == Form::kLambda || value->form == Form::kTypeLambda;
  return lambda && value->on_type == on_type ? value->as<Closure>() : nullptr;
}

Form form_of(Tag binder) {
  switch (binder) {
    case Tag::kLambda: return Form::kLambda;
    case Tag::kTypeLambda: return Form::kTypeLambda;
    case Tag::kPi: return Form::kPi;
    default: return Form::kIota;
  }
}

}  // namespace

Spine spine_of(Value* value) {
  Spine spine;
  while (auto* applied = value->when<Applied>()) {
    spine.applications.push_back(applied);
    value = applied->function;
  }
  std::reverse(spine.applications.begin(), spine.applications.end());
  spine.head = value;
  return spine;
}

void Evaluator::forget_heads() {
  for (const Global* global : cached_) global->head = nullptr;
  cached_.clear();
  computed_ = costliest_ = 0;
}

void Evaluator::reset() {
  forget_heads();
  arena_.rewind({});
}

// What a reset frees, the next command may have to evaluate again, at about the cost of the
// costliest one so far. So a reset waits until the others have cost as much.
void Evaluator::start(const Limits& limits) {
  costliest_ = std::max(costliest_, std::exchange(computed_, 0));
  if (arena_.bytes_used() > std::min(kBytesAlwaysKept + 2 * costliest_, limits.memory_bytes / 16))
    reset();
  take_met_fault();
  fuel_.refill(limits, arena_.bytes_used());
}

Head::Memos& Evaluator::memos(Head* name) {
  if (known(name) == nullptr) name->memos = arena_.make<Head::Memos>();
  name->stamp = stamp_;
  return *name->memos;
}

Arena Evaluator::release() {
  forget_heads();
  return std::move(arena_);
}

const Env* Evaluator::push(const Env* env, Value* value) {
  if (env == nullptr) return arena_.make<Env>(value, nullptr, nullptr, 1U, 1U);
  const Env* far = env->jump;
  if (far != nullptr && far->jump_length == env->jump_length) {
    return arena_.make<Env>(value, env, far->jump, env->size + 1, 2 * env->jump_length + 1);
  }
  return arena_.make<Env>(value, env, env, env->size + 1, 1U);
}

Value* Evaluator::lookup(const Env* env, Index index) {
  for (auto distance = static_cast<uint32_t>(index); distance != 0;) {
    const bool jump = env->jump_length <= distance;
    distance -= jump ? env->jump_length : 1;
    env = jump ? env->jump : env->rest;
  }
  return env->value;
}

Head* Evaluator::head(const Global* global) {
  if (global->head == nullptr) {
    const Form form = global->role == Role::kConstructor ? Form::kConstructor : Form::kGlobal;
    const bool rigid = global->body == nullptr && !global->faulty;
    global->head = arena_.make<Head>(Head{{{.form = form, .rigid = rigid}}, global});
    cached_.push_back(global);
  }
  return global->head->as<Head>();
}

Value* Evaluator::classifier(const Global* global) {
  Head* value = head(global);
  if (value->classifier == nullptr) value->classifier = delay(global->classifier);
  return value->classifier;
}

Variable* Evaluator::fresh(NameId name, Value* classifier, bool on_type) {
  auto* variable = arena_.make<Variable>(
      Variable{{{.form = Form::kVariable, .on_type = on_type, .rigid = true}}, name});
  variable->classifier = classifier;
  variable->order = ++variables_;
  return variable;
}

Variable* Evaluator::fresh(const Closure* binder) {
  Variable* variable = fresh(binder->code->name, binder->domain, binder->on_type);
  variable->erased = binder->erased;
  return variable;
}

Value* Evaluator::equation(Value* left, Value* right) {
  return arena_.make<Sides>(Sides{{{.form = Form::kEquation, .rigid = true}}, left, right});
}

Applied* Evaluator::applied(Value* function, Value* argument, bool on_type) {
  const Value header{.form = Form::kApplied, .on_type = on_type, .rigid = function->rigid};
  return arena_.make<Applied>(Applied{{{header}}, function, argument});
}

Stuck* Evaluator::stuck(Value* scrutinee, Cases* cases) {
  const Value header{.form = Form::kStuck, .rigid = scrutinee->rigid && !is_function(scrutinee)};
  return arena_.make<Stuck>(Stuck{{{header}}, scrutinee, cases});
}

Cases* Evaluator::cases(const Match* match, const Env* env) {
  return arena_.make<Cases>(Cases{{{.form = Form::kCases, .rigid = true}}, match, env});
}

const Env* Evaluator::signature_env(const Global* constructor, const Spine& parameters,
                                    Value* self) {
  const Env* env = nullptr;
  for (size_t i = 0; i < constructor->datatype->parameter_count; ++i) {
    env = push(env, parameters[i]);
  }
  return push(env, self);
}

Value* Evaluator::open(const Cases* cases, const Case& branch, std::vector<Variable*>& bound) {
  const Env* env = cases->env;
  const auto bind = [&](NameId name) {
    bound.push_back(fresh(name));
    env = push(env, bound.back());
  };
  if (cases->code->recursive()) bind(cases->code->recursion);
  for (const NameId field : branch.fields) bind(field);
  return delay(branch.body, env);
}

Value* Evaluator::delay(const Term* term, const Env* env) {
  switch (term->tag) {
    case Tag::kVar: return lookup(env, term->as<Var>().index);
    // Not a constructor: its suspension keeps the span and the mark that its value lacks.
    case Tag::kGlobal: return head(term->as<Ref>().global);
    case Tag::kEmbed: return term->as<Embed>().value;
    case Tag::kStar: return &star_;
    default: return suspend(term, env);
  }
}

Value* Evaluator::suspend(const Term* term, const Env* env) {
  return arena_.make<Suspension>(Suspension{{{Form::kSuspended}}, term, env});
}

const Env* Evaluator::bind_fields(const Env* env, Value* constructed) {
  auto* applied = constructed->when<Applied>();
  if (applied == nullptr) return env;
  descend();
  return push(bind_fields(env, applied->function), applied->argument);
}

Value* Evaluator::run(const Term* term, const Env* env) {
  for (;; fuel_.spend(arena_)) {
    Value* scrutinee = nullptr;
    Cases* branches = nullptr;
    switch (term->tag) {
      case Tag::kVar:
      case Tag::kEmbed: return weak(delay(term, env));
      case Tag::kGlobal:
      case Tag::kConstructor: return head(term->as<Ref>().global);
      case Tag::kStar: return &star_;
      case Tag::kHole: return &hole_;
      case Tag::kLambda:
      case Tag::kTypeLambda:
      case Tag::kPi:
      case Tag::kIota: {
        const auto& binder = term->as<Binder>();
        const Value header{form_of(term->tag), term->on_type, term->erased, true};
        Value* domain = binder.domain == nullptr ? nullptr : delay(binder.domain, env);
        return arena_.make<Closure>(Closure{{header}, &binder, env, domain});
      }
      case Tag::kEquation: {
        const auto& sides = term->as<Equation>();
        return equation(delay(sides.left, env), delay(sides.right, env));
      }
      case Tag::kSkip:
        env = push(env, &star_);
        term = term->as<Binder>().body;
        continue;
      case Tag::kNote:
        if (term->as<Note>().name.valid()) env = push(env, &star_);
        term = term->as<Note>().body;
        continue;
      case Tag::kLet:
        env = push(env, delay(term->as<Let>().value, env));
        term = term->as<Let>().body;
        continue;
      case Tag::kApp: {
        Value* function = eval(term->as<App>().function, env);
        Value* argument = delay(term->as<App>().argument, env);
        if (const Closure* lambda = as_function(function, term->on_type)) {
          env = push(lambda->env, argument);
          term = lambda->code->body;
          continue;
        }
        branches = function->when<Cases>();
        if (branches == nullptr) return applied(function, argument, term->on_type);
        scrutinee = weak(argument);
        break;
      }
      case Tag::kMatch:
        scrutinee = eval(term->as<Match>().scrutinee, env);
        branches = cases(&term->as<Match>(), env);
        break;
    }
    const Case* branch = select(scrutinee, *branches->code);
    if (branch == nullptr) return stuck(scrutinee, branches);
    env = enter(branches, scrutinee);
    term = branch->body;
  }
}

const Env* Evaluator::enter(Cases* cases, Value* constructed) {
  return bind_fields(cases->code->recursive() ? push(cases->env, cases) : cases->env, constructed);
}

Value* Evaluator::apply(Value* function, Value* argument, bool on_type) {
  function = weak(function);
  if (const Closure* lambda = as_function(function, on_type)) {
    return eval(lambda->code->body, push(lambda->env, argument));
  }
  if (auto* branches = function->when<Cases>()) return eliminate(weak(argument), branches);
  return applied(function, argument, on_type);
}

Value* Evaluator::eliminate(Value* scrutinee, Cases* cases) {
  const Case* branch = select(scrutinee, *cases->code);
  return branch == nullptr ? stuck(scrutinee, cases) : eval(branch->body, enter(cases, scrutinee));
}

// η lets `λ x. c a x` stand where the constructed value `c a` is expected. This gives that value,
// or null.
Value* Evaluator::contract(Value* function) {
  descend();
  Variable* variable = fresh(kWildcard);
  const auto shorten = [&](Value* value) {
    value = whnf(value);
    return is_function(value) ? contract(value) : value;
  };
  Value* body = shorten(apply(function, variable));
  auto* applied = body == nullptr ? nullptr : body->when<Applied>();
  if (applied == nullptr || !applied->rigid || shorten(applied->argument) != variable) {
    return nullptr;
  }
  return mentions(*this, applied->function, variable) ? nullptr : applied->function;
}

Value* Evaluator::unfold(Value* value) {
  if (value->rigid) return nullptr;
  switch (value->form) {
    case Form::kVariable: {
      const auto* variable = value->as<Variable>();
      return variable->definition == nullptr || variable->opaque ? nullptr
                                                                 : weak(variable->definition);
    }
    case Form::kGlobal:
    case Form::kConstructor: {
      auto* name = value->as<Head>();
      met_fault_ |= name->global->faulty;
      if (!unfolds(*name->global)) return nullptr;
      if (name->body == nullptr) {
        name->body = eval(name->global->body, nullptr);
        count_computed(sizeof(Head));
      }
      return name->body;
    }
    case Form::kApplied:
    case Form::kStuck: return unfold_reducible(value->as<Reducible>());
    default: met_fault_ = true; return nullptr;  // A hole.
  }
}

Value* Evaluator::unfold_reducible(Reducible* value) {
  if (value->stamp != stamp_) {
    value->next = value->last = nullptr;
    value->stamp = stamp_;
  }
  if (value->next == nullptr) {
    fuel_.enter(arena_);
    if (auto* applied = value->when<Applied>()) {
      // Being stuck is not recorded here, since inference may yet define the head.
      Value* function = unfold(applied->function);
      if (function != nullptr) value->next = apply(function, applied->argument, applied->on_type);
    } else {
      auto* match = value->as<Stuck>();
      Value* scrutinee = whnf(match->scrutinee);
      if (is_function(scrutinee)) {
        if (Value* contracted = contract(scrutinee)) scrutinee = contracted;
      }
      value->next = scrutinee == match->scrutinee ? value : eliminate(scrutinee, match->cases);
    }
    fuel_.leave();
  }
  return value->next == value ? nullptr : value->next;
}

Value* Evaluator::reduce(Value* value) {
  for (value = weak(value); !value->rigid; fuel_.spend(arena_)) {
    const auto* head = head_of(value)->when<Variable>();
    Value* next = head != nullptr && head->transient ? unfold(value) : nullptr;
    if (next == nullptr) break;
    value = next;
  }
  return value;
}

Value* Evaluator::whnf(Value* value) {
  Value* const first = weak(value);
  if (first->rigid) return first;
  Reducible* start = nullptr;
  for (value = first;; fuel_.spend(arena_)) {
    if (auto* reducible = value->when<Reducible>()) {
      if (start == nullptr) start = reducible;
      if (reducible->stamp == stamp_ && reducible->last != nullptr) value = reducible->last;
    } else if (const Head::Memos* name = known(value); name != nullptr && name->last != nullptr) {
      value = name->last;
    }
    Value* next = unfold(value);
    if (next == nullptr) break;
    value = next;
  }
  if (first->form == Form::kGlobal && value != first->as<Head>()->body) {
    memos(first->as<Head>()).last = value;
  }
  if (start != nullptr && start->stamp == stamp_) start->last = value;
  return value;
}

bool Evaluator::take_met_fault() {
  if (met_fault_) ++stamp_;  // Or a memo would hide the fault from the next definition.
  return std::exchange(met_fault_, false);
}

}  // namespace cedc::core
