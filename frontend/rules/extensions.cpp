// Where the rules meet extensions. None is a rule: each is rewritten to a Proposal, which the rules
// check. An extension calls `require_extensions`, builds its syntax, and gives that to `term`.
#include <algorithm>

#include "frontend/coerce/coerce.h"
#include "frontend/kernel/conversion.h"
#include "frontend/rules/checker.h"
#include "frontend/rules/lifting.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

namespace {

// Advice has fuel of its own, so that it cannot turn its fault into another.
constexpr uint64_t kStepsForAdvice = 500'000;

}  // namespace

void Checker::require_extensions(Span span, std::string_view what) {
  if (bench_.standard) faults_.not_standard(span, what);
  proposal_.at(span);
}

const ast::Expr* Checker::postponed(const ast::Expr& name, Value* expected) {
  const auto* later = std::get_if<Proposal::Later>(proposal_.meaning(name.as<ast::Var>().name));
  if (later == nullptr) return nullptr;
  proposal_.at(name.span);
  return (*later)(expected);
}

Checker::Typed Checker::name(const ast::Expr& expr, Value* expected) {
  const NameId id = expr.as<ast::Var>().name;
  if (const ast::Expr* code = postponed(expr, expected)) return term(*code, expected);
  if (is_coerce(expr)) faults_.wrong_coerce(expr.span);
  return conclude(expr.span, reference(id, expr.span, ast::Sort::kTerm, true), expected);
}

// Its variables are looked up like any others, so it can mention none that is out of scope.
Checker::Typed Checker::known_type(const Proposal::KnownType& known, Span span) {
  const Env* env = nullptr;
  for (const NameId variable : known.variables) {
    const Context::Local* found = local(variable, span);
    if (found == nullptr) faults_.not_local({proposal_.shown(variable), span});
    env = evaluator_.push(env, found->variable);
  }
  Value* type = evaluator_.delay(known.code, env);
  return {in_context(bench_, type), kind_of(evaluator_, type)};
}

// It is checked in an empty context, so it holds wherever it is used.
const Global* Checker::lemma(const ast::Definition& definition) {
  struct Aside {
    ~Aside() {
      checker.context_.swap(context);
      checker.parameters_ = std::move(parameters);
    }
    Checker& checker;
    Context context;
    std::vector<Variable*> parameters;
  } aside{*this, Context(evaluator_), std::exchange(parameters_, {})};
  context_.swap(aside.context);

  Value* stated = value(classifier(*definition.classifier));
  const Term* body = term(*definition.value, stated).term;
  Global& global = make_helper(bench_, module_, bench_.names.text(definition.name.id), false);
  global.classifier = close(Tag::kPi, {}, stated);
  global.body = close_body(body, 0);
  return &global;
}

template <typename Work>
auto Checker::at_site(const Work& work) {
  const auto define = [this](const ast::Definition& definition) { return lemma(definition); };
  return work(coerce::Site{bench_, module_, proposal_, define});
}

// A name `coerce` in scope hides the extension.
bool Checker::is_coerce(const ast::Expr& head) {
  return head.tag == ast::Tag::kVar && head.as<ast::Var>().name == bench_.coerce &&
         context_.find(bench_.coerce) == nullptr && !module_.scope_is_partial &&
         bench_.scopes.find(module_, bench_.coerce).global == nullptr;
}

// Gives the term that is converted.
const ast::Expr& Checker::coerced(Span span, std::span<const ast::Arg> args) {
  require_extensions(span, "`coerce`");
  for (const ast::Arg& arg : args) {
    if (arg.mode != (&arg == args.data() ? ArgMode::kRelevant : ArgMode::kErased))
      faults_.wrong_coerce(arg.span);
  }
  return *args.front().value;
}

// coerce t -p…  is  [x = t] - {q = p}… - φ β - u {|x|}      for a u that the search finds
Checker::Typed Checker::coerce(Span span, std::span<const ast::Arg> args, Value* expected) {
  const ast::Expr& subject = coerced(span, args);
  if (expected == nullptr) faults_.coerce_needs_goal(span);
  coerces_ = true;
  std::vector<ast::Name> names;
  for (const ast::Arg& arg : args)
    names.push_back(proposal_.fresh(&arg == args.data() ? "given" : "premise"));
  const auto search = [this, names, span](Value* goal) {
    std::vector<Variable*> variables;
    variables.reserve(names.size());
    for (const ast::Name& each : names) variables.push_back(context_.find(each.id)->variable);
    const coerce::Outcome outcome = at_site([&](const coerce::Site& site) {
      return coerce::convert(site, variables.front(), std::span(variables).subspan(1), goal);
    });
    if (outcome.code != nullptr) return outcome.code;
    if (faults_.has_holes()) throw Rejected{};  // A premise may be what is missing.
    faults_.cannot_coerce(span, variables.front()->classifier, goal, outcome.obstacle);
  };
  Proposal::Code code =
      proposal_.phi(proposal_.beta(), proposal_.later(search), proposal_.term(names.front()));
  for (size_t i = args.size(); i-- > 1;) code = proposal_.let(true, names[i], args[i].value, code);
  const Typed result = term(*proposal_.let(false, names.front(), &subject, code), expected);
  // What is left is `[x = t] - x`.
  return {result.term->tag == Tag::kLet ? result.term->as<Let>().value : result.term, result.type};
}

bool Checker::would_coerce(Typed found, Value* expected) {
  if (bench_.standard || found.term == nullptr || context_.find(bench_.coerce) != nullptr ||
      bench_.scopes.find(module_, bench_.coerce).global != nullptr) {
    return false;
  }
  Variable* subject = evaluator_.fresh(kWildcard, found.type);
  subject->definition = value(found.term);
  subject->rigid = false;
  const Fuel saved = bench_.fuel;
  bench_.fuel.refill({kStepsForAdvice, SIZE_MAX});
  bool would = false;
  try {
    would = at_site(
        [&](const coerce::Site& site) { return coerce::would_convert(site, subject, expected); });
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw;
  }
  bench_.fuel = saved;
  return would;
}

// An inferred type may hold terms that were never typed, such as the side of an equation after a ρ.
// An expansion needs them typed, so they are looked for, and checked. Null if that fails.
const Term* Checker::with_typed_terms(Value* inferred) {
  const size_t depth = context_.locals().size();
  const size_t uses = context_.mark();
  const size_t reported = diagnostics_.size();
  try {
    const Proposal::Code code =
        at_site([&](const coerce::Site& site) { return coerce::retyped(site, inferred); });
    const Term* typed = code != nullptr ? type(*code, nullptr).term : nullptr;
    return typed != nullptr && convertible(evaluator_, value(typed), inferred) ? typed : nullptr;
  } catch (const Rejected&) {
    context_.pop(context_.locals().size() - depth);
    context_.erase_uses(uses, context_.mark());
    diagnostics_.resize(reported);
    return nullptr;
  }
}

}  // namespace cedc
