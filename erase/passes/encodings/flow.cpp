// An inclusion-based flow analysis. An object is the place that built it, with the flow nodes of
// what it holds. Encoded constructors are small functions through which every fold of a type
// passes, so a small function is analysed apart for each outermost application that enters it,
// and for each application within that one which brings closures of its own, as an inner fold does.
#include "erase/passes/encodings/flow.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/encodings/budgets.h"

namespace cedc::ir {
namespace {

using NodeId = uint32_t;
using Context = uint32_t;  // 0 outside any small function.

// A closure, or with no function a constructor.
struct Object {
  Global* function;
  size_t position;
  std::vector<NodeId> parts;
};

// What is done with the objects in a node: they are applied to `parts`, or opened into them.
struct Use {
  bool applies;
  Object shape;
  NodeId result = 0;
  Context context = 0;
  bool is_outermost = false;  // The context is this application's own.
  App* site = nullptr;
  const ProbeArm* arm = nullptr;
};

struct Node {
  std::vector<const Object*> objects;
  std::vector<NodeId> successors;
  std::vector<const Use*> uses;
  size_t propagated = 0;  // How many of the objects have met the successors and the uses.
};

struct Instance {
  const Global* global;
  Context context;
  NodeId result;  // The parameters are the nodes after it.
};

// A context within another.
struct Nesting {
  Context outer;
  const App* site;
};

struct PairHash {
  size_t operator()(std::pair<NodeId, uintptr_t> pair) const {
    return (pair.second * 0x9e3779b97f4a7c15U) ^ pair.first;
  }
};

class Solver {
 public:
  explicit Solver(size_t deepest_nesting) : deepest_nesting_(deepest_nesting) {}

  // False if it was cut short.
  bool solve(const Program& program) {
    for (const Global* root : program.roots) instance(*root, 0);
    for (const RootCall& call : program.root_calls) {
      std::vector<NodeId> args;
      args.reserve(call.arguments.size());
      for (const uint32_t argument : call.arguments) args.push_back(channel(argument));
      enter(program.roots[call.root], std::move(args), channel(call.result), 0, true);
    }
    const size_t budget = kBaseSteps + (kStepsPerGlobal * program.globals.size());
    while (steps_ < budget) {
      if (!unread_.empty()) {
        read(take(unread_));
      } else if (!meetings_.empty()) {
        const auto [use, object] = take(meetings_);
        meet(*use, *object);
      } else if (!changed_.empty()) {
        propagate(take(changed_));
      } else {
        return true;
      }
    }
    return false;
  }

  const std::unordered_map<App*, std::set<Target>>& targets() const { return targets_; }

  // A switch was made for all that any fold meets. A copy of it may meet less, and its fallback is
  // right for anything.
  void drop_idle_arms() {
    for (Probe* probe : probes_) {
      const auto idle = std::ranges::remove_if(
          probe->arms, [&](const ProbeArm& arm) { return !taken_.contains(arm.body); });
      if (idle.size() < probe->arms.size())
        probe->arms = probe->arms.first(probe->arms.size() - idle.size());
    }
  }

  void mark_cells(GlobalMap<size_t>& cell_size) {
    for (const Object& object : objects_) {
      if (object.function == nullptr || cell_size[object.function] != 0) continue;
      for (const NodeId part : object.parts) {
        if (std::ranges::any_of(nodes_[part].objects, [&](const Object* held) {
              return held->function == object.function && held->parts.size() == object.parts.size();
            })) {
          cell_size[object.function] = object.parts.size();
        }
      }
    }
  }

 private:
  template <class T>
  static T take(std::vector<T>& items) {
    T item = items.back();
    items.pop_back();
    return item;
  }

  NodeId node(size_t count = 1) {
    nodes_.resize(nodes_.size() + count);
    return static_cast<NodeId>(nodes_.size() - count);
  }

  NodeId channel(uint32_t number) {
    while (channels_.size() <= number) channels_.push_back(node());
    return channels_[number];
  }

  void add(NodeId to, const Object* object) {
    ++steps_;
    if (!held_.emplace(to, reinterpret_cast<uintptr_t>(object)).second) return;
    nodes_[to].objects.push_back(object);
    changed_.push_back(to);
  }

  void connect(NodeId from, NodeId to) {
    if (from == to || !edges_.emplace(from, to).second) return;
    nodes_[from].successors.push_back(to);
    for (size_t i = 0; i < nodes_[from].propagated; ++i) add(to, nodes_[from].objects[i]);
  }

