// The children of each kind of node.
#include "frontend/syntax/walk.h"

#include "support/stack.h"

namespace cedc::ast {

void for_each_child(const Expr& expr, FunctionRef<void(const Expr&)> visit) {
  const auto each = [&](std::initializer_list<const Expr*> parts, std::span<const Arg> args = {}) {
    for (const Expr* part : parts) {
      if (part != nullptr) visit(*part);
    }
    for (const Arg& arg : args) visit(*arg.value);
  };
  switch (expr.tag) {
    case Tag::kVar:
    case Tag::kTypeVar:
    case Tag::kHole:
    case Tag::kTypeHole:
    case Tag::kNumeral:
    case Tag::kString:
    case Tag::kStar: return;
    case Tag::kList:
      for (const Expr* item : expr.as<List>().items) visit(*item);
      return;
    case Tag::kLambda:
    case Tag::kPi:
    case Tag::kIota:
    case Tag::kTypeLambda:
    case Tag::kKindPi: return each({expr.as<Binder>().classifier, expr.as<Binder>().body});
    case Tag::kApp:
    case Tag::kTypeApp: return each({expr.as<App>().head}, expr.as<App>().args);
    case Tag::kKindVar: return each({}, expr.as<KindVar>().args);
    case Tag::kOpen: return each({expr.as<Open>().body});
    case Tag::kProject: return each({expr.as<Project>().pair});
    case Tag::kBeta: return each({expr.as<Beta>().subject, expr.as<Beta>().erasure});
    case Tag::kChi:
    case Tag::kDelta: return each({expr.as<Annotate>().type, expr.as<Annotate>().body});
    case Tag::kSym: return each({expr.as<Sym>().proof});
    case Tag::kEpsilon: return each({expr.as<Epsilon>().proof});
    case Tag::kTheta: return each({expr.as<Theta>().head}, expr.as<Theta>().args);
    case Tag::kEquation: return each({expr.as<Equation>().left, expr.as<Equation>().right});
    case Tag::kLet:
    case Tag::kTypeLet: {
      const auto& let = expr.as<Let>();
      return each({let.definition.classifier, let.definition.value, let.body});
    }
    case Tag::kPair: {
      const auto& pair = expr.as<Pair>();
      return each({pair.first, pair.second, pair.guide.type});
    }
    case Tag::kRho: {
      const auto& rho = expr.as<Rho>();
      return each({rho.proof, rho.guide.type, rho.body});
    }
    case Tag::kPhi: {
      const auto& phi = expr.as<Phi>();
      return each({phi.proof, phi.typed, phi.erasure});
    }
    case Tag::kMatch: {
      const auto& match = expr.as<Match>();
      each({match.witness, match.scrutinee, match.motive});
      for (const Case& branch : match.cases) each({branch.pattern, branch.body});
    }
  }
}

bool is_literal(const Expr& expr) {
  if (expr.tag != Tag::kPair) return Literal::carries(expr.tag) || expr.tag == Tag::kList;
  const auto& pair = expr.as<Pair>();
  return pair.guide.type == nullptr && !stack_is_low() &&
         (is_literal(*pair.first) || is_literal(*pair.second));
}

}  // namespace cedc::ast
