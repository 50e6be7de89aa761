// Gives the specialiser each application of encoded data as a call of a switch, which it then
// copies for the algebra. That gives the loop that declared data would have.
#include "erase/passes/encodings/encodings.h"

#include <algorithm>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/encodings/budgets.h"
#include "erase/passes/encodings/dispatch.h"
#include "erase/passes/merge.h"
#include "erase/passes/simplify/simplify.h"
#include "erase/passes/specialise/specialiser.h"

namespace cedc::ir {
namespace {

bool is_switch(const Global& global) {
  const auto* lam = as<Lam>(global.body);
  return lam != nullptr && lam->body->kind == Kind::Probe;
}

class Switches : public Specialiser {
 public:
  Switches(Job& job, Copies& copies) : Specialiser(job, copies), dispatch_(job.program) {}

 protected:
  Expr* unknown_call(App& app) final {
    if (!dispatch_.applies_data(app)) return nullptr;
    std::vector<Expr*> args{app.function};
    args.insert(args.end(), app.args.begin(), app.args.end());
    Global& function = *dispatch_.function_for(app, current());
    if (const size_t taken = repeated_fold(app, patterns_of(function, args)); taken > 0) {
      App first = app;
      first.args = app.args.first(taken);
      Expr* call = unknown_call(first);
      return call != nullptr ? apply(program(), call, app.args.subspan(taken), app.span) : nullptr;
    }
    Expr* call = specialised_call(function, args, app.span);
    return call != nullptr ? call : plain_switch(app);
  }

  // For an application whose arguments give nothing to copy the switch for.
  virtual Expr* plain_switch(App& app) {
    return Dispatch::is_shallow(app) ? dispatch_.expand(app) : nullptr;
  }

 private:
  // A step that folds the result of its own recursion, as an insertion sort's does, adds arguments
  // at each turn. Gives how many belong to the fold that is being repeated, or else 0.
  size_t repeated_fold(const App& app, const std::vector<Pattern>& patterns) {
    const std::span<const Pattern> now = std::span(patterns).subspan(1);
    // Inlining leaves several globals for one λ.
    const auto is_alike = [&](const Pattern& a, const Pattern& b) {
      return a == b || (a.function != nullptr && b.function != nullptr && a.parts == b.parts &&
                        fingerprint(*a.function, numbers_) == fingerprint(*b.function, numbers_));
    };
    for (const Lineage* copy : enclosing_copies()) {
      if (!is_switch(*copy->origin) || copy->patterns.size() >= patterns.size()) continue;
      const std::span<const Pattern> before = std::span(copy->patterns).subspan(1);
      const auto alike = std::ranges::mismatch(now, before, is_alike).in1 - now.begin();
      // Unknown arguments are all alike, so those at the end may well be the next fold's.
      auto known = static_cast<size_t>(alike);
      while (known > 0 && now[known - 1].is_leaf()) --known;
      const size_t taken = std::max(known, Dispatch::handlers(app));
      if (known > 0 && taken <= static_cast<size_t>(alike)) return taken;
    }
    return 0;
  }

  Dispatch dispatch_;
  VarMap<uint32_t> numbers_;
};

// Leaves constructors and algebras as they are. Most will be inlined into folds, and then dead.
class FoldsOnly : public Switches {
 public:
  using Switches::Switches;

 private:
  bool enters(Global& global, bool is_called) override { return is_called || !selects(global, 0); }
  Expr* plain_switch(App& /*app*/) final { return nullptr; }
};

// Whether a function does nothing but build an algebra, and fold with it recursive data that a
// closure of `captured` values is yet to get.
bool folds_argument(Job& job, Global& function, size_t captured) {
  const Expr* tail = code_of(function);
  while (tail->kind == Kind::Let) tail = cast<Let>(tail).body;
  const auto* fold = as<App>(tail);
  return fold != nullptr && fold->targets != nullptr &&
         size_of(function.body, kLargestRecursor) > kLargestRecursor &&
         std::ranges::count(params_of(function).subspan(captured), var_of(fold->function)) > 0 &&
         std::ranges::any_of(fold->targets->closures, [&](Target target) {
           return target.captured > 0 && job.cell_size[target.function] == target.captured;
         });
}

// Also leaves every closure that is no fold. An algebra need not look like one: it may wrap its
// result in a pair, or be shared by all folds and hold the user's algebra.
class CalledFoldsOnly final : public FoldsOnly {
 public:
  using FoldsOnly::FoldsOnly;

 private:
  bool enters(Global& global, bool is_called) override {
    return is_called || arity(global) == 0 || folds_argument(job(), global, 0);
  }
};

// Gives a fold that waits for its data a copy for its algebra. That makes new kinds of closure, so
// it comes before any switch.
class WaitingFolds final : public Specialiser {
 public:
  using Specialiser::Specialiser;

 private:
  bool copies_closure(Global& function, size_t captured) override {
    return folds_argument(job(), function, captured);
  }
};

// A root that is a fold whose result is a function has lost its last arguments to η. With them, the
// fold becomes a loop and builds no closures.
void saturate_roots(Program& program) {
  std::map<std::pair<const Global*, size_t>, Global*> copies;
  for (const RootCall& call : program.root_calls) {
    Global*& root = program.roots[call.root];
    const size_t wanted = call.arguments.size();
    if (arity(*root) == 0 || arity(*root) >= wanted) continue;
    Expr* code = code_of(*root);
    if (code->kind != Kind::App || var_of(cast<App>(code).function) == nullptr) continue;
    Global*& copy = copies[{root, wanted}];
    if (copy == nullptr) {
      const Lam& lam = cast<Lam>(clone(program, root->body));
      const App& fold = cast<App>(lam.body);
      const std::vector<Var*> rest = fresh_vars(program, wanted - lam.params.size(), "x");
      std::vector<Expr*> args = locals(program, rest);
      args.insert(args.begin(), fold.args.begin(), fold.args.end());
      Expr* body = apply(program, fold.function, args, fold.span);
      copy = program.add_global(root->name, root->span,
                                abstract(program, lam.params, rest, body, lam.span));
    }
    root = copy;
  }
}

// The flow is analysed again only once the program has changed.
template <class Policy>
void run_rounds(Job& job, Copies& copies, std::optional<Flow>& flow) {
  for (int round = 0; round < kMostRounds; ++round) {
    if (!flow) flow.emplace(job);
    if (!Policy(job, copies).run()) break;
    flow.reset();
    simplify(job);
  }
}

}  // namespace

void specialise_encodings(Job& job) {
  job.has_probes = true;
  separate_encodings(job.program);
  saturate_roots(job.program);
  Copies copies(job);
  std::optional<Flow> flow;
  run_rounds<WaitingFolds>(job, copies, flow);
  run_rounds<CalledFoldsOnly>(job, copies, flow);
  run_rounds<FoldsOnly>(job, copies, flow);
  run_rounds<Switches>(job, copies, flow);
}

}  // namespace cedc::ir
