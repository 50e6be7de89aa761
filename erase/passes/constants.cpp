// The runtime keeps a constant's value for good, which for a stream means all of it. An
// executable's entry point runs once, so a constant can be a variable of the entry point instead,
// and be passed to the functions that need it. It is then collected as any other value is.
#include "erase/passes/constants.h"

#include <algorithm>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// Each is an argument more in every call on the way to its uses.
constexpr size_t kMostPassed = 4;
// Finding the users of one takes a walk of the program.
constexpr size_t kMostTried = 64;

// Whether the value can be larger than the code that builds it: it reaches a recursion and data.
GlobalMap<bool> find_unbounded(Ordering& order) {
  GlobalMap<bool> recurs;
  GlobalMap<bool> builds;
  GlobalMap<bool> is_unbounded;
  for (Global* global : order.globals) {
    recurs[global] = order.breaks_cycle[global];
    for_each_node(code_of(*global), [&](Expr* e) {
      builds[global] = builds[global] || is_value(e);
      recurs[global] = recurs[global] || (e->kind == Kind::App && head_of(e) == nullptr);
      if (const Global* other = global_of(e)) {
        recurs[global] = recurs[global] || recurs[other];
        builds[global] = builds[global] || builds[other];
      }
    });
    is_unbounded[global] = arity(*global) == 0 && constant_value(*global) == nullptr &&
                           recurs[global] && builds[global];
  }
  return is_unbounded;
}

class Localiser {
 public:
  explicit Localiser(Program& program) : program_(program), root_(program.roots[0]) {}

  void run() {
    Ordering order = order_globals(program_);
    program_.globals = order.globals;
    users_ = users_of_globals(program_);
    if (!users_[root_].empty()) wrap_root();
    GlobalMap<bool> is_unbounded = find_unbounded(order);
    size_t tried = 0;
    for (Global* global : order.globals) {
      if (global != root_ && is_unbounded[global] && ++tried <= kMostTried) choose(global);
    }
    // A constant comes after those that it uses, so the last is bound innermost.
    for (size_t i = order.globals.size(); i-- > 0;) {
      Global* global = order.globals[i];
      if (is_local_[global]) bind_in_root(*global);
    }
    for (Global* global : program_.globals) {
      if (!is_local_[global]) rewrite(*global);
    }
    prune(program_);
  }

 private:
  // The entry point must be a function that nothing else calls.
  void wrap_root() {
    const std::vector<Var*> params = fresh_vars(program_, arity(*root_), "x");
    Expr* call = apply(program_, program_.ref(root_), locals(program_, params));
    Global* wrapper =
        program_.add_global(root_->name, root_->span, abstract(program_, params, call));
    users_[root_].push_back(wrapper);
    root_ = program_.roots[0] = wrapper;
  }

  // The constants that use it become local with it, and the functions that do take it.
  void choose(Global* constant) {
    if (is_local_[constant]) return;
    std::vector<Global*> locals{constant};
    std::vector<std::pair<Global*, Global*>> takers;
    for (size_t i = 0; i < locals.size(); ++i) {
      for (Global* user : users_through_functions(locals[i])) {
        if (arity(*user) > 0) {
          takers.emplace_back(user, locals[i]);
        } else if (!is_local_[user] && std::ranges::count(locals, user) == 0) {
          locals.push_back(user);
        }
      }
      if (locals.size() > kMostTried) return;
    }
    GlobalMap<size_t> added;
    for (const auto& [taker, local] : takers) {
      if (passed_[taker].size() + ++added[taker] > kMostPassed) return;
    }
    for (const auto& [taker, local] : takers) passed_[taker].push_back(local);
    for (const Global* local : locals) is_local_[local] = true;
  }

  std::vector<Global*> users_through_functions(Global* constant) {
    std::vector<Global*> found{constant};
    GlobalMap<bool> seen;
    for (size_t i = 0; i < found.size(); ++i) {
      if (i > 0 && arity(*found[i]) == 0) continue;
      for (Global* user : users_[found[i]]) {
        if (user != root_ && !std::exchange(seen[user], true)) found.push_back(user);
      }
    }
    return {found.begin() + 1, found.end()};
  }

  void bind_in_root(Global& constant) {
    in_root_[&constant] = program_.var(program_.keep(constant.name));
    code_of(*root_) = let(program_, in_root_[&constant], constant.body, code_of(*root_));
  }

  void rewrite(Global& global) {
    const std::vector<Global*>& passed = passed_[&global];
    std::vector<Var*> params;
    params.reserve(passed.size());
    for (const Global* constant : passed) params.push_back(program_.var(in_root_[constant]->name));
    const auto variable = [&](const Global* constant) {
      const auto found = std::ranges::find(passed, constant);
      return program_.local(found != passed.end() ? params[found - passed.begin()]
                                                  : in_root_[constant]);
    };
    pass(global.body, variable);
    if (!params.empty())
      global.body = abstract(program_, params, params_of(global), code_of(global), global.span);
  }

  void pass(Expr*& e, FunctionRef<Expr*(const Global*)> variable) {
    Global* named = head_of(e) != nullptr ? head_of(e) : global_of(e);
    if (named == nullptr || passed_[named].empty()) {
      for_each_child(e, [&](Expr*& child) { pass(child, variable); });
      if (e->kind == Kind::Ref && is_local_[global_of(e)]) e = variable(global_of(e));
      if (auto* probe = as<Probe>(e)) widen_arms(*probe);
      return;
    }
    std::vector<Expr*> args;
    for (const Global* constant : passed_[named]) args.push_back(variable(constant));
    for (Expr* arg : e->kind == Kind::App ? cast<App>(e).args : std::span<Expr*>{}) {
      pass(args.emplace_back(arg), variable);
    }
    e = apply(program_, program_.ref(named), args, e->span);
  }

  void widen_arms(Probe& probe) {
    for (ProbeArm& arm : probe.arms) {
      std::vector<Var*> fields = fresh_vars(program_, passed_[arm.function].size(), "_");
      fields.insert(fields.end(), arm.fields.begin(), arm.fields.end());
      arm.fields = program_.copy<Var*>(fields);
    }
  }

  Program& program_;
  Global* root_;
  GlobalMap<std::vector<Global*>> users_;
  GlobalMap<bool> is_local_;
  GlobalMap<std::vector<Global*>> passed_;  // The constants that each function takes first.
  GlobalMap<Var*> in_root_;
};

}  // namespace

void localise_constants(Job& job) { Localiser(job.program).run(); }

}  // namespace cedc::ir
