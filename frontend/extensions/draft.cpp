// A name that a draft makes up has no span, so editors never see it.
#include "frontend/extensions/draft.h"

#include "frontend/kernel/conversion.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

Draft::Typed Draft::check(const Expr* expr, Value* expected) {
  if (scoped_) return {checker_.scoped(*expr), nullptr};
  // A numeral has its type even inside a guide.
  const bool in_guide = std::exchange(checker_.in_guide_, false);
  const Typed result = expr->sort() == ast::Sort::kTerm ? checker_.term(*expr, expected)
                                                        : checker_.type(*expr, expected);
  checker_.in_guide_ = in_guide;
  return result;
}

ast::Name Draft::fresh(std::string_view base) {
  const std::string_view text = checker_.bench_.sources.text(span_);
  for (std::string name(base);; name = std::string(base) + std::to_string(++names_)) {
    checker_.evaluator_.descend();
    const NameId id = checker_.bench_.names.intern(name);
    if (checker_.context_.find(id) == nullptr && text.find(name) == std::string_view::npos &&
        made_up_.insert(id).second) {
      return {id, {}};
    }
  }
}

const ast::Expr* Draft::variable(ast::Name name, bool is_type) {
  const ast::Tag tag = is_type ? ast::Tag::kTypeVar : ast::Tag::kVar;
  return arena().make<ast::Var>(ast::Var{{{tag, name.span}}, name.id});
}

const ast::Expr* Draft::proposed(ast::Tag tag, std::function<Typed(Value*)> supply) {
  return node<ast::Proposed>(tag, &suppliers_.emplace_back(ast::Supplier{std::move(supply)}));
}

const ast::Expr* Draft::global(const Global& global) {
  return proposed(ast::Tag::kProposed, [this, &global](Value* expected) {
    return checker_.conclude(span_, checker_.instantiate({&global}, span_, true), expected);
  });
}

// Where erasure removes it, its variables need indices only in an expansion.
const Term* Draft::in_context(Value* value, ArgMode mode) {
  if (mode != ArgMode::kRelevant && !checker_.notes_.enabled()) return checker_.build_.embed(value);
  if (mode == ArgMode::kType) return checker_.notes_.inferred(value).term;
  Reader reader(checker_.evaluator_, arena());
  for (const Context::Local& local : checker_.context_.locals()) reader.bind(local.variable);
  return reader.term(value);
}

const ast::Expr* Draft::type(Value* type) {
  return proposed(ast::Tag::kTypeProposed, [this, type](Value*) {
    return Typed{in_context(type, ArgMode::kType), kind_of(checker_.evaluator_, type)};
  });
}

const ast::Expr* Draft::kind(Value* kind) {
  return proposed(ast::Tag::kKindProposed, [this, kind](Value*) {
    return Typed{in_context(kind, ArgMode::kType), nullptr};
  });
}

const ast::Expr* Draft::checked(Typed term) {
  return proposed(ast::Tag::kProposed, [this, term](Value* expected) {
    return checker_.conclude(span_, term, expected);
  });
}

const ast::Expr* Draft::later(std::function<const Expr*(Value*)> write) {
  return proposed(ast::Tag::kProposed, [this, write = std::move(write)](Value* expected) {
    return check(write(expected), expected);
  });
}

ast::Arg Draft::index(Value* value, Value* classifier, ArgMode mode) {
  if (mode == ArgMode::kType) return argument(type(value), mode);
  const auto supply = [this, value, classifier, mode](Value* expected) {
    return checker_.conclude(span_, {in_context(value, mode), classifier}, expected);
  };
  return argument(proposed(ast::Tag::kProposed, supply), mode);
}

const ast::Expr* Draft::at_parameters(const Global& term, const Datatype& data,
                                      const Spine& spine) {
  Evaluator& evaluator = checker_.evaluator_;
  std::vector<ast::Arg> args;
  const Term* binder = term.classifier;
  const Env* env = nullptr;
  for (size_t i = 0; i < data.parameter_count; ++i, binder = binder->as<Binder>().body) {
    Value* domain = evaluator.delay(binder->as<Binder>().domain, env);
    args.push_back(index(spine[i], domain, Faults::mode_of(*binder)));
    env = evaluator.push(env, spine[i]);
  }
  return apply(global(term), args);
}

const ast::Expr* Draft::apply(const Expr* head, std::span<const ast::Arg> args) {
  return args.empty() ? head : node<ast::App>(ast::Tag::kApp, head, arena().copy(args));
}

const ast::Expr* Draft::apply(const Expr* head, std::initializer_list<const Expr*> args) {
  const std::span<ast::Arg> all = arena().array<ast::Arg>(args.size());
  for (size_t i = 0; const Expr* value : args) all[i++] = argument(value);
  return node<ast::App>(ast::Tag::kApp, head, all);
}

const ast::Expr* Draft::lambda(ast::Name name, const Expr* body, const Expr* domain, bool erased) {
  return node<ast::Binder>(ast::Tag::kLambda, erased, name, domain, body);
}

const ast::Expr* Draft::let(ast::Name name, const Expr* classifier, const Expr* value,
                            const Expr* body, bool erased) {
  return node<ast::Let>(ast::Tag::kLet, erased, ast::Definition{name, classifier, value}, body);
}

const ast::Expr* Draft::arrow(const Expr* domain, const Expr* body) {
  return node<ast::Binder>(ast::Tag::kPi, false, ast::Name{kWildcard}, domain, body);
}

ast::Case Draft::branch(const Global& constructor, std::initializer_list<ast::Name> fields,
                        const Expr* body) {
  const std::span<ast::PatternVar> variables = arena().array<ast::PatternVar>(fields.size());
  for (size_t i = 0; const ast::Name& name : fields) variables[i++] = {ArgMode::kRelevant, name};
  return {{constructor.name, span_}, variables, body, nullptr, &constructor};
}

const ast::Expr* Draft::match(ast::Name recursion, const Expr* scrutinee,
                              std::initializer_list<ast::Case> cases) {
  return node<ast::Match>(ast::Tag::kMatch, recursion, nullptr, scrutinee, nullptr,
                          arena().copy(std::span(cases)));
}

}  // namespace cedc
