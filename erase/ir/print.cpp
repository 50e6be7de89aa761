// Prints IR terms, on one line as Cedille or laid out for reading a pass's output.
#include "erase/ir/print.h"

#include <unordered_map>
#include <unordered_set>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

constexpr size_t kDeepestIndent = 40;

using GlobalNames = std::unordered_map<const Global*, std::string>;

class Printer {
 public:
  // With `global_names` the term is laid out over lines.
  Printer(Expr* root, const GlobalNames* global_names) : global_names_(global_names) {
    // A variable may not take the name of anything global that the term mentions.
    for_each_node(root, [&](Expr* e) {
      if (const Var* var = var_of(e)) used_.insert(var);
      if (const Global* global = global_of(e)) taken_.insert(name_of(global));
      if (const auto* con = as<Con>(e)) taken_.insert(con->constructor->name);
      if (const auto* imm = as<Imm>(e); imm != nullptr && imm->constructor != nullptr) {
        taken_.insert(imm->constructor->name);
      }
    });
    term(root);
  }

  std::string take() { return std::move(out_); }

 private:
  bool laid_out() const { return global_names_ != nullptr; }

  const std::string& name_of(const Global* global) const {
    return laid_out() && global_names_->contains(global) ? global_names_->at(global) : global->name;
  }

  void line() {
    out_ += laid_out() ? "\n" + std::string(2 * std::min(indent_, kDeepestIndent), ' ') : " ";
  }

  void choose_name(const Var* var) {
    bool anonymous = var->name.empty() || var->name == "_";
    if (anonymous && !used_.contains(var)) {
      names_[var] = "_";
      return;
    }
    std::string stem(anonymous ? "x" : var->name);
    std::string name = stem;
    while (!taken_.insert(name).second) name = stem + std::to_string(++suffixes_[stem]);
    names_[var] = name;
  }

  void show_binder(const Var* var) {
    out_ += var->rep == Rep::Immediate ? "#" : var->rep == Rep::Value ? "!" : "";
    out_ += names_[var];
  }

  void bind(std::span<Var* const> vars) {
    for (const Var* var : vars) {
      choose_name(var);
      out_ += ' ';
      show_binder(var);
    }
  }

  void release(std::span<Var* const> vars) {
    for (const Var* var : vars) taken_.erase(names_[var]);
  }

  void nested(const Expr* e) {
    ++indent_;
    if (laid_out() && (e->kind == Kind::Let || e->kind == Kind::Join)) {
      line();
    } else {
      out_ += ' ';
    }
    term(e);
    --indent_;
  }

  void argument(const Expr* e) {
    if (!is_atom(e)) out_ += '(';
    term(e);
    if (!is_atom(e)) out_ += ')';
  }

  void arguments(std::span<Expr*> args) {
    for (const Expr* arg : args) {
      out_ += ' ';
      argument(arg);
    }
  }

  void head(const Expr* e) {
    if (e->kind == Kind::App || e->kind == Kind::Con) {
      term(e);
    } else {
      argument(e);
    }
  }

  void arm(const std::string& name, std::span<Var*> fields, const Expr* body) {
    line();
    out_ += "| " + name;
    bind(fields);
    out_ += " ➔";
    nested(body);
    release(fields);
  }

  void arms(const Case& match) {
    out_ += " {";
    for (size_t i = 0; i < match.arms.size(); ++i) {
      arm(match.datatype != nullptr ? match.datatype->constructors[i].name : "_",
          match.arms[i].fields, match.arms[i].body);
    }
    out_ += " }";
  }

  void lambda(const Lam& lam) {
    out_ += "λ";
    for (size_t i = 0; i < lam.params.size(); ++i) {
      if (i > 0 && !laid_out()) out_ += ". λ";
      bind(lam.params.subspan(i, 1));
    }
    out_ += '.';
    nested(lam.body);
    release(lam.params);
  }

  void let(const Let& let) {
    choose_name(let.var);
    out_ += '[';
    show_binder(let.var);
    out_ += let.is_likely ? " ?=" : " =";
    nested(let.value);
    if (let.attempt != nullptr) {
      out_ += " ?";
      nested(let.attempt);
    }
    out_ += "] -";
    line();
    term(let.body);
    release({&let.var, 1});
  }

  void mu(const Mu& mu) {
    out_ += "μ";
    bind({&mu.self, 1});
    out_ += ". ";
    head(mu.match->scrutinee);
    arms(*mu.match);
    release({&mu.self, 1});
  }

  void probe(const Probe& probe) {
    out_ += "%probe ";
    head(probe.scrutinee);
    out_ += " {";
    for (const ProbeArm& each : probe.arms) arm(name_of(each.function), each.fields, each.body);
    arm("_", {}, probe.fallback);
    out_ += " }";
  }

  void join(const Join& join) {
    out_ += "%join";
    bind({&join.label, 1});
    bind(join.params);
    out_ += " =";
    nested(join.handler);
    release(join.params);
    out_ += ';';
    line();
    term(join.body);
    release({&join.label, 1});
  }

  void variable(const Var* var) {
    auto found = names_.find(var);
    out_ += found != names_.end() ? std::string_view(found->second) : var->name;
  }

  void term(const Expr* e) {
    switch (e->kind) {
      case Kind::Local: return variable(cast<Local>(e).var);
      case Kind::Ref: out_ += name_of(cast<Ref>(e).global); return;
      case Kind::Imm: {
        const Imm& imm = cast<Imm>(e);
        out_ += imm.constructor != nullptr ? imm.constructor->name : std::to_string(imm.value);
        return;
      }
      case Kind::Lam: return lambda(cast<Lam>(e));
      case Kind::App: head(cast<App>(e).function); return arguments(cast<App>(e).args);
      case Kind::Let: return let(cast<Let>(e));
      case Kind::Con: out_ += cast<Con>(e).constructor->name; return arguments(cast<Con>(e).fields);
      case Kind::Case:
        out_ += "σ ";
        head(cast<Case>(e).scrutinee);
        return arms(cast<Case>(e));
      case Kind::Mu: return mu(cast<Mu>(e));
      case Kind::Prim:
        (out_ += '%') += op_name(cast<Prim>(e).op);
        return arguments(cast<Prim>(e).operands);
      case Kind::Probe: return probe(cast<Probe>(e));
      case Kind::Join: return join(cast<Join>(e));
      case Kind::Jump:
        out_ += "%jump ";
        variable(cast<Jump>(e).label);
        return arguments(cast<Jump>(e).args);
    }
  }

  const GlobalNames* global_names_;
  std::string out_;
  size_t indent_ = 0;
  std::unordered_set<const Var*> used_;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, size_t> suffixes_;
  std::unordered_map<const Var*, std::string> names_;
};

}  // namespace

std::string print_term(const Expr* term) {
  return Printer(const_cast<Expr*>(term), nullptr).take();
}

std::string print_definition(const Global& global) {
  return global.name + " = " + print_term(global.body) + ".";
}

std::string print_program(const Program& program) {
  GlobalNames names;
  std::unordered_set<std::string> taken;
  for (const Global* global : program.globals) {
    bool first = taken.insert(global->name).second;
    names[global] = first ? global->name : global->name + "@" + std::to_string(global->id);
  }
  std::string out;
  for (const Global* global : program.globals) {
    out += names[global] + (global->result == Rep::Immediate ? " : # = " : " = ");
    out += Printer(global->body, &names).take() + ".\n";
  }
  return out;
}

}  // namespace cedc::ir
