// Copies a function for what a call knows about its arguments, and simplifies the copy. The calls
// in the copy are treated in turn, so a recursive call with the same knowledge ties the knot.
//
// Three things bound the work: an argument whose pattern has grown since an enclosing copy of the
// same function is taken as unknown, copies nest only so deep, and their total size has a budget.
#include <algorithm>
#include <map>
#include <unordered_map>

#include "erase/passes/passes.h"
#include "erase/passes/reuse.h"
#include "erase/simplify/definitions.h"
#include "erase/specialise/dispatch.h"
#include "erase/specialise/pattern.h"
#include "erase/specialise/traits.h"
#include "erase/terms.h"
#include "erase/walk.h"

namespace cedc::ir {
namespace {

constexpr size_t kLargestPattern = 24;
constexpr size_t kLargestCopied = 3000;
constexpr size_t kLargestFusion = 240;
constexpr size_t kMostLeaves = 24;
constexpr size_t kDeepestCopy = 40;
constexpr size_t kMostNestedCopiesOfOne = 8;
constexpr size_t kMostExtraArguments = 8;
constexpr size_t kBaseBudget = 4000;
constexpr size_t kInlinedIntoACopy = 1000;
constexpr size_t kBudgetPerNode = 4;
constexpr int kMostRounds = 4;

// Besides closures, which every mode looks for.
enum class Mode : uint8_t {
  Functions,
  // Leaves constructors and algebras as they are. Most will be inlined into folds, and then dead.
  Folds,
  Encodings,
  Data,
};

// How a global came to be, if it is a copy.
struct Lineage {
  const Global* parent = nullptr;  // The global whose call asked for it.
  const Global* origin = nullptr;
  std::vector<Pattern> patterns;
  size_t depth = 0;
};

class Specialiser {
 public:
  // Copies are charged to `budget`, which all the rounds of a pass share.
  Specialiser(Program& program, Mode mode, size_t& budget)
      : program_(program),
        mode_(mode),
        definitions_(program, Simplifier::Target::Machine),
        dispatch_(program),
        budget_(budget) {
    if (mode == Mode::Data) rebuilds_ = rebuilt_parameters(program);
  }

  // Visits only what stays reachable, so a general version that loses its last call costs nothing.
  bool run() {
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
      if (mode_ != Mode::Folds || is_called_[current_] || !selects(*current_, 0))
        visit(current_->body);
      for_each_node(current_->body, [&](Expr* e) {
        if (const Global* callee = callee_of(e)) is_called_[callee] = true;
      });
      for_each_global(current_->body, [&](Global* global) { reach(global); });
    }
    return changed_;
  }

 private:
  void reach(Global* global) {
    if (!std::exchange(reached_[global], true)) unvisited_.push_back(global);
  }

  const Traits& traits(Global& function) {
    std::optional<Traits>& slot = traits_[&function];
    return slot ? *slot : slot.emplace(function);
  }

  // A copy of the code as it was before this pass changed its calls.
  Expr* original(const Global& function) {
    return clone(program_,
                 originals_[&function] != nullptr ? originals_[&function] : function.body);
  }

  void replace(Expr*& slot, Expr* replacement) {
    if (originals_[current_] == nullptr) {
      traits(*current_);
      originals_[current_] = clone(program_, current_->body);
    }
    slot = replacement;
    changed_ = true;
  }

  void visit(Expr*& e) {
    if (auto* binding = as<Let>(e)) {
      values_[binding->var] = binding->value;
    }
    auto* app = as<App>(e);
    if (app == nullptr) {
      for_each_child(e, [&](Expr*& child) { visit(child); });
    } else if (Global* callee = callee_of(app)) {
      if (Expr* call = specialised_call(*callee, app->args, app->span)) replace(e, call);
    } else if (dispatch_.applies_data(*app)) {
      std::vector<Expr*> args{app->function};
      args.insert(args.end(), app->args.begin(), app->args.end());
      if (Expr* call =
              specialised_call(*dispatch_.function_for(*app, *current_), args, app->span)) {
        replace(e, call);
      } else if (mode_ == Mode::Encodings && Dispatch::is_shallow(*app)) {
        replace(e, dispatch_.expand(*app));
      }
    }
  }

  Expr* value_of(Expr* atom) {
    if (const Global* global = global_of(atom))
      return arity(*global) > 0 ? atom : constant_value(*global);
    const auto found = values_.find(var_of(atom));
    return found != values_.end() ? found->second : nullptr;
  }

