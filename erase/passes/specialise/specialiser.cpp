// The walk over calls, the patterns of closures, and the making of copies.
#include "erase/passes/specialise/specialiser.h"

#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/arithmetic.h"
#include "erase/passes/sink.h"

namespace cedc::ir {

// Code that was inlined or copied earns nothing, so that the passes' budgets do not compound.
Copies::Copies(Job& job) : budget(kBaseBudget) {
  for (const Global* global : job.program.globals) {
    const size_t size = size_of(global->body);
    budget += kBudgetPerNode * (size - std::min(size, job.inlined[global]));
  }
  if (!job.plain_copies_left)
    job.plain_copies_left = kBaseOutsideLoops + ((budget - kBaseBudget) / 2);
}

// Visits only what stays reachable, so a general version that loses its last call costs nothing.
bool Specialiser::run() {
  for (Global* root : program_.roots) {
    is_called_[root] = true;
    reach(root);
  }
  while (!unvisited_.empty()) {
    current_ = unvisited_.front();
    unvisited_.pop_front();
    values_.clear();
    uses_.clear();
    for_each_node(current_->body, [&](Expr* e) {
      if (const Var* var = var_of(e)) ++uses_[var];
    });
    if (enters(*current_, is_called_[current_])) visit(current_->body);
    for_each_node(current_->body, [&](Expr* e) {
      if (const Global* callee = callee_of(e)) is_called_[callee] = true;
    });
    for_each_global(current_->body, [&](Global* global) { reach(global); });
  }
  return changed_;
}

void Specialiser::reach(Global* global) {
  if (!std::exchange(reached_[global], true)) unvisited_.push_back(global);
}

const Traits& Specialiser::traits(Global& function) {
  std::optional<Traits>& slot = traits_[&function];
  return slot ? *slot : slot.emplace(function);
}

Expr* Specialiser::original(const Global& function) {
  return clone(program_, originals_[&function] != nullptr ? originals_[&function] : function.body);
}

void Specialiser::visit(Expr*& e) {
  if (auto* binding = as<Let>(e)) values_[binding->var] = binding->value;
  auto* app = as<App>(e);
  if (app == nullptr) {
    for_each_child(e, [&](Expr*& child) { visit(child); });
    return;
  }
  Global* callee = callee_of(app);
  Expr* call = callee != nullptr ? known_call(*callee, *app)
               : is_partial(app) ? closure(*head_of(app), *app)
                                 : unknown_call(*app);
  if (call == nullptr) return;
  if (originals_[current_] == nullptr) {
    traits(*current_);
    originals_[current_] = clone(program_, current_->body);
  }
  e = call;
  changed_ = true;
}

// Arguments that no copy takes are applied to the result, which is an unknown function.
Expr* Specialiser::known_call(Global& callee, App& app) {
  Expr* call = specialised_call(callee, app.args, app.span);
  const App& now = call != nullptr ? cast<App>(call) : app;
  const size_t taken = arity(*head_of(&now));
  if (now.args.size() <= taken) return call;
  Var* result = program_.var("t", Rep::Value);
  Expr* rest = unknown_call(
      *program_.make<App>(app.span, program_.local(result), now.args.subspan(taken), app.targets));
  if (rest == nullptr) return call;
  return let(program_, result, apply(program_, now.function, now.args.first(taken), app.span),
             rest);
}

// The arguments that are yet to come are the last leaves of a call, and are left off it again.
Expr* Specialiser::closure(Global& function, const App& app) {
  if (!copies_closure(function, app.args.size())) return nullptr;
  const size_t missing = arity(function) - app.args.size();
  std::vector<Expr*> args = locals(program_, fresh_vars(program_, missing, "x"));
  args.insert(args.begin(), app.args.begin(), app.args.end());
  Expr* call = specialised_call(function, args, app.span);
  if (call == nullptr) return nullptr;
  const App& whole = cast<App>(call);
  return apply(program_, whole.function, whole.args.first(whole.args.size() - missing), app.span);
}

Expr* Specialiser::value_of(Expr* atom) {
  if (const Global* global = global_of(atom))
    return arity(*global) > 0 ? atom : constant_value(*global);
  const auto found = values_.find(var_of(atom));
  return found != values_.end() ? found->second : nullptr;
}

Pattern Specialiser::pattern_of(Expr* atom) {
  size_t room = kLargestPattern;
  return pattern_of(atom, room);
}

Pattern Specialiser::pattern_of(Expr* atom, size_t& room) {
  Pattern pattern{.atom = atom};
  Expr* value = room > 0 ? value_of(atom) : nullptr;
  if (value == nullptr) return pattern;
  std::span<Expr*> parts;
  if (auto* con = as<Con>(value)) {
    pattern = {.form = Pattern::Form::Data, .atom = atom, .constructor = con->constructor};
    parts = con->fields;
  } else if (value->kind == Kind::Ref || is_partial(value)) {
    auto* app = as<App>(value);
    pattern = {.form = Pattern::Form::Closure,
               .atom = atom,
               .function = global_of(app != nullptr ? app->function : value)};
    if (app != nullptr) parts = app->args;
  } else {
    return pattern;
  }
  --room;
  for (size_t i = 0; i < parts.size(); ++i) {
    const bool useful = pattern.function == nullptr || traits(*pattern.function).inspects[i];
    Pattern part = useful ? pattern_of(parts[i], room) : Pattern{.atom = parts[i]};
    const bool is_encoded_list = part.function != nullptr && part.function == pattern.function &&
                                 selects(*part.function, parts.size());
    pattern.parts.push_back(is_code(part) && !is_encoded_list ? std::move(part)
                                                              : Pattern{.atom = parts[i]});
  }
  return pattern;
}

// A closure or a record of closures. A list of them is data, and so is a cell of encoded data.
bool Specialiser::is_code(const Pattern& pattern) {
  if (pattern.function != nullptr && !pattern.parts.empty() &&
      pattern.parts.size() == job_.cell_size[pattern.function])
    return false;
  return pattern.holds_closure() &&
         (pattern.constructor == nullptr ||
          std::ranges::count(pattern.constructor->fields, FieldKind::Recursive) == 0);
}

std::vector<Pattern> Specialiser::patterns_of(Global& callee, std::span<Expr* const> args) {
  const Traits& function = traits(callee);
  std::vector<Pattern> patterns;
  for (size_t i = 0; i < args.size(); ++i) {
    const bool matters = args.size() > arity(callee) || function.inspects[i];
    // Copying a loop for the first value of its accumulator would only peel off one turn.
    const bool is_static = i >= arity(callee) || !function.varies[i];
    Pattern pattern = matters && is_static ? pattern_of(args[i]) : Pattern{};
    patterns.push_back(is_code(pattern) ? std::move(pattern) : Pattern{.atom = args[i]});
  }
  return patterns;
}

std::vector<const Lineage*> Specialiser::enclosing_copies() {
  std::vector<const Lineage*> copies;
  for (const Global* copy = current_; copies_.lineage[copy].origin != nullptr;
       copy = copies_.lineage[copy].parent)
    copies.push_back(&copies_.lineage[copy]);
  return copies;
}

std::vector<const Lineage*> Specialiser::enclosing_copies_of(const Global& callee) {
  std::vector<const Lineage*> copies = enclosing_copies();
  std::erase_if(copies, [&](const Lineage* copy) { return copy->origin != &callee; });
  return copies;
}

// Forgets what has grown since an enclosing copy of `callee`. False if there are too many of those.
bool Specialiser::generalise(const Global& callee, std::vector<Pattern>& patterns) {
  const std::vector<const Lineage*> copies = enclosing_copies_of(callee);
  for (const Lineage* copy : copies) {
    for (size_t i = 0; i < std::min(patterns.size(), copy->patterns.size()); ++i) {
      if (patterns[i].has_grown_from(copy->patterns[i])) patterns[i] = {.atom = patterns[i].atom};
    }
  }
  return copies.size() < kMostNestedCopiesOfOne && copies_.lineage[current_].depth < kDeepestCopy;
}

// The same test for growth, on the number of arguments: whether a call has more than an enclosing
// copy of the function took. A function that calls itself with more is its own such copy.
bool Specialiser::piles_up(Global& callee, size_t args) {
  if (args == arity(callee)) return false;
  return args > kMostLeaves + arity(callee) || traits(callee).piles_arguments ||
         std::ranges::any_of(enclosing_copies_of(callee), [&](const Lineage* copy) {
           return arity(callee) < copy->patterns.size() && copy->patterns.size() < args;
         });
}

// A switch on encoded data is a loop in the making.
size_t& Specialiser::budget_for(Global& callee) {
  const bool is_loop =
      !definitions_.simplifier().may_inline[&callee] || code_of(callee)->kind == Kind::Probe;
  return is_loop || !job_.plain_copies_left ? copies_.budget : *job_.plain_copies_left;
}

Expr* Specialiser::specialised_call(Global& callee, std::span<Expr* const> args, Span span) {
  const size_t wanted = arity(callee);
  if (piles_up(callee, args.size())) {
    Expr* call = specialised_call(callee, args.first(wanted), span);
    if (call == nullptr) return nullptr;
    std::vector<Expr*> all(cast<App>(call).args.begin(), cast<App>(call).args.end());
    all.insert(all.end(), args.begin() + static_cast<ptrdiff_t>(wanted), args.end());
    return apply(program_, cast<App>(call).function, all, span);
  }
  std::vector<Pattern> patterns = patterns_of(callee, args);
  const bool raises_arity = args.size() > arity(callee) && traits(callee).returns_closure;
  auto knows_nothing = [&] {
    return !raises_arity && std::ranges::all_of(patterns, &Pattern::is_leaf);
  };
  if (knows_nothing() || traits(callee).size > kLargestCopied) return nullptr;
  const bool may_copy =
      copies_.made.contains(Signature(callee, patterns).key()) || generalise(callee, patterns);
  const Signature signature(callee, patterns);
  if (knows_nothing() || signature.leaves().size() > std::max(kMostLeaves, arity(callee)))
    return nullptr;
  auto found = copies_.made.find(signature.key());
  if (found == copies_.made.end()) {
    if (may_copy && copies_.budget == 0 && traits(callee).is_recursive && counts(callee)) {
      job_.note_shortfall(
          *current_,
          "a fold over a number is not specialised, since the budget for copies is spent");
    }
    if (!may_copy || budget_for(callee) == 0) return nullptr;
    found = copies_.made.emplace(signature.key(), make_copy(callee, patterns, signature)).first;
  }
  // With nothing left to pass, a dummy keeps the copy a function, whose result is not retained.
  const std::vector<Expr*> dummy{program_.imm(0)};
  return apply(program_, program_.ref(found->second),
               signature.leaves().empty() ? dummy : signature.leaves(), span);
}

Expr* Specialiser::instantiate(Global& callee, const std::vector<Pattern>& /*patterns*/,
                               std::vector<Expr*> args) {
  return apply(program_, original(callee), args, callee.span);
}

Global* Specialiser::make_copy(Global& callee, const std::vector<Pattern>& patterns,
                               const Signature& signature) {
  std::vector<Var*> params;
  for (const Expr* leaf : signature.leaves()) {
    params.push_back(program_.var(leaf->kind == Kind::Local ? var_of(leaf)->name : "x"));
  }
  const std::vector<Expr*> args = signature.rebuild(program_, params);
  if (params.empty()) params.push_back(program_.var("_"));
  Expr* code = instantiate(callee, patterns, args);
  Global* copy =
      program_.add_global(callee.name, callee.span, abstract(program_, params, code, callee.span));
  if (job_.is_leftover[&callee]) job_.is_leftover[copy] = true;
  copies_.lineage[copy] = {current_, &callee, patterns, copies_.lineage[current_].depth + 1};
  definitions_.simplifier().run(*copy);
  sink_bindings_in(program_, *copy);
  definitions_.simplifier().run(*copy);
  const size_t size = params.size() + size_of(copy->body) + (job_.inlined[copy] / 16);
  budget_for(callee) -= std::min(budget_for(callee), size);
  const size_t inherited = std::min(job_.inlined[&callee], size_of(copy->body));
  job_.inlined[copy] = std::max(job_.inlined[copy] + inherited, kInlinedIntoACopy);
  return copy;
}

}  // namespace cedc::ir
