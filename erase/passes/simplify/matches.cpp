// The simplifier's treatment of constructors, of matches, and of the join points that let the
// branches of a match share their continuation.
#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/simplify/budgets.h"
#include "erase/passes/simplify/simplifier.h"

namespace cedc::ir {
namespace {

// Whether the arm answers with the very value that selected it.
bool returns_scrutinee(const Case& match, size_t position) {
  const Arm& arm = match.arms[position];
  if (same_atom(arm.body, match.scrutinee)) return true;
  if (const auto* imm = as<Imm>(arm.body)) {
    return arm.fields.empty() && imm->value == nullary_immediate(match.arms.size(), position);
  }
  const auto* con = as<Con>(arm.body);
  return con != nullptr && con->constructor->position == position &&
         con->constructor->datatype->constructors.size() == match.arms.size() &&
         std::ranges::equal(con->fields, arm.fields, {}, var_of);
}

// What a finished match comes to when its arms make no use of the distinction.
Expr* collapse(Case& match) {
  bool rebuilds = !match.arms.empty();
  bool constant = rebuilds;
  for (size_t i = 0; i < match.arms.size(); ++i) {
    const Arm& arm = match.arms[i];
    rebuilds = rebuilds && returns_scrutinee(match, i);
    constant = constant && same_atom(arm.body, match.arms[0].body) &&
               std::ranges::count(arm.fields, var_of(arm.body)) == 0;
  }
  if (constant) return match.arms[0].body;
  return rebuilds ? match.scrutinee : &match;
}

// Whether knowing the variable to be an immediate would settle a match in `e`.
bool tests(Expr* e, const Var* var) {
  bool found = false;
  for_each_node(e, [&](Expr* node) {
    const auto* let = as<Let>(node);
    const auto* prim = as<Prim>(node);
    found =
        found || (is_match(node) && var_of(scrutinee_of(node)) == var) ||
        (let != nullptr && var_of(let->value) == var) ||
        (prim != nullptr && (prim->op == Op::Less || prim->op == Op::Equal) && mentions(node, var));
  });
  return found;
}

// Whether `e` goes straight to its result, with no call and no choice.
bool only_builds(const Expr* e) {
  if (const auto* let = as<Let>(e)) return only_builds(let->value) && only_builds(let->body);
  return is_atom(e) || e->kind == Kind::Prim || e->kind == Kind::Con || is_partial(e);
}

}  // namespace

Expr* Simplifier::construct(const Con& con) {
  const std::span<Expr*> fields = atoms(con.fields);
  const Constructor& constructor = *con.constructor;
  const auto* imm = as<Imm>(fields[0]);
  if (machine_ && imm != nullptr && is_successor(constructor)) {
    if (constructor.position == 1 && imm->value >= 0 && imm->value < kMaxImmediate) {
      return program_.imm(imm->value + 1);
    }
    if (constructor.position == 0 && imm->value < 0 && imm->value >= -kMaxImmediate) {
      return program_.imm(imm->value - 1);
    }
  }
  if (Var* whole =
          matched_as(constructor.datatype->constructors.size(), constructor.position, fields)) {
    return program_.local(whole);
  }
  return program_.make<Con>(con.span, con.constructor, fields, con.typed);
}

// The variable that an enclosing match found to be this very constructor, or null.
Var* Simplifier::matched_as(size_t count, size_t position, std::span<Expr* const> fields) {
  Var* whole = fields[0]->kind == Kind::Local ? facts_[var_of(fields[0])].whole : nullptr;
  Expr* value = whole != nullptr ? facts_[whole].value : nullptr;
  const auto* matched = value != nullptr ? as<Con>(value) : nullptr;
  const auto is_field = [&](const Expr* field, const Expr* given) {
    const Expr* evaluated = facts_[var_of(field)].alias;
    return same_atom(evaluated != nullptr ? evaluated : field, given) || same_atom(field, given);
  };
  return matched != nullptr && matched->constructor->position == position &&
                 matched->constructor->datatype->constructors.size() == count &&
                 std::ranges::equal(matched->fields, fields, is_field)
             ? whole
             : nullptr;
}

Expr* Simplifier::select(Expr* scrutinee, Next next) {
  Expr* node = next->shared ? copy(next->node) : next->node;
  next = next->next;
  if (Expr* branch = known_branch(node, scrutinee)) {
    changed_ = true;
    return simplify(branch, next);
  }
  if (machine_ && scrutinee->kind == Kind::Local) scrutinee = forced(scrutinee);
  if (node->kind == Kind::Probe) return probe(cast<Probe>(node), scrutinee, share(next));
  Case& source = cast<Case>(node);
  if (Expr* opposite = opposite_test(source, scrutinee)) {
    std::swap(source.arms[0], source.arms[1]);
    source.datatype = nullptr;
    scrutinee = opposite;
    changed_ = true;
  }
  if (source.arms.size() == 1) return match(source, scrutinee, next);
  if (machine_) return match(source, scrutinee, share(next));
  return finish(match(source, scrutinee, nullptr), next);
}

// The input that the match comes to, if the scrutinee settles that or does not matter.
Expr* Simplifier::known_branch(Expr* node, Expr* scrutinee) {
  Expr* value = known(scrutinee);
  if (auto* test = as<Probe>(node)) {
    // One with no arms is a shield, which a constructor needs since its fields may never end.
    if (value == nullptr || (test->arms.empty() && value->kind == Kind::Con)) return nullptr;
    const auto* app = as<App>(value);
    const std::span<Expr*> captured = app != nullptr ? app->args : std::span<Expr*>{};
    for (const ProbeArm& arm : test->arms) {
      if (arm.function == global_of(app != nullptr ? app->function : value) &&
          arm.fields.size() == captured.size()) {
        return bind_all(arm.fields, captured, arm.body);
      }
    }
    return test->fallback;
  }
  const Case& source = cast<Case>(node);
  if (source.arms.size() == 1 &&
      std::ranges::all_of(source.arms[0].fields, [&](Var* var) { return facts_[var].uses == 0; })) {
    return source.arms[0].body;
  }
  if (const auto* imm = value != nullptr ? as<Imm>(value) : nullptr) {
    const std::optional<Selection> selection = select_arm(source, imm->value);
    if (!selection) return nullptr;
    const Arm& arm = source.arms[selection->arm];
    return selection->field
               ? let(program_, arm.fields[0], program_.imm(*selection->field), arm.body)
               : arm.body;
  }
  if (source.arms.size() == 2 && source.arms[1].fields.size() == 1) {
    if (machine_ && is_needless_test(source, scrutinee)) return source.arms[1].body;
    if (Expr* below = predecessor(scrutinee)) {
      return let(program_, source.arms[1].fields[0], below, source.arms[1].body);
    }
  }
  const auto* con = value != nullptr ? as<Con>(value) : nullptr;
  if (con == nullptr || con->constructor->datatype->constructors.size() != source.arms.size())
    return nullptr;
  const Arm& arm = source.arms[con->constructor->position];
  return arm.fields.size() == con->fields.size() ? bind_all(arm.fields, con->fields, arm.body)
                                                 : nullptr;
}

Expr* Simplifier::match(Case& node, Expr* scrutinee, Next next) {
  node.scrutinee = scrutinee;
  Var* subject = var_of(scrutinee);
  for (size_t i = 0; i < node.arms.size(); ++i) {
    Arm& arm = node.arms[i];
    const Constructor* constructor =
        node.datatype != nullptr ? &node.datatype->constructors[i] : nullptr;
    const Mark mark = open();
    if (subject != nullptr && arm.fields.empty()) {
      assume(subject).alias = program_.imm(nullary_immediate(node.arms.size(), i), constructor);
    } else if (subject != nullptr && constructor != nullptr) {
      const std::span<Expr*> fields = program_.copy<Expr*>(locals(program_, arm.fields));
      assume(subject).value = program_.make<Con>({}, constructor, fields);
      facts_[arm.fields[0]].whole = subject;
    }
    arm.body = close(mark, simplify(arm.body, next));
  }
  Expr* result = machine_ ? as_operation(node) : nullptr;
  if (result == nullptr) result = collapse(node);
  changed_ = changed_ || result != &node;
  return result;
}

Expr* Simplifier::probe(Probe& node, Expr* scrutinee, Next next) {
  node.scrutinee = scrutinee;
  for (ProbeArm& arm : node.arms) {
    const Mark mark = open();
    if (const Var* subject = var_of(scrutinee)) {
      assume(subject).value =
          apply(program_, program_.ref(arm.function), locals(program_, arm.fields));
    }
    arm.body = close(mark, simplify(arm.body, next));
  }
  node.fallback = block(node.fallback, next);
  return &node;
}

Expr* Simplifier::recursion(Mu& mu) {
  mu.match->scrutinee = block(mu.match->scrutinee, nullptr);
  for (Arm& arm : mu.match->arms) arm.body = block(arm.body, nullptr);
  return &mu;
}

// Moves all that is large in a continuation into join points, so that many branches may use it.
Simplifier::Next Simplifier::share(Next next) {
  if (next == nullptr || next->shared) return next;
  Expr* node = next->node;
  if (const auto* app = as<App>(node)) {
    const Next rest = share(next->next);
    return push(Step::Apply, program_.make<App>(app->span, nullptr, atoms(app->args), app->targets),
                rest, true);
  }
  auto* source = as<Case>(node);
  if (next->step == Step::Select && source != nullptr &&
      source->arms.size() <= kWidestSharedMatch) {
    const Next rest = share(next->next);
    for (size_t i = 0; i < source->arms.size(); ++i) {
      source->arms[i].body = share_branch(source->arms[i].fields, source->arms[i].body, rest);
    }
    source->scrutinee = program_.imm(0);
    return push(Step::Select, node, nullptr, true);
  }
  if (next->step == Step::Select) {
    Var* subject = fresh("t", Rep::Value);
    scrutinee_of(node) = program_.local(subject);
    node = let(program_, subject, nullptr, node);
  }
  std::span<Var*> result = program_.vars({cast<Let>(node).var});
  Expr* body = share_branch(result, cast<Let>(node).body, next->next);
  return push(Step::Bind, let(program_, result[0], program_.imm(0), body), nullptr, true);
}

// Makes a branch into a join point. Returns the jump to it, in terms of new `fields`.
Expr* Simplifier::share_branch(std::span<Var*>& fields, Expr* body, Next next) {
  std::vector<Var*> params;
  std::vector<Expr*> args;
  fields = program_.copy<Var*>(fields);
  for (Var*& field : fields) {
    Var* param = std::exchange(field, fresh(field->name, field->rep));
    if (facts_[param].uses == 0) continue;
    params.push_back(param);
    args.push_back(program_.local(field));
  }
  Var* label = fresh("j", Rep::Lazy);
  Expr* handler = block(body, next);
  facts_[label].value =
      program_.make<Join>({}, label, program_.copy<Var*>(params), handler, nullptr);
  emit(facts_[label].value, true);
  changed_ = true;
  return program_.make<Jump>({}, label, program_.copy<Expr*>(args));
}

// Returns what to simplify next.
Expr* Simplifier::join_point(Join& join, Next& next) {
  Facts& facts = facts_[join.label];
  Expr* body = join.body;
  if (facts.uses == 1) {
    facts.pending = &join;
    return body;
  }
  next = share(next);
  join.handler = block(join.handler, next);
  facts.value = &join;
  emit(&join, true);
  return body;
}

// The continuation is already part of a join point that has been simplified, so it is dropped here.
Expr* Simplifier::jump(Var* label, std::span<Expr* const> args, Next next) {
  Facts& facts = facts_[label];
  if (facts.pending != nullptr) {
    changed_ = true;
    const Join& join = cast<Join>(std::exchange(facts.pending, nullptr));
    return simplify(bind_all(join.params, args, join.handler), next);
  }
  const Join& join = cast<Join>(facts.value);
  const size_t size = size_of(join.handler, kSmallHandler);
  // The backend makes a loop of a recursive call that nothing but the result follows, if it sees
  // both.
  const auto* last = block_.empty() ? nullptr : as<Let>(block_.back());
  bool informed = size <= kSmallHandler && last != nullptr &&
                  exact_callee_of(last->value) == current_ &&
                  std::ranges::count(args, last->var, var_of) > 0 && only_builds(join.handler);
  for (size_t i = 0; i < args.size() && size <= kSmallHandler; ++i) {
    const Expr* value = peek(args[i]);
    informed = informed || (value != nullptr &&
                            (value->kind != Kind::Imm || tests(join.handler, join.params[i])));
  }
  if (size > (informed ? kSmallHandler : kTinyHandler) || !spend(size)) {
    return program_.make<Jump>({}, label, atoms(args));
  }
  changed_ = true;
  Expr* code = copy(abstract(program_, join.params, join.handler));
  if (args.empty()) return simplify(code, nullptr);
  return simplify(bind_all(cast<Lam>(code).params, args, cast<Lam>(code).body), nullptr);
}

}  // namespace cedc::ir