  Pattern pattern_of(Expr* atom, size_t& room) {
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
  static bool is_code(const Pattern& pattern) {
    if (pattern.function != nullptr && !pattern.parts.empty() &&
        pattern.parts.size() == pattern.function->cell_size)
      return false;
    return pattern.holds_closure() &&
           (pattern.constructor == nullptr ||
            std::ranges::count(pattern.constructor->fields, FieldKind::Recursive) == 0);
  }

  static bool is_tuple(const Pattern& pattern) {
    return pattern.constructor != nullptr &&
           pattern.constructor->datatype->constructors.size() == 1;
  }

  // A producer that `consumer` can be joined to. One that only rebuilds its argument is left as it
  // is, so that a linear conversion stays a baseline to measure against.
  Pattern producer_of(Expr* atom, const Traits& consumer) {
    Pattern pattern{.atom = atom};
    Expr* value = atom->kind == Kind::Local && uses_[var_of(atom)] == 1 ? value_of(atom) : nullptr;
    Global* producer = value != nullptr ? callee_of(value) : nullptr;
    if (producer == nullptr || cast<App>(value).args.size() > arity(*producer) ||
        rebuilds_[producer])
      return pattern;
    const Traits& produces = traits(*producer);
    if (!produces.is_recursive || produces.built_results == 0 ||
        produces.size + (produces.built_results * consumer.size) > kLargestFusion) {
      return pattern;
    }
    pattern = {.form = Pattern::Form::Call, .atom = atom, .function = producer};
    for (Expr* arg : cast<App>(value).args) pattern.parts.push_back({.atom = arg});
    return pattern;
  }

  std::vector<Pattern> patterns_of(Global& callee, std::span<Expr* const> args) {
    const Traits& function = traits(callee);
    std::vector<Pattern> patterns;
    bool fused = false;
    for (size_t i = 0; i < args.size(); ++i) {
      const bool is_extra = i >= arity(callee);
      const bool takes_apart =
          mode_ == Mode::Data && !is_extra && function.matches[i] && function.is_recursive;
      size_t room =
          is_extra || args.size() > arity(callee) || function.inspects[i] ? kLargestPattern : 0;
      Pattern pattern = pattern_of(args[i], room);
      // Copying a loop for the first value of its accumulator would only peel off one turn.
      const bool is_static = is_extra || !function.varies[i];
      if (!(takes_apart && is_tuple(pattern)) && !(is_static && is_code(pattern)))
        pattern = {.atom = args[i]};
      if (takes_apart && pattern.is_leaf() && !fused && params_of(callee)[i]->rep != Rep::Lazy) {
        pattern = producer_of(args[i], function);
        fused = !pattern.is_leaf();
      }
      patterns.push_back(std::move(pattern));
    }
    return patterns;
  }

  // Forgets what has grown since an enclosing copy of `callee`. False if there are too many of
  // those.
  bool generalise(const Global& callee, std::vector<Pattern>& patterns) {
    size_t copies = 0;
    for (const Global* global = current_; global != nullptr; global = lineage_[global].parent) {
      const Lineage& lineage = lineage_[global];
      if (lineage.origin != &callee) continue;
      ++copies;
      for (size_t i = 0; i < std::min(patterns.size(), lineage.patterns.size()); ++i) {
        if (patterns[i].has_grown_from(lineage.patterns[i]))
          patterns[i] = {.atom = patterns[i].atom};
      }
    }
    return copies < kMostNestedCopiesOfOne && lineage_[current_].depth < kDeepestCopy;
  }

  // Whether this call has more arguments than an enclosing copy of the same function took.
  bool piles_up(const Global& callee, size_t args) {
    for (const Global* global = current_; global != nullptr; global = lineage_[global].parent) {
      const Lineage& lineage = lineage_[global];
      if (lineage.origin == &callee && arity(callee) < lineage.patterns.size() &&
          lineage.patterns.size() < args)
        return true;
    }
    return false;
  }

  Expr* specialised_call(Global& callee, std::span<Expr* const> args, Span span) {
    const size_t wanted = arity(callee);
    if (args.size() > wanted &&
        (traits(callee).piles_arguments || args.size() > wanted + kMostExtraArguments ||
         piles_up(callee, args.size()))) {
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
        copies_.contains(Signature(callee, patterns).key()) || generalise(callee, patterns);
    const Signature signature(callee, patterns);
    if (knows_nothing() || signature.leaves().size() > std::max(kMostLeaves, arity(callee)))
      return nullptr;
    auto found = copies_.find(signature.key());
    if (found == copies_.end()) {
      if (!may_copy || budget_ == 0) return nullptr;
      found = copies_.emplace(signature.key(), make_copy(callee, patterns, signature)).first;
    }
    // With nothing left to pass, a dummy keeps the copy a function, whose result is not retained.
    const std::vector<Expr*> dummy{program_.imm(0)};
    return apply(program_, program_.ref(found->second),
                 signature.leaves().empty() ? dummy : signature.leaves(), span);
  }

  // The producer's code, with the consumer's at each place where it builds a result.
  Expr* fuse(Global& consumer, std::vector<Expr*> args, size_t position) {
    const App& produce = cast<App>(args[position]);
    Lam& producer = cast<Lam>(original(*global_of(produce.function)));
    std::vector<std::pair<Var*, Expr*>> named;
    for (Expr*& arg : args) {
      if (is_atom(arg) || arg == &produce) continue;
      named.emplace_back(program_.var("t"), arg);
      arg = program_.local(named.back().first);
    }
    for_each_result(producer.body, [&](Expr*& result) {
      const bool is_built = is_value(result) || (is_atom(result) && result->kind != Kind::Local);
      args[position] = result;
      result = apply(program_, is_built ? original(consumer) : program_.ref(&consumer), args,
                     consumer.span);
    });
    Expr* code = apply(program_, &producer, produce.args);
    for (const auto& [var, value] : named) code = let(program_, var, value, code);
    return code;
  }

  Global* make_copy(Global& callee, const std::vector<Pattern>& patterns,
                    const Signature& signature) {
    std::vector<Var*> params;
    for (const Expr* leaf : signature.leaves()) {
      params.push_back(program_.var(leaf->kind == Kind::Local ? var_of(leaf)->name : "x"));
    }
    const std::vector<Expr*> args = signature.rebuild(program_, params);
    if (params.empty()) params.push_back(program_.var("_"));
    const auto produced = std::ranges::find(patterns, Pattern::Form::Call, &Pattern::form);
    Expr* code = produced != patterns.end()
                     ? fuse(callee, args, static_cast<size_t>(produced - patterns.begin()))
                     : apply(program_, original(callee), args, callee.span);
    Global* copy = program_.add_global(callee.name, callee.span,
                                       abstract(program_, params, code, callee.span));
    lineage_[copy] = {current_, &callee, patterns, lineage_[current_].depth + 1};
    definitions_.simplifier().run(*copy);
    sink_bindings_in(program_, *copy);
    definitions_.simplifier().run(*copy);
    budget_ -= std::min(budget_, params.size() + size_of(copy->body) + (copy->inlined / 16));
    // A copy is no new source code, so it keeps little of a definition's allowance for inlining.
    copy->inlined = std::max(copy->inlined, kInlinedIntoACopy);
    return copy;
  }

  Program& program_;
  Mode mode_;
  DefinitionSimplifier definitions_;
  Dispatch dispatch_;
  size_t& budget_;
  GlobalMap<std::optional<size_t>> rebuilds_;
  GlobalMap<std::optional<Traits>> traits_;
  GlobalMap<Expr*> originals_;
  GlobalMap<Lineage> lineage_;
  GlobalMap<bool> reached_;
  GlobalMap<bool> is_called_;
  std::deque<Global*> unvisited_;
  std::map<std::vector<uintptr_t>, Global*> copies_;

  bool changed_ = false;

  Global* current_ = nullptr;
  std::unordered_map<const Var*, Expr*> values_;
  std::unordered_map<const Var*, size_t> uses_;
};

// Code that was inlined or copied earns nothing, so that the passes' budgets do not compound.
size_t budget_for(const Program& program) {
  size_t budget = kBaseBudget;
  for (const Global* global : program.globals) {
    const size_t size = size_of(global->body);
    budget += kBudgetPerNode * (size - std::min(size, global->inlined));
  }
  return budget;
}

}  // namespace

// Each round can bring known arguments to calls that had none.
void specialise_functions(Program& program) {
  size_t budget = budget_for(program);
  for (int round = 0; round < kMostRounds && Specialiser(program, Mode::Functions, budget).run();
       ++round) {
    simplify(program);
  }
}

void specialise_encodings(Program& program) {
  separate_encodings(program);
  size_t budget = budget_for(program);
  for (const Mode mode : {Mode::Folds, Mode::Encodings}) {
    for (int round = 0; round < kMostRounds; ++round) {
      if (const Flow flow(program); !Specialiser(program, mode, budget).run()) break;
      simplify(program);
    }
  }
}

void specialise_data(Program& program) {
  size_t budget = budget_for(program);
  for (int round = 0; round < kMostRounds && Specialiser(program, Mode::Data, budget).run();
       ++round) {
    simplify(program);
    sink_bindings(program);
    find_strictness(program);
    simplify(program);
  }
}

}  // namespace cedc::ir
