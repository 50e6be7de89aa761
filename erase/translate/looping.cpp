// A term with a simple type terminates. So each definition is given one by unification, and may
// loop if that type would have to contain itself. A checked mention of a global fits anywhere,
// while the unchecked mentions of one global share a type, which is what finds `w w`.
#include "erase/translate/looping.h"

#include <algorithm>
#include <unordered_map>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

class Typing {
 public:
  explicit Typing(const std::unordered_set<const Expr*>& unchecked) : unchecked_(unchecked) {}

  bool fails(Expr* body) {
    infer(body);
    for (Type type = 0; type < nodes_.size() && !recurs_; ++type) search(type);
    return recurs_;
  }

 private:
  using Type = size_t;
  enum class Visit : uint8_t { Never, Open, Closed };
  struct Node {
    Type same_as;
    std::vector<Type> parts;  // The argument and the result, if it is a function.
    Visit visit = Visit::Never;
  };

  Type make(std::vector<Type> parts = {}) {
    return nodes_.emplace_back(Node{nodes_.size(), std::move(parts)}).same_as;
  }

  Type find(Type type) {
    while (nodes_[type].same_as != type) {
      type = nodes_[type].same_as = nodes_[nodes_[type].same_as].same_as;
    }
    return type;
  }

  void unify(Type a, Type b) {
    a = find(a);
    b = find(b);
    if (a == b) return;
    if (nodes_[b].parts.empty()) std::swap(a, b);
    nodes_[a].same_as = b;
    for (size_t i = 0; i < nodes_[a].parts.size(); ++i)
      unify(nodes_[a].parts[i], nodes_[b].parts[i]);
  }

  void search(Type type) {
    Node& node = nodes_[find(type)];
    recurs_ = recurs_ || node.visit == Visit::Open;
    if (node.visit != Visit::Never) return;
    node.visit = Visit::Open;
    for (const Type part : node.parts) search(part);
    node.visit = Visit::Closed;
  }

  Type named(const void* name) {
    const auto [entry, is_new] = names_.try_emplace(name);
    return is_new ? entry->second = make() : entry->second;
  }

  // An unchecked match can take a function out of data and apply it to that same data.
  Type match(const Case& node) {
    const Type scrutinee = infer(node.scrutinee);
    const Type result = make();
    for (const Arm& arm : node.arms) {
      for (const Var* field : arm.fields) {
        if (unchecked_.contains(&node)) unify(named(field), scrutinee);
      }
      unify(infer(arm.body), result);
    }
    return result;
  }

  Type infer(Expr* e) {
    if (const Var* var = var_of(e)) return named(var);
    if (e->kind == Kind::Ref && unchecked_.contains(e)) return named(global_of(e));
    if (const auto* node = as<Case>(e)) return match(*node);
    if (const auto* lam = as<Lam>(e)) {
      Type type = infer(lam->body);
      for (size_t i = lam->params.size(); i-- > 0;) type = make({named(lam->params[i]), type});
      return type;
    }
    if (const auto* app = as<App>(e)) {
      Type type = infer(app->function);
      for (Expr* arg : app->args) {
        const Type result = make();
        unify(std::exchange(type, result), make({infer(arg), result}));
      }
      return type;
    }
    if (const auto* let = as<Let>(e)) {
      unify(named(let->var), infer(let->value));
      return infer(let->body);
    }
    if (const auto* mu = as<Mu>(e)) {
      recurs_ = recurs_ || unchecked_.contains(mu->match);  // Nothing has shown that it descends.
      return match(*mu->match);
    }
    for_each_child(e, [&](Expr* child) { infer(child); });
    return make();
  }

  const std::unordered_set<const Expr*>& unchecked_;
  std::deque<Node> nodes_;
  std::unordered_map<const void*, Type> names_;
  bool recurs_ = false;
};

using Unchecked = std::unordered_set<const Expr*>;

// Checked code has self-application too, but hardly in a λ that is applied on the spot.
bool is_written_to_loop(Expr* e, const Unchecked& unchecked) {
  const auto* app = as<App>(e);
  if (app == nullptr) return false;
  if (app->function->kind == Kind::Lam) return may_loop(app->function, unchecked);
  return unchecked.contains(app->function) && std::ranges::any_of(app->args, [&](const Expr* arg) {
           return same_atom(arg, app->function);
         });
}

void shield_in(Program& program, Expr*& e, const Unchecked& unchecked) {
  if (is_written_to_loop(e, unchecked)) {
    e = shield(program, e);
  } else {
    for_each_child(e, [&](Expr*& child) { shield_in(program, child, unchecked); });
  }
}

}  // namespace

// The Probe does nothing but keep the wrapper from being contracted.
Expr* shield(Program& program, Expr* e) {
  Var* term = program.var("shielded");
  Var* argument = program.var("x");
  Expr* call = apply(program, program.local(term), locals(program, {&argument, 1}));
  Expr* body = program.make<Probe>(e->span, program.local(term), std::span<ProbeArm>{}, call);
  return let(program, term, e, abstract(program, {&argument, 1}, body, e->span));
}

bool may_loop(Expr* e, const Unchecked& unchecked) { return Typing(unchecked).fails(e); }

void shield_loops(Program& program, const Unchecked& unchecked) {
  for (Global* global : program.globals) shield_in(program, global->body, unchecked);
}

}  // namespace cedc::ir
