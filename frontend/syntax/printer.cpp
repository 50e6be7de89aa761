// Prints a tree by precedence: each place in the grammar asks for a level, and a node that binds
// more loosely than that gets parentheses.
#include "frontend/syntax/printer.h"

#include <algorithm>

#include "frontend/syntax/literal_text.h"
#include "support/stack.h"

namespace cedc {
namespace {

using namespace ast;

enum Level : uint8_t { kLoose, kApplication, kOperand, kAtom };

Level level_of(Tag tag) {
  switch (tag) {
    case Tag::kVar:
    case Tag::kHole:
    case Tag::kPair:
    case Tag::kProject:
    case Tag::kMatch:
    case Tag::kNumeral:
    case Tag::kString:
    case Tag::kList:
    case Tag::kTypeVar:
    case Tag::kTypeHole:
    case Tag::kEquation:
    case Tag::kStar: return kAtom;
    case Tag::kBeta:
    case Tag::kSym:
    case Tag::kEpsilon: return kOperand;
    case Tag::kApp:
    case Tag::kTypeApp:
    case Tag::kKindVar: return kApplication;
    default: return kLoose;
  }
}

const char* binder_symbol(const Binder& node) {
  switch (node.tag) {
    case Tag::kLambda: return node.erased ? "Λ " : "λ ";
    case Tag::kTypeLambda: return "λ ";
    case Tag::kIota: return "ι ";
    default: return node.erased ? "∀ " : "Π ";
  }
}

const char* mode_prefix(ArgMode mode) {
  return mode == ArgMode::kRelevant ? " " : mode == ArgMode::kErased ? " -" : " ·";
}

class Printer {
 public:
  explicit Printer(const NameTable& names) : names_(names) {}

  std::string print(const Expr& expr) {
    put(&expr);
    return std::move(out_);
  }

 private:
  struct At {
    Level level;
    const Expr* expr;
  };

  template <typename... Parts>
  void write(const Parts&... parts) {
    (put(parts), ...);
  }
  void put(const char* text) { out_ += text; }
  void put(const Name& name) { out_ += names_.text(name.id); }
  void put(const Expr* expr) { stack_is_low() ? put("…") : node(*expr); }
  void put(At at) { level_of(at.expr->tag) < at.level ? write("(", at.expr, ")") : put(at.expr); }
  void put(const Guide& guide) {
    if (guide.type != nullptr) write(" @ ", guide.name, ". ", guide.type);
  }
  void put(std::span<const Arg> args) {
    for (const Arg& arg : args) write(mode_prefix(arg.mode), At{kOperand, arg.value});
  }
  void optional(const char* before, const Expr* expr, const char* after = "") {
    if (expr != nullptr) write(before, expr, after);
  }

  void binder(const Binder& node) {
    if (node.is_arrow()) {
      return write(At{kApplication, node.classifier}, node.erased ? " ➾ " : " ➔ ", node.body);
    }
    write(binder_symbol(node), node.name);
    optional(" : ", node.classifier);
    write(". ", node.body);
  }

  void let(const Let& node) {
    write(node.erased ? "{" : "[", node.definition.name);
    optional(" : ", node.definition.classifier);
    write(" = ", node.definition.value, node.erased ? "} - " : "] - ", node.body);
  }

  void rho(const Rho& node) {
    put(node.plus ? "ρ+" : "ρ");
    for (size_t i = 0; i < node.occurrences.size(); ++i) {
      out_ += (i == 0 ? "<" : " ") + std::to_string(node.occurrences[i]);
    }
    write(node.occurrences.empty() ? " " : "> ", At{kOperand, node.proof}, node.guide, " - ",
          node.body);
  }

  void annotate(const Annotate& node) {
    put(node.tag == Tag::kChi ? "χ " : "δ ");
    if (node.type != nullptr) write(At{kAtom, node.type}, " ");
    write("- ", node.body);
  }

  void epsilon(const Epsilon& node) {
    put(node.side == Side::kLeft ? "εl" : node.side == Side::kRight ? "εr" : "ε");
    write(node.minus ? "- " : " ", At{kOperand, node.proof});
  }

