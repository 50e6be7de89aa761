// Spends the two promises that types make about a checked constructor or match.
//
// A value of a datatype terminates, so a field of such a type is evaluated with its constructor.
// A value of a numeral type is then always an immediate, so its constructors and matches are
// arithmetic. Neither changes a layout: the immediates are those that ir.h gives to the shapes.
#include "erase/passes/use_types.h"

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// The position of zero, if the datatype is shaped like the natural numbers.
std::optional<size_t> zero_position(const Datatype* datatype) {
  if (datatype == nullptr || datatype->constructors.size() != 2) return std::nullopt;
  for (size_t zero = 0; zero < 2; ++zero) {
    const std::vector<FieldKind>& successor = datatype->constructors[1 - zero].fields;
    if (datatype->constructors[zero].fields.empty() && successor.size() == 1 &&
        successor[0] == FieldKind::Recursive) {
      return zero;
    }
  }
  return std::nullopt;
}

class TypeUser {
 public:
  explicit TypeUser(Program& program) : program_(program) {}

  void rewrite(Expr*& e) {
    for_each_child(e, [&](Expr*& child) { rewrite(child); });
    if (auto* con = as<Con>(e); con != nullptr && con->typed) {
      const std::optional<size_t> zero = zero_position(con->constructor->datatype);
      e = zero ? successor(*con, *zero) : with_strict_fields(*con);
    } else if (auto* match = as<Case>(e); match != nullptr && match->typed) {
      if (const std::optional<size_t> zero = zero_position(match->datatype))
        e = test(*match, *zero);
    }
  }

 private:
  // Converts between a numeral and its count, in either direction.
  Expr* count(Expr* e, size_t zero) { return zero == 0 ? e : prim(program_, Op::Flip, {e}); }

  Expr* successor(const Con& con, size_t zero) {
    if (const auto* imm = as<Imm>(con.fields[0])) {
      return program_.imm(imm->value + (zero == 0 ? 1 : -1));
    }
    return count(prim(program_, Op::Add, {count(con.fields[0], zero), program_.imm(1)}, con.span),
                 zero);
  }

  Expr* test(const Case& match, size_t zero) {
    Program& p = program_;
    Var* number = p.var("n", Rep::Immediate);
    Var* below = p.var(match.arms[1 - zero].fields[0]->name, Rep::Immediate);
    Expr* positive =
        let(p, match.arms[1 - zero].fields[0], p.local(below), match.arms[1 - zero].body);
    positive = let(p, below, count(prim(p, Op::Pred, {p.local(number)}), zero), positive);
    return let(p, number, count(match.scrutinee, zero),
               branch(p, prim(p, Op::Equal, {p.local(number), p.imm(0)}), match.arms[zero].body,
                      positive, match.span));
  }

  Expr* with_strict_fields(Con& con) {
    con.typed = false;
    Expr* result = &con;
    for (size_t i = con.fields.size(); i-- > 0;) {
      if (con.constructor->fields[i] == FieldKind::Other || con.fields[i]->kind == Kind::Imm)
        continue;
      Var* field = program_.var("field", Rep::Value);
      result = let(program_, field, std::exchange(con.fields[i], program_.local(field)), result);
    }
    return result;
  }

  Program& program_;
};

}  // namespace

void use_types(Job& job) {
  for (Global* global : job.program.globals) TypeUser(job.program).rewrite(global->body);
}

}  // namespace cedc::ir
