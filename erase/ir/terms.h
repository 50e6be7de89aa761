// Building, copying and measuring IR terms.
#pragma once

#include <optional>
#include <vector>

#include "erase/ir/ir.h"
#include "support/function_ref.h"

namespace cedc::ir {

// A copy with fresh binders. Free variables are shared with the original.
Expr* clone(Program& program, const Expr* e);

// The number of nodes that are not atoms, plus a share for each argument. Stops counting once it
// has passed `limit`.
size_t size_of(const Expr* e, size_t limit = SIZE_MAX);

// The variables that `e` uses and does not bind, in order of first use.
std::vector<Var*> free_vars(Expr* e);

bool mentions(Expr* e, const Var* var);
bool mentions(Expr* e, const Global* global);

// Replaces each use of `var` by a term that `make` builds anew.
void substitute(Expr*& e, const Var* var, FunctionRef<Expr*()> make);

// The constructor or partial application that a constant is, if its operands are atoms. Else null.
Expr* constant_value(const Global& global);

// The position of the parameter that a function returns, if it does nothing else.
std::optional<size_t> returned_parameter(const Global& global);

// Which field `e` gives, if it does nothing but take one from a variable that holds a tuple.
std::optional<size_t> selected_field(const Expr* e);

// Whether two atoms are the same variable, global or immediate.
bool same_atom(const Expr* a, const Expr* b);

// `function` itself when there are no arguments.
Expr* apply(Program& program, Expr* function, std::span<Expr* const> args, Span span = {});

// `body` itself when there are no parameters.
Expr* abstract(Program& program, std::span<Var* const> params, Expr* body, Span span = {});

// λ first. λ second. body, as one λ.
Expr* abstract(Program& program, std::span<Var* const> first, std::span<Var* const> second,
               Expr* body, Span span);

Expr* let(Program& program, Var* var, Expr* value, Expr* body);

Expr* prim(Program& program, Op op, std::initializer_list<Expr*> operands, Span span = {});

std::vector<Expr*> locals(Program& program, std::span<Var* const> vars);

std::vector<Var*> fresh_vars(Program& program, size_t count, std::string_view name);

// The branch on the result of a Less or an Equal.
Expr* branch(Program& program, Expr* test, Expr* then, Expr* otherwise, Span span = {});

// Which arm of `match` an immediate takes, and the arm's field if it has one.
struct Selection {
  size_t arm;
  std::optional<int64_t> field;
};
std::optional<Selection> select_arm(const Case& match, int64_t immediate);
// Likewise, which constructor it is.
std::optional<Selection> select_constructor(const Datatype& datatype, int64_t immediate);

// The result of an operation, or nothing if an operand is no numeral or the result no immediate.
std::optional<int64_t> compute(Op op, int64_t a, int64_t b);

// Whether the operation answers yes or no.
inline bool is_test(Op op) { return op == Op::Less || op == Op::Equal || op >= Op::CountsUp; }

// The position of zero, if the datatype is declared as the natural numbers are.
std::optional<size_t> zero_position(const Datatype* datatype);

// Whether it has the shape of a successor, in either direction.
inline bool is_successor(const Constructor& constructor) {
  return constructor.fields.size() == 1 && constructor.datatype->constructors.size() == 2;
}

bool same_shape(const Constructor& a, const Constructor& b);

// The name for a global made from a part of `parent`. It stays short however deep the parts nest.
std::string inner_name(const Global& parent, std::string_view part);

std::string_view op_name(Op op);

inline size_t operand_count(Op op) { return op >= Op::Flip ? 1 : 2; }

}  // namespace cedc::ir
