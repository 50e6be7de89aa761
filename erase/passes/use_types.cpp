// The one use of types: a number is evaluated whole. That decides when the field of a successor is
// evaluated and nothing else, since adding one to what is no number builds the same constructor.
#include "erase/passes/use_types.h"

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

void rewrite(Program& program, Expr*& e) {
  for_each_child(e, [&](Expr*& child) { rewrite(program, child); });
  auto* con = as<Con>(e);
  if (con == nullptr || !con->typed || !zero_position(con->constructor->datatype)) return;
  Expr*& field = con->fields[0];
  if (const auto* imm = as<Imm>(field);
      imm != nullptr && (imm->value < 0) == (con->constructor->position == 0)) {
    e = program.imm(imm->value + (imm->value < 0 ? -1 : 1));
  } else if (con->constructor->position == 1) {
    e = prim(program, Op::Add, {field, program.imm(1)}, con->span);
  } else {
    Var* number = program.var("n", Rep::Value);
    e = let(program, number, std::exchange(field, program.local(number)), con);
  }
}

}  // namespace

void use_types(Job& job) {
  for (Global* global : job.program.globals) rewrite(job.program, global->body);
}

}  // namespace cedc::ir
