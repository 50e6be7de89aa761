// Gives the specialiser each application of encoded data as a call of a switch, which it then
// copies for the algebra. That gives the loop that declared data would have.
#include "erase/passes/encodings/encodings.h"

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
  Copies copies(job);
  run_rounds<FoldsOnly>(job, copies);
  run_rounds<Switches>(job, copies);
}

}  // namespace cedc::ir
