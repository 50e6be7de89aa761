// Writes a tree as an S-expression, with `_` for a part that is absent.
#include "tests/syntax/fixture.h"

namespace cedc {
namespace {

using namespace ast;

struct Dump {
  const NameTable& names;

  template <typename... Parts>
  std::string list(std::string head, const Parts&... parts) const {
    ((head += " " + of(parts)), ...);
    return "(" + head + ")";
  }
  template <typename T>
  std::string of(std::span<const T> items) const {
    std::string text;
    for (const T& item : items) text += (text.empty() ? "" : " ") + of(item);
    return "[" + text + "]";
  }
  static std::string of(uint32_t number) { return std::to_string(number); }
  static std::string of(ArgMode mode) {
    return mode == ArgMode::kErased ? "-" : mode == ArgMode::kType ? "·" : "";
  }
  std::string of(Name name) const { return name.valid() ? std::string(names.text(name.id)) : "_"; }
  std::string of(const Arg& arg) const { return of(arg.mode) + of(arg.value); }
  std::string of(const PatternVar& field) const { return of(field.mode) + of(field.name); }
  std::string of(const Case& c) const {
    return c.pattern != nullptr ? list("case", c.pattern, c.body)
                                : list(of(c.constructor), c.variables, c.body);
  }
  std::string of(const Guide& g) const { return g.type ? list("@", g.name, g.type) : "_"; }

  std::string of(const Binder& n, const char* plain, const char* erased = "") const {
    return list(n.erased ? erased : plain, n.name, n.classifier, n.body);
  }
  std::string of(const App& n) const { return list("app", n.head, n.args); }
  std::string of(const Let& n) const {
    const Definition& d = n.definition;
    return list(n.erased ? "let-" : "let", d.name, d.classifier, d.value, n.body);
  }
  std::string of(const Open& n) const { return list(n.close ? "close" : "open", n.name, n.body); }
  std::string of(const Pair& n) const { return list("pair", n.first, n.second, n.guide); }
  std::string of(const Rho& n) const {
    return list(n.plus ? "ρ+" : "ρ", n.occurrences, n.proof, n.guide, n.body);
  }
  std::string of(const Phi& n) const { return list("φ", n.proof, n.typed, n.erasure); }
  std::string of(const Epsilon& n) const {
    return list(n.minus ? "ε-" : "ε", static_cast<uint32_t>(n.side), n.proof);
  }
  std::string of(const Theta& n) const {
    return list(n.plus ? "θ+" : "θ", n.variables, n.head, n.args);
  }
  std::string of(const Match& n) const {
    return list(n.recursion.valid() ? "μ " + of(n.recursion) : "σ " + of(n.witness), n.scrutinee,
                n.motive, n.cases);
  }

  std::string of(const Expr* e) const {
    if (e == nullptr) return "_";
    switch (e->tag) {
      case Tag::kVar:
      case Tag::kTypeVar: return of(Name{e->as<Var>().name});
      case Tag::kHole:
      case Tag::kTypeHole: return "●";
      case Tag::kStar: return "★";
      case Tag::kLambda:
      case Tag::kTypeLambda: return of(e->as<Binder>(), "λ", "Λ");
      case Tag::kPi:
      case Tag::kKindPi: return of(e->as<Binder>(), "Π", "∀");
      case Tag::kIota: return of(e->as<Binder>(), "ι");
      case Tag::kApp:
      case Tag::kTypeApp: return of(e->as<App>());
      case Tag::kLet:
      case Tag::kTypeLet: return of(e->as<Let>());
      case Tag::kOpen: return of(e->as<Open>());
      case Tag::kPair: return of(e->as<Pair>());
      case Tag::kProject: return list("." + of(e->as<Project>().index), e->as<Project>().pair);
      case Tag::kBeta: return list("β", e->as<Beta>().subject, e->as<Beta>().erasure);
      case Tag::kRho: return of(e->as<Rho>());
      case Tag::kPhi: return of(e->as<Phi>());
      case Tag::kChi: return list("χ", e->as<Annotate>().type, e->as<Annotate>().body);
      case Tag::kDelta: return list("δ", e->as<Annotate>().type, e->as<Annotate>().body);
      case Tag::kSym: return list("ς", e->as<Sym>().proof);
      case Tag::kEpsilon: return of(e->as<Epsilon>());
      case Tag::kTheta: return of(e->as<Theta>());
      case Tag::kMatch: return of(e->as<Match>());
      case Tag::kNumeral: return std::string(e->as<Literal>().value);
      case Tag::kString: return '"' + std::string(e->as<Literal>().value) + '"';
      case Tag::kList: return list("list", e->as<List>().items);
      case Tag::kEquation: return list("≃", e->as<Equation>().left, e->as<Equation>().right);
      case Tag::kKindVar: return list(of(e->as<KindVar>().name), e->as<KindVar>().args);
    }
    return "?";
  }
};

}  // namespace

std::string Syntax::tree(const ast::Expr* expr) const { return Dump{names}.of(expr); }

}  // namespace cedc
