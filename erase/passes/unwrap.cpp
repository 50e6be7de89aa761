// A *wrapper* is the only constructor of its datatype, and has one field. A match on one has no
// choice to make, and any other use of one is stuck. So once every wrapper is its field and every
// such match a lazy binding, a program that had an answer has the same one, whatever the types are.
//
// A wrapper is a value even if its field has none. So whatever might evaluate one only to match it
// is delayed too, and later passes find again what is strict. Unchecked code could put one under a
// successor, which would then evaluate its field, so a program with such code keeps them.
#include "erase/passes/unwrap.h"

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

bool is_wrapper(const Constructor& constructor) {
  return constructor.datatype->constructors.size() == 1 && constructor.fields.size() == 1;
}

// Whether anything was removed.
bool remove_wrappers(Program& program, Expr*& e) {
  bool changed = false;
  for_each_child(e, [&](Expr*& child) { changed = remove_wrappers(program, child) || changed; });
  if (const auto* con = as<Con>(e); con != nullptr && is_wrapper(*con->constructor)) {
    e = con->fields[0];
    return true;
  }
  const auto* match = as<Case>(e);
  if (match == nullptr || match->arms.size() != 1 || match->arms[0].fields.size() != 1)
    return changed;
  e = let(program, match->arms[0].fields[0], match->scrutinee, match->arms[0].body);
  return true;
}

// The field of a successor stays strict, so that numbers are still whole.
void delay_bindings(Expr* body, VarMap<bool>& is_number) {
  for_each_node(body, [&](Expr* e) {
    const auto* con = as<Con>(e);
    if (con == nullptr || !con->typed || !zero_position(con->constructor->datatype)) return;
    if (const Var* field = var_of(con->fields[0])) is_number[field] = true;
  });
  for_each_node(body, [&](Expr* e) {
    for_each_binder(e, [&](Var* var) {
      if (!is_number[var]) var->rep = Rep::Lazy;
    });
  });
}

}  // namespace

void unwrap(Job& job) {
  if (!job.program.hides_wrappers || !job.program.is_all_checked) return;
  bool changed = false;
  for (Global* global : job.program.globals)
    changed = remove_wrappers(job.program, global->body) || changed;
  if (!changed) return;
  VarMap<bool> is_number;
  for (const Global* global : job.program.globals) delay_bindings(global->body, is_number);
}

}  // namespace cedc::ir
