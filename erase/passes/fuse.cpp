// A policy for the specialiser, for the arguments that a recursive function matches. A tuple is
// passed as its fields, as is any constructor that the function builds for a call of itself, and
// the result of a recursive producer is never built.
#include "erase/passes/fuse.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/auto_reuse/rebuilding.h"
#include "erase/passes/simplify/simplify.h"
#include "erase/passes/sink.h"
#include "erase/passes/specialise/specialiser.h"
#include "erase/passes/strictness.h"

namespace cedc::ir {
namespace {

// The consumer is copied to each place where the producer builds a result.
constexpr size_t kLargestFusion = 240;

// Makes `[x = [y = a] - f y] - b` into `[y = a] - [x = f y] - b`, so that the call is in sight.
void expose_call(Expr* e) {
  auto* outer = as<Let>(e);
  auto* inner = outer != nullptr ? as<Let>(outer->value) : nullptr;
  if (inner == nullptr || outer->var->rep != Rep::Lazy) return;
  const Expr* last = inner;
  while (last->kind == Kind::Let) last = cast<Let>(last).body;
  if (callee_of(last) == nullptr) return;
  const Let first = *inner;
  *inner = {{Kind::Let, outer->span}, outer->var, first.body, outer->body};
  *outer = {{Kind::Let, first.span}, first.var, first.value, inner};
  outer->var->rep = Rep::Lazy;
}

class Fuser final : public Specialiser {
 public:
  Fuser(Job& job, Copies& copies)
      : Specialiser(job, copies), rebuilds_(find_rebuilders(job.program, Rebuilding::Data)) {}

 private:
  std::vector<Pattern> patterns_of(Global& callee, std::span<Expr* const> args) override {
    std::vector<Pattern> patterns = Specialiser::patterns_of(callee, args);
    const Traits& consumer = traits(callee);
    bool fused = false;
    for (size_t i = 0; consumer.is_recursive && i < arity(callee); ++i) {
      if (!consumer.matches[i]) continue;
      if (Pattern data = pattern_of(args[i]); is_unpacked(data, callee))
        patterns[i] = std::move(data);
      if (patterns[i].is_leaf() && !fused && params_of(callee)[i]->rep != Rep::Lazy) {
        patterns[i] = producer_of(args[i], consumer);
        fused = !patterns[i].is_leaf();
      }
    }
    return patterns;
  }

  // A copy for a constructor that comes from outside the loop would only peel off one turn.
  bool is_unpacked(const Pattern& pattern, const Global& callee) {
    const Constructor* constructor = pattern.constructor;
    if (constructor == nullptr) return false;
    if (constructor->datatype->constructors.size() == 1) return true;
    return !is_successor(*constructor) &&
           (&current() == &callee || !enclosing_copies_of(callee).empty());
  }

  Expr* instantiate(Global& callee, const std::vector<Pattern>& patterns,
                    std::vector<Expr*> args) override {
    const auto produced = std::ranges::find(patterns, Pattern::Form::Call, &Pattern::form);
    return produced != patterns.end()
               ? join(callee, std::move(args), static_cast<size_t>(produced - patterns.begin()))
               : Specialiser::instantiate(callee, patterns, std::move(args));
  }

  // A producer that `consumer` can be joined to. One that only rebuilds its argument is left as it
  // is, so that a linear conversion stays a baseline to measure against.
  Pattern producer_of(Expr* atom, const Traits& consumer) {
    Pattern pattern{.atom = atom};
    Expr* value =
        atom->kind == Kind::Local && is_used_once(var_of(atom)) ? value_of(atom) : nullptr;
    Global* producer = value != nullptr ? exact_callee_of(value) : nullptr;
    if (producer == nullptr || rebuilds_[producer]) return pattern;
    const Traits& produces = traits(*producer);
    if (!produces.is_recursive || produces.built_results == 0 ||
        produces.size + (produces.built_results * consumer.size) > kLargestFusion) {
      return pattern;
    }
    pattern = {.form = Pattern::Form::Call, .atom = atom, .function = producer};
    for (Expr* arg : cast<App>(value).args) pattern.parts.push_back({.atom = arg});
    return pattern;
  }

  // The producer's code, with the consumer's at each place where it builds a result.
  Expr* join(Global& consumer, std::vector<Expr*> args, size_t position) {
    const App& produce = cast<App>(args[position]);
    Lam& producer = cast<Lam>(original(*global_of(produce.function)));
    for_each_node(producer.body, expose_call);
    std::vector<std::pair<Var*, Expr*>> named;
    for (Expr*& arg : args) {
      if (is_atom(arg) || arg == &produce) continue;
      named.emplace_back(program().var("t"), arg);
      arg = program().local(named.back().first);
    }
    for_each_result(producer.body, [&](Expr*& result) {
      const bool is_built = is_value(result) || (is_atom(result) && result->kind != Kind::Local);
      args[position] = result;
      result = apply(program(), is_built ? original(consumer) : program().ref(&consumer), args,
                     consumer.span);
    });
    Expr* code = apply(program(), &producer, produce.args);
    for (const auto& [var, value] : named) code = let(program(), var, value, code);
    return code;
  }

  GlobalMap<std::optional<Projection>> rebuilds_;
};

}  // namespace

void fuse(Job& job) {
  job.has_fused = true;
  Copies copies(job);
  for (int round = 0; round < kMostRounds && Fuser(job, copies).run(); ++round) {
    simplify(job);
    sink_bindings(job);
    find_strictness(job);
    simplify(job);
  }
}

}  // namespace cedc::ir
