// Call-by-need evaluation of open terms, types and kinds, unfolding definitions only on request.
// Every function that computes may throw OutOfFuel.
#pragma once

#include <vector>

#include "frontend/kernel/fuel.h"
#include "frontend/kernel/value.h"

namespace cedc::core {

// A head and its arguments, first to last.
struct Spine {
  Value* head;
  std::vector<Applied*> applications;

  size_t size() const { return applications.size(); }
  Value* operator[](size_t position) const { return applications[position]->argument; }
};

Spine spine_of(Value* value);

class Evaluator {
 public:
  explicit Evaluator(Fuel& fuel) : fuel_(fuel) {}

  // Frees every value.
  void reset();
  // Gets ready for a command, with a full budget. Earlier values may be freed.
  void start(const Limits& limits);
  // Memory that went into results which the next command may want too.
  void count_computed(size_t bytes) { computed_ += bytes; }
  // The same as `reset`, but their memory goes to the caller.
  Arena release();
  Arena& arena() { return arena_; }
  Fuel& fuel() { return fuel_; }
  void descend() { fuel_.descend(arena_); }

  // Building values. None of these computes.
  Value* delay(const Term* term, const Env* env = nullptr);
  // The same, but even a name is read back with the span and the marks that it was written with.
  Value* suspend(const Term* term, const Env* env);
  const Env* push(const Env* env, Value* value);
  static Value* lookup(const Env* env, Index index);
  Head* head(const Global* global);
  Value* classifier(const Global* global);
  Variable* fresh(NameId name, Value* classifier = nullptr, bool on_type = false);
  // A variable to go under a binder with.
  Variable* fresh(const Closure* binder);
  Value* instantiate(const Closure* binder, Value* argument) {
    return delay(binder->code->body, push(binder->env, argument));
  }
  Value* equation(Value* left, Value* right);
  Value* hole() { return &hole_; }
  Value* star() { return &star_; }
  // An application or a match, left as it is.
  Applied* applied(Value* function, Value* argument, bool on_type);
  Stuck* stuck(Value* scrutinee, Cases* cases);
  Cases* cases(const Match* match, const Env* env);
  // The environment of a constructor's signature. `parameters` begins with those of the datatype.
  const Env* signature_env(const Global* constructor, const Spine& parameters, Value* self);
  // The body of a case, with a fresh variable for each of its binders, appended to `bound`.
  Value* open(const Cases* cases, const Case& branch, std::vector<Variable*>& bound);

  // Reduces at the head, and stops at the name of a definition.
  Value* weak(Value* value) {
    auto* suspension = value->when<Suspension>();
    if (suspension == nullptr) return value;
    if (suspension->result == nullptr) suspension->result = eval(suspension->code, suspension->env);
    return suspension->result;
  }
  // The same, but it also passes the variables that only stand in for their definitions.
  Value* reduce(Value* value);
  // For a weak value: the weak value after unfolding its head once, or null if that is stuck.
  Value* unfold(Value* value);
  // The weak head normal form: no definition is left at the head, unless it is opaque.
  Value* whnf(Value* value);
  // The weak value of an application.
  Value* apply(Value* function, Value* argument, bool on_type = false);

  bool unfolds(const Global& global) const {
    return global.body != nullptr && !global.faulty && (!global.opaque || transparent_);
  }
  // Null if none were made in this state of opacity.
  const Head::Memos* known(const Value* name) const {
    return name->form == Form::kGlobal && name->stamp == stamp_
               ? static_cast<const Head*>(name)->memos
               : nullptr;
  }
  Head::Memos& memos(Head* name);

  // To be called whenever an `opaque` flag changes.
  void opacity_changed() { ++stamp_; }
  // Whether opaque definitions unfold too, as they do when a program runs.
  void set_transparent(bool transparent) {
    transparent_ = transparent;
    opacity_changed();
  }
  // Whether a hole or a faulty definition has blocked evaluation since the last call.
  bool take_met_fault();

 private:
  Value* eval(const Term* term, const Env* env) {
    fuel_.enter(arena_);
    Value* result = run(term, env);
    fuel_.leave();
    return result;
  }
  void forget_heads();
  Value* run(const Term* term, const Env* env);
  Value* unfold_reducible(Reducible* value);
  Value* eliminate(Value* scrutinee, Cases* cases);
  const Env* enter(Cases* cases, Value* constructed);
  const Env* bind_fields(const Env* env, Value* constructed);
  Value* contract(Value* function);

  Fuel& fuel_;
  Arena arena_;
  std::vector<const Global*> cached_;  // Those whose `head` points into the arena.
  Value star_{Form::kStar, false, false, true};
  Value hole_{Form::kHole};
  uint32_t stamp_ = 0;
  uint64_t variables_ = 0;
  size_t computed_ = 0;   // By the command in progress.
  size_t costliest_ = 0;  // The most that one command computed since the last reset.
  bool met_fault_ = false;
  bool transparent_ = false;
};

}  // namespace cedc::core