  void attach(NodeId to, Use use) {
    Node& target = nodes_[to];
    target.uses.push_back(&uses_.emplace_back(std::move(use)));
    for (size_t i = 0; i < target.propagated; ++i)
      meetings_.emplace_back(&uses_.back(), target.objects[i]);
  }

  void propagate(NodeId id) {
    Node& source = nodes_[id];
    while (source.propagated < source.objects.size()) {
      const Object* object = source.objects[source.propagated++];
      for (const NodeId successor : source.successors) add(successor, object);
      for (const Use* use : source.uses) meetings_.emplace_back(use, object);
    }
  }

  NodeId instance(const Global& global, Context context) {
    if (context != 0 && size_of(global.body, kLargestAnalysedApart) > kLargestAnalysedApart)
      context = 0;
    const auto [entry, is_new] = instances_.try_emplace({context, global.id});
    if (is_new) {
      entry->second = node(1 + arity(global));
      unread_.push_back({&global, context, entry->second});
    }
    return entry->second;
  }

  void enter(Global* function, std::vector<NodeId> args, NodeId result, Context context,
             bool is_outermost, App* site = nullptr) {
    const size_t wanted = arity(*function);
    if (args.size() < wanted) {
      add(result, &objects_.emplace_back(Object{function, 0, std::move(args)}));
      return;
    }
    const NodeId entered = instance(*function, wanted == 0 ? 0 : context);
    for (size_t i = 0; i < wanted; ++i) connect(args[i], entered + 1 + static_cast<NodeId>(i));
    args.erase(args.begin(), args.begin() + static_cast<ptrdiff_t>(wanted));
    if (args.empty()) {
      connect(entered, result);
      return;
    }
    // Applying the result of a fold is another fold.
    if (is_outermost) {
      const auto [entry, is_new] = later_contexts_.try_emplace({result, args.size()});
      if (is_new) entry->second = ++contexts_;
      context = entry->second;
    }
    attach(entered, {true, {nullptr, 0, std::move(args)}, result, context, is_outermost, site});
  }

  void meet(const Use& use, const Object& object) {
    ++steps_;
    const Object& shape = use.shape;
    if (use.applies && object.function != nullptr) {
      if (use.site != nullptr) targets_[use.site].insert({object.function, object.parts.size()});
      std::vector<NodeId> args = object.parts;
      args.insert(args.end(), shape.parts.begin(), shape.parts.end());
      enter(object.function, std::move(args), use.result, use.context, use.is_outermost);
    } else if (!use.applies && object.function == shape.function &&
               object.position == shape.position && object.parts.size() == shape.parts.size()) {
      if (use.arm != nullptr) taken_.insert(use.arm->body);
      for (size_t i = 0; i < shape.parts.size(); ++i) connect(object.parts[i], shape.parts[i]);
    }
  }

  void read(const Instance& instance) {
    context_ = instance.context;
    NodeId next = instance.result;
    for (const Var* param : params_of(*instance.global)) node_of_[param] = ++next;
    const auto* lam = as<Lam>(instance.global->body);
    term(lam != nullptr ? lam->body : instance.global->body, instance.result);
  }

  NodeId value(Expr* e) {
    if (const Var* var = var_of(e)) return node_of_[var];
    const NodeId result = node();
    term(e, result);
    return result;
  }

  std::vector<NodeId> values(std::span<Expr*> items) {
    std::vector<NodeId> result;
    for (Expr* item : items) result.push_back(value(item));
    return result;
  }

  void open(NodeId scrutinee, const ProbeArm* arm, size_t position, std::span<Var*> fields) {
    Object shape{arm != nullptr ? arm->function : nullptr, position, {}};
    for (const Var* field : fields) shape.parts.push_back(node_of_[field]);
    if (arm != nullptr || !fields.empty())
      attach(scrutinee, {.applies = false, .shape = std::move(shape), .arm = arm});
  }

  // Whether an argument is a closure that is built here. A constructor's recursor does not count.
  bool brings_closure(const App& app) {
    const Var* head = var_of(app.function);
    bool found = false;
    for (const Expr* arg : app.args) {
      Expr* closure = arg->kind == Kind::Local ? closure_of_[var_of(arg)] : nullptr;
      if (closure != nullptr && head != nullptr && mentions(closure, head)) return false;
      found = found || closure != nullptr || arg->kind == Kind::Ref;
    }
    return found;
  }

