// Checks scoping, the placement of jumps, and the extra promises of the lowered form.
#include "erase/ir/verify.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

class Verifier {
 public:
  Verifier(const Program& program, Form form)
      : lowered_(form == Form::Lowered), globals_(program.globals.begin(), program.globals.end()) {}

  std::optional<std::string> check(const Program& program) {
    for (const Global* root : program.roots) {
      if (!globals_.contains(root)) return "the root " + root->name + " is not in the program";
    }
    for (const Global* global : program.globals) {
      if (global->body == nullptr) return global->name + ": no body";
      top_ = global->body;
      term(global->body, ++contexts_);
      if (!fault_.empty()) return global->name + ": " + fault_;
    }
    return std::nullopt;
  }

 private:
  struct Label {
    size_t params;
    size_t context;  // Expressions share a context when one is a tail of the other.
  };

  void require(bool holds, std::string_view what, std::string_view name = "") {
    if (!holds && fault_.empty()) fault_ = std::string(what) + std::string(name);
  }

  void under(std::span<Var* const> vars, Expr* body, size_t context) {
    scope_.insert(vars.begin(), vars.end());
    term(body, context);
    for (const Var* var : vars) scope_.erase(var);
  }

  void operands(std::span<Expr* const> items) {
    for (Expr* item : items) {
      require(!lowered_ || is_atom(item), "an operand is not an atom");
      term(item, ++contexts_);
    }
  }

  void require_lazy(std::span<Var*> vars) {
    for (const Var* var : vars) require(var->rep == Rep::Lazy, "must be lazy: ", var->name);
  }

  void arms(const Case& match, bool tail, size_t context) {
    const Datatype* datatype = match.datatype;
    require(datatype == nullptr ||
                std::ranges::equal(match.arms, datatype->constructors,
                                   [](const Arm& arm, const Constructor& constructor) {
                                     return arm.fields.size() == constructor.fields.size();
                                   }),
            "the arms do not fit the datatype");
    for (const Arm& arm : match.arms) {
      require_lazy(arm.fields);
      under(arm.fields, arm.body, tail ? context : ++contexts_);
    }
  }

  void let(const Let& let, size_t context) {
    term(let.value, ++contexts_);
    if (let.attempt != nullptr) {
      require_lazy({const_cast<Var**>(&let.var), 1});
      term(let.attempt, ++contexts_);
    }
    under({&let.var, 1}, let.body, context);
  }

  void probe(const Probe& probe, size_t context) {
    operands({&probe.scrutinee, 1});
    for (const ProbeArm& arm : probe.arms) {
      require(globals_.contains(arm.function) && arm.fields.size() < arity(*arm.function),
              "not a closure: ", arm.function->name);
      require_lazy(arm.fields);
      under(arm.fields, arm.body, context);
    }
    term(probe.fallback, context);
  }

  void jump(const Jump& jump, size_t context) {
    auto label = labels_.find(jump.label);
    require(label != labels_.end() && label->second.context == context,
            "a jump is not in a tail of its join: ", jump.label->name);
    require(label == labels_.end() || label->second.params == jump.args.size(),
            "wrong number of arguments for ", jump.label->name);
    operands(jump.args);
  }

  void term(Expr* e, size_t context) {
    for_each_binder(
        e, [&](Var* var) { require(bound_.insert(var).second, "bound twice: ", var->name); });
    switch (e->kind) {
      case Kind::Local: return require(scope_.contains(var_of(e)), "unbound: ", var_of(e)->name);
      case Kind::Ref:
        return require(globals_.contains(global_of(e)), "unknown global: ", global_of(e)->name);
      case Kind::Imm: return;
      case Kind::Lam:
        require(!cast<Lam>(e).params.empty(), "a λ has no parameter");
        if (e != top_) require_lazy(cast<Lam>(e).params);
        return under(cast<Lam>(e).params, cast<Lam>(e).body, ++contexts_);
      case Kind::App:
        require(!cast<App>(e).args.empty(), "an application has no argument");
        operands({&cast<App>(e).function, 1});
        return operands(cast<App>(e).args);
      case Kind::Let: return let(cast<Let>(e), context);
      case Kind::Con: {
        const Con& con = cast<Con>(e);
        require(!con.fields.empty() && con.fields.size() == con.constructor->fields.size(),
                "wrong number of fields for ", con.constructor->name);
        return operands(con.fields);
      }
      case Kind::Case:
        operands({&cast<Case>(e).scrutinee, 1});
        return arms(cast<Case>(e), true, context);
      case Kind::Mu:
        require(!lowered_, "a μ is left");
        operands({&cast<Mu>(e).match->scrutinee, 1});
        scope_.insert(cast<Mu>(e).self);
        arms(*cast<Mu>(e).match, false, context);
        scope_.erase(cast<Mu>(e).self);
        return;
      case Kind::Prim:
        require(cast<Prim>(e).operands.size() == operand_count(cast<Prim>(e).op),
                "wrong number of operands for ", op_name(cast<Prim>(e).op));
        return operands(cast<Prim>(e).operands);
      case Kind::Probe: return probe(cast<Probe>(e), context);
      case Kind::Join: {
        const Join& join = cast<Join>(e);
        under(join.params, join.handler, context);
        labels_[join.label] = {join.params.size(), context};
        term(join.body, context);
        labels_.erase(join.label);
        return;
      }
      case Kind::Jump: return jump(cast<Jump>(e), context);
    }
  }

  bool lowered_;
  std::unordered_set<const Global*> globals_;
  std::unordered_set<const Var*> bound_;
  std::unordered_set<const Var*> scope_;
  std::unordered_map<const Var*, Label> labels_;
  const Expr* top_ = nullptr;
  size_t contexts_ = 0;
  std::string fault_;
};

}  // namespace

std::optional<std::string> verify(const Program& program, Form form) {
  return Verifier(program, form).check(program);
}

}  // namespace cedc::ir