  void theta(const Theta& node) {
    put(node.plus ? "θ+" : "θ");
    for (size_t i = 0; i < node.variables.size(); ++i) write(i == 0 ? "<" : " ", node.variables[i]);
    write(node.variables.empty() ? " " : "> ", At{kOperand, node.head}, node.args);
  }

  void match(const Match& node) {
    node.recursion.valid() ? write("μ ", node.recursion, ".") : put("σ");
    optional("<", node.witness, ">");
    write(" ", node.scrutinee);
    optional(" @ ", node.motive);
    put(" {");
    for (const Case& branch : node.cases) {
      if (branch.pattern == nullptr) write(" | ", branch.constructor);
      if (branch.pattern != nullptr) pattern(*branch.pattern);
      for (const PatternVar& field : branch.variables) write(mode_prefix(field.mode), field.name);
      write(" ➔ ", branch.body);
    }
    put(" }");
  }

  // One that would read as a standard case gets parentheses.
  void pattern(const Expr& expr) {
    const auto is_name = [](const Arg& field) { return field.value->tag == Tag::kVar; };
    const bool flat = expr.tag == Tag::kVar ? expr.as<Var>().name != kWildcard
                                            : expr.tag == Tag::kApp &&
                                                  std::ranges::all_of(expr.as<App>().args, is_name);
    write(flat ? " | (" : " | ", &expr, flat ? ")" : "");
  }

  void list(const List& node) {
    put("[");
    for (size_t i = 0; i < node.items.size(); ++i) write(i == 0 ? "" : ", ", node.items[i]);
    put("]");
  }

  void node(const Expr& expr) {
    switch (expr.tag) {
      case Tag::kVar:
      case Tag::kTypeVar: return put(Name{expr.as<Var>().name});
      case Tag::kHole:
      case Tag::kTypeHole: return put("●");
      case Tag::kStar: return put("★");
      case Tag::kLambda:
      case Tag::kPi:
      case Tag::kIota:
      case Tag::kTypeLambda:
      case Tag::kKindPi: return binder(expr.as<Binder>());
      case Tag::kApp:
      case Tag::kTypeApp: return write(At{kOperand, expr.as<App>().head}, expr.as<App>().args);
      case Tag::kKindVar: return write(expr.as<KindVar>().name, expr.as<KindVar>().args);
      case Tag::kLet:
      case Tag::kTypeLet: return let(expr.as<Let>());
      case Tag::kRho: return rho(expr.as<Rho>());
      case Tag::kChi:
      case Tag::kDelta: return annotate(expr.as<Annotate>());
      case Tag::kSym: return write("ς ", At{kOperand, expr.as<Sym>().proof});
      case Tag::kEpsilon: return epsilon(expr.as<Epsilon>());
      case Tag::kTheta: return theta(expr.as<Theta>());
      case Tag::kMatch: return match(expr.as<Match>());
      case Tag::kNumeral: out_ += expr.as<Literal>().value; return;
      case Tag::kString: out_ += quote_bytes(expr.as<Literal>().value); return;
      case Tag::kList: return list(expr.as<List>());
      case Tag::kOpen: {
        const auto& open = expr.as<Open>();
        return write(open.close ? "close " : "open ", open.name, " - ", open.body);
      }
      case Tag::kPair: {
        const auto& pair = expr.as<Pair>();
        return write("[", pair.first, ", ", pair.second, pair.guide, "]");
      }
      case Tag::kProject: {
        const auto& project = expr.as<Project>();
        return write(At{kAtom, project.pair}, project.index == 1 ? ".1" : ".2");
      }
      case Tag::kBeta:
        put("β");
        optional("<", expr.as<Beta>().subject, ">");
        return optional("{|", expr.as<Beta>().erasure, "|}");
      case Tag::kPhi: {
        const auto& phi = expr.as<Phi>();
        return write("φ ", At{kOperand, phi.proof}, " - ", At{kAtom, phi.typed}, " {|", phi.erasure,
                     "|}");
      }
      case Tag::kEquation:
        return write("{", expr.as<Equation>().left, " ≃ ", expr.as<Equation>().right, "}");
    }
  }

  const NameTable& names_;
  std::string out_;
};

}  // namespace

std::string print_syntax(const NameTable& names, const ast::Expr& expr) {
  return Printer(names).print(expr);
}

}  // namespace cedc