  // A recursion that comes back to a site stays in the context that it has reached.
  Context context_for(const App& app) {
    if (context_ == 0) return ++contexts_;
    size_t depth = 0;
    for (Context each = context_; nestings_.contains(each); each = nestings_[each].outer, ++depth) {
      if (nestings_[each].site == &app) return context_;
    }
    if (depth == deepest_nesting_ || !brings_closure(app)) return context_;
    nestings_[++contexts_] = {context_, &app};
    return contexts_;
  }

  void application(App& app, NodeId result) {
    if (app.targets == fallback_mark()) return;
    Global* callee = global_of(app.function);
    if (callee != nullptr && arity(*callee) > 0) {
      enter(callee, values(app.args), result, context_, context_ == 0, &app);
    } else {
      attach(value(app.function),
             {true, {nullptr, 0, values(app.args)}, result, context_for(app), context_ == 0, &app});
    }
  }

  void term(Expr* e, NodeId result) {
    ++steps_;
    // The parameters of a join point get the nodes after its label's.
    for_each_binder(e, [&](const Var* var) { node_of_[var] = node(); });
    if (const Var* var = var_of(e)) {
      connect(node_of_[var], result);
    } else if (Global* global = global_of(e)) {
      enter(global, {}, result, 0, false);
    } else if (auto* app = as<App>(e)) {
      application(*app, result);
    } else if (auto* con = as<Con>(e)) {
      add(result,
          &objects_.emplace_back(Object{nullptr, con->constructor->position, values(con->fields)}));
    } else if (auto* let = as<Let>(e)) {
      if (is_partial(let->value)) closure_of_[let->var] = let->value;
      term(let->value, node_of_[let->var]);
    } else if (auto* jump = as<Jump>(e)) {
      NodeId param = node_of_[jump->label];
      for (const NodeId arg : values(jump->args)) connect(arg, ++param);
    } else if (auto* match = as<Case>(e)) {
      const NodeId scrutinee = value(match->scrutinee);
      for (size_t i = 0; i < match->arms.size(); ++i)
        open(scrutinee, nullptr, i, match->arms[i].fields);
    } else if (auto* probe = as<Probe>(e)) {
      const NodeId scrutinee = value(probe->scrutinee);
      probes_.insert(probe);
      for (const ProbeArm& arm : probe->arms) open(scrutinee, &arm, 0, arm.fields);
    }
    for_each_slot(e, [&](Expr* child, bool is_tail) {
      if (is_tail) term(child, result);
    });
  }

  size_t deepest_nesting_;
  VarMap<Expr*> closure_of_;
  VarMap<NodeId> node_of_;  // In the instance that is being read.
  std::deque<Node> nodes_;
  std::vector<NodeId> channels_;
  std::deque<Object> objects_;
  std::deque<Use> uses_;
  std::unordered_set<std::pair<NodeId, uintptr_t>, PairHash> held_;
  std::unordered_set<std::pair<NodeId, uintptr_t>, PairHash> edges_;
  std::unordered_map<std::pair<Context, uintptr_t>, NodeId, PairHash> instances_;
  std::unordered_map<std::pair<NodeId, uintptr_t>, Context, PairHash> later_contexts_;
  std::unordered_map<Context, Nesting> nestings_;
  std::vector<Instance> unread_;
  std::vector<std::pair<const Use*, const Object*>> meetings_;
  std::vector<NodeId> changed_;
  std::unordered_map<App*, std::set<Target>> targets_;
  std::unordered_set<Probe*> probes_;
  std::unordered_set<const Expr*> taken_;  // The bodies of their arms that something reaches.
  Context context_ = 0;
  Context contexts_ = 0;
  size_t steps_ = 0;
};

}  // namespace

const Targets* fallback_mark() {
  static const Targets kMark;
  return &kMark;
}

Flow::Flow(Job& job) : program_(job.program) {
  std::optional<Solver> solver(std::in_place, job.has_coarse_flow ? 0 : kDeepestNesting);
  bool is_complete = solver->solve(program_);
  if (!is_complete && !std::exchange(job.has_coarse_flow, true))
    is_complete = solver.emplace(0).solve(program_);
  if (is_complete) solver->drop_idle_arms();
  solver->mark_cells(job.cell_size);
  for (const auto& [site, targets] : solver->targets()) {
    site->targets = &*sets_.insert({{targets.begin(), targets.end()}}).first;
  }
}

Flow::~Flow() {
  for (const Global* global : program_.globals) {
    for_each_node(global->body, [](Expr* e) {
      auto* app = as<App>(e);
      if (app != nullptr && app->targets != fallback_mark()) app->targets = nullptr;
    });
  }
}

}  // namespace cedc::ir
