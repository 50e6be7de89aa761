// Visits the parts of a surface expression.
#pragma once

#include "frontend/syntax/ast.h"
#include "support/function_ref.h"

namespace cedc::ast {

// Calls `visit` on each expression directly inside `expr`, in source order.
void for_each_child(const Expr& expr, FunctionRef<void(const Expr&)> visit);

// Whether it is a literal, whatever its type. Two terms in brackets are if one of them is.
bool is_literal(const Expr& expr);

}  // namespace cedc::ast
