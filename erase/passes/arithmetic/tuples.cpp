// Copies a function once for each field of its result.
#include "erase/passes/arithmetic/tuples.h"

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/budgets.h"

namespace cedc::ir {
namespace {

// The one constructor that every path builds, unless it ends in a call of the function itself.
const Constructor* tuple_of(Global& function) {
  const Constructor* constructor = nullptr;
  bool agrees = true;
  for_each_result(code_of(function), [&](Expr* result) {
    const auto* con = as<Con>(result);
    if (con != nullptr && constructor == nullptr) constructor = con->constructor;
    agrees = agrees && (con != nullptr ? con->constructor == constructor
                                       : exact_callee_of(result) == &function);
  });
  return agrees && constructor != nullptr && constructor->fields.size() <= kMostFields ? constructor
                                                                                       : nullptr;
}

void redirect(Program& program, Expr*& e, const Global& function, const Components& components) {
  if (exact_callee_of(e) == &function) {
    e = gather(program, components, cast<App>(e).args, e->span);
  } else {
    for_each_child(e, [&](Expr*& child) { redirect(program, child, function, components); });
  }
}

}  // namespace

Expr* gather(Program& program, const Components& components, std::span<Expr* const> args,
             Span span) {
  std::vector<Expr*> fields;
  fields.reserve(components.functions.size());
  for (Global* part : components.functions)
    fields.push_back(apply(program, program.ref(part), args, span));
  return program.make<Con>(span, components.constructor, program.copy<Expr*>(fields));
}

Components split_result(Program& program, Global& function) {
  Components components{tuple_of(function)};
  if (components.constructor == nullptr) return components;
  for (size_t i = 0; i < components.constructor->fields.size(); ++i) {
    components.functions.push_back(
        program.add_global(function.name, function.span, clone(program, function.body)));
  }
  for (size_t i = 0; i < components.functions.size(); ++i) {
    Global& part = *components.functions[i];
    redirect(program, part.body, function, components);
    for_each_result(code_of(part), [&](Expr*& result) { result = cast<Con>(result).fields[i]; });
  }
  return components;
}

}  // namespace cedc::ir
