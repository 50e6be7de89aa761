// Each component is a copy of the function with a match around every result, which the simplifier
// then resolves.
#include "erase/passes/arithmetic/components.h"

#include <algorithm>

#include "erase/ir/tables.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/budgets.h"
#include "erase/passes/arithmetic/claims.h"

namespace cedc::ir {
namespace {

constexpr size_t kNoField = SIZE_MAX;

// All that the function may give besides its own results. A variable stands for what a let binds.
std::vector<Expr*> base_results(Global& function) {
  VarMap<Expr*> bound;
  for_each_node(function.body, [&](Expr* e) {
    if (auto* let = as<Let>(e)) bound[let->var] = let->value;
  });
  std::vector<Expr*> pending{code_of(function)};
  std::vector<Expr*> results;
  VarMap<bool> is_seen;
  while (!pending.empty()) {
    Expr* code = pending.back();
    pending.pop_back();
    for_each_result(code, [&](Expr* result) {
      if (const Var* var = var_of(result); var != nullptr && bound[var] != nullptr) {
        if (!std::exchange(is_seen[var], true)) pending.push_back(bound[var]);
      } else if (exact_callee_of(result) != &function) {
        Expr* value = result->kind == Kind::Ref ? constant_value(*global_of(result)) : nullptr;
        results.push_back(value != nullptr ? value : result);
      }
    });
  }
  return results;
}

// The small, flat datatype whose constructors are all that the function gives, or null. One that
// gives back an argument has none, since at another index that may be of any type.
const Datatype* result_datatype(Global& function) {
  const std::vector<Expr*> results = base_results(function);
  const auto built = std::ranges::find(results, Kind::Con, &Expr::kind);
  if (built == results.end()) return nullptr;
  const Datatype* datatype = cast<Con>(*built).constructor->datatype;
  for (const Expr* result : results) {
    const auto* con = as<Con>(result);
    const auto* imm = as<Imm>(result);
    if (con != nullptr ? con->constructor->datatype != datatype
                       : imm == nullptr || !select_constructor(*datatype, imm->value)) {
      return nullptr;
    }
  }
  size_t fields = 0;
  for (const Constructor& constructor : datatype->constructors) {
    if (std::ranges::count(constructor.fields, FieldKind::Recursive) > 0) return nullptr;
    fields += constructor.fields.size();
  }
  return fields <= kMostFields ? datatype : nullptr;
}

}  // namespace

Components::Components(Job& job, Global& function)
    : job_(job), program_(job.program), function_(function), datatype_(result_datatype(function)) {
  if (datatype_ == nullptr) return;
  if (datatype_->constructors.size() > 1) position_ = component(0, kNoField);
  for (const Constructor& constructor : datatype_->constructors) {
    std::vector<Global*>& fields = fields_.emplace_back();
    while (fields.size() < constructor.fields.size())
      fields.push_back(component(constructor.position, fields.size()));
  }
  for (Global* part : functions_) redirect(part->body);
}

Global* Components::component(size_t position, size_t field) {
  Global* part =
      program_.add_global(function_.name, function_.span, clone(program_, function_.body));
  for_each_result(code_of(*part),
                  [&](Expr*& result) { result = project(result, position, field); });
  return functions_.emplace_back(part);
}

void Components::redirect(Expr*& e) {
  if (exact_callee_of(e) == &function_) {
    e = gather(cast<App>(e).args, {}, nullptr);
  } else {
    for_each_child(e, [&](Expr*& child) { redirect(child); });
  }
}

// A field of one constructor and 0 for the others, or with kNoField the constructor's position.
Expr* Components::project(Expr* value, size_t position, size_t field) {
  const std::span<Arm> arms = program_.array<Arm>(datatype_->constructors.size());
  for (size_t i = 0; i < arms.size(); ++i) {
    arms[i].fields = program_.copy<Var*>(
        fresh_vars(program_, datatype_->constructors[i].fields.size(), "field"));
    arms[i].body = field != kNoField && i == position
                       ? program_.local(arms[i].fields[field])
                       : program_.imm(field == kNoField ? static_cast<int64_t>(i) : 0);
  }
  return program_.make<Case>({}, value, datatype_, arms, true);
}

// The result for these arguments, which must be atoms.
Expr* Components::gather(std::span<Expr* const> args, const std::vector<Global*>& unsolved,
                         Var* whole) {
  const auto call = [&](Global* part) {
    return apply(program_, program_.ref(part), args, function_.span);
  };
  Var* position = program_.var("position", Rep::Value);
  Expr* code = nullptr;
  for (size_t i = fields_.size(); i-- > 0;) {
    const Constructor* constructor = &datatype_->constructors[i];
    std::vector<Expr*> fields;
    for (Global* part : fields_[i]) {
      fields.push_back(std::ranges::count(unsolved, part) == 0
                           ? call(part)
                           : project(program_.local(whole), i, fields.size()));
    }
    Expr* built = fields.empty() ? program_.imm(nullary_immediate(fields_.size(), i), constructor)
                                 : program_.make<Con>(function_.span, constructor,
                                                      program_.copy<Expr*>(fields));
    Expr* test = prim(program_, Op::Equal,
                      {program_.local(position), program_.imm(static_cast<int64_t>(i))});
    code = code == nullptr ? built : branch(program_, test, built, code);
  }
  return position_ != nullptr ? let(program_, position, call(position_), code) : code;
}

bool Components::reassemble(const std::vector<Global*>& unsolved) {
  const bool is_enough =
      position_ != nullptr ? std::ranges::count(unsolved, position_) == 0 : unsolved.empty();
  if (functions_.empty() || !is_enough) return false;
  Global* recursion = keep_recursion(job_, function_);
  const std::vector<Expr*> args = locals(program_, params_of(function_));
  Var* whole = program_.var("whole");
  code_of(function_) =
      let(program_, whole, apply(program_, program_.ref(recursion), args, function_.span),
          gather(args, unsolved, whole));
  return true;
}

}  // namespace cedc::ir
