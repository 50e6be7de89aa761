// Gives the specialiser each application of encoded data as a call of a switch, which it then
// copies for the algebra. That gives the loop that declared data would have.
#include "erase/passes/encodings/encodings.h"

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/encodings/dispatch.h"
#include "erase/passes/simplify/simplify.h"
#include "erase/passes/specialise/specialiser.h"

namespace cedc::ir {
namespace {

class Switches : public Specialiser {
 public:
  Switches(Job& job, Copies& copies) : Specialiser(job, copies), dispatch_(job.program) {}

 protected:
  Expr* unknown_call(App& app) final {
    if (!dispatch_.applies_data(app)) return nullptr;
    std::vector<Expr*> args{app.function};
    args.insert(args.end(), app.args.begin(), app.args.end());
    Expr* call = specialised_call(*dispatch_.function_for(app, current()), args, app.span);
    return call != nullptr ? call : plain_switch(app);
  }

  // For an application whose arguments give nothing to copy the switch for.
  virtual Expr* plain_switch(App& app) {
    return Dispatch::is_shallow(app) ? dispatch_.expand(app) : nullptr;
  }

 private:
  Dispatch dispatch_;
};

// Leaves constructors and algebras as they are. Most will be inlined into folds, and then dead.
class FoldsOnly final : public Switches {
 public:
  using Switches::Switches;

 private:
  bool enters(Global& global, bool is_called) override { return is_called || !selects(global, 0); }
  Expr* plain_switch(App& /*app*/) override { return nullptr; }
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

template <class Policy>
void run_rounds(Job& job, Copies& copies) {
  for (int round = 0; round < kMostRounds; ++round) {
    if (const Flow flow(job); !Policy(job, copies).run()) break;
    simplify(job);
  }
}

}  // namespace

void specialise_encodings(Job& job) {
  job.has_probes = true;
  separate_encodings(job.program);
  saturate_roots(job.program);
  Copies copies(job);
  run_rounds<FoldsOnly>(job, copies);
  run_rounds<Switches>(job, copies);
}

}  // namespace cedc::ir
