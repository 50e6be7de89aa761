// Copies a function once for each field of its result.
#include "erase/arithmetic/tuples.h"

#include "erase/terms.h"
#include "erase/walk.h"

namespace cedc::ir {
namespace {

constexpr size_t kMostFields = 3;

bool calls(const Expr* e, const Global& function) {
  return callee_of(e) == &function && cast<App>(e).args.size() == arity(function);
}

// The one constructor that every path builds, unless it ends in a call of the function itself.
const Constructor* tuple_of(Global& function) {
  const Constructor* constructor = nullptr;
  bool agrees = true;
  for_each_result(code_of(function), [&](Expr* result) {
    const auto* con = as<Con>(result);
    if (con != nullptr && constructor == nullptr) constructor = con->constructor;
    agrees = agrees && (con != nullptr ? con->constructor == constructor : calls(result, function));
  });
  return agrees && constructor != nullptr && constructor->fields.size() <= kMostFields ? constructor
                                                                                       : nullptr;
}

void redirect(Program& program, Expr*& e, const Global& function, const Components& components) {
  if (calls(e, function)) {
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
