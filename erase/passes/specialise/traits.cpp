// Reads a function's traits off its simplified code.
#include "erase/passes/specialise/traits.h"

#include <algorithm>
#include <unordered_map>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// Maps each parameter, and each variable that names its evaluated form, to its position.
class Parameters {
 public:
  explicit Parameters(Global& function) {
    for (const Var* param : params_of(function)) positions_.emplace(param, positions_.size());
    for_each_node(function.body, [&](Expr* e) {
      const auto* let = as<Let>(e);
      const std::optional<size_t> found = let != nullptr ? position(let->value) : std::nullopt;
      if (found) positions_[let->var] = *found;
    });
  }

  std::optional<size_t> position(const Expr* e) const {
    const auto found = positions_.find(var_of(e));
    return found != positions_.end() ? std::optional(found->second) : std::nullopt;
  }

 private:
  std::unordered_map<const Var*, size_t> positions_;
};

}  // namespace

Traits::Traits(Global& function)
    : inspects(arity(function)),
      matches(arity(function)),
      varies(arity(function)),
      size(size_of(function.body)),
      is_recursive(mentions_itself(function)) {
  const Parameters params(function);
  for_each_node(function.body, [&](Expr* e) {
    if (is_match(e)) {
      if (const auto i = params.position(scrutinee_of(e))) inspects[*i] = matches[*i] = true;
    } else if (e->kind == Kind::App || e->kind == Kind::Jump) {
      for_each_child(e, [&](Expr* child) {
        if (const auto i = params.position(child)) inspects[*i] = true;
      });
    }
    if (e->kind != Kind::App || global_of(cast<App>(e).function) != &function) return;
    for (size_t i = 0; i < std::min(cast<App>(e).args.size(), varies.size()); ++i) {
      varies[i] = varies[i] || params.position(cast<App>(e).args[i]) != i;
    }
  });
  for_each_result(code_of(function), [&](Expr* result) {
    const Global* global = global_of(result);
    if (is_value(result)) ++built_results;
    piles_arguments = piles_arguments || (callee_of(result) == &function &&
                                          cast<App>(result).args.size() > arity(function));
    returns_closure =
        returns_closure || is_partial(result) || (global != nullptr && arity(*global) > 0);
  });
}

bool selects(Global& function, size_t captured) {
  const Parameters params(function);
  bool found = false;
  for_each_result(code_of(function), [&](Expr* result) {
    const auto i = params.position(result->kind == Kind::App ? cast<App>(result).function : result);
    found = found || (i && *i >= captured);
  });
  return found;
}

}  // namespace cedc::ir
