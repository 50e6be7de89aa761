// A numeral is written by Horner's rule, so its size is that of its digits. It becomes a definition
// of its own, which conversion compares by name and which messages show as the numeral.
#include <array>

#include "frontend/extensions/extensions.h"
#include "frontend/inference/matching.h"
#include "frontend/rules/lifting.h"

namespace cedc {

using namespace core;

namespace {

constexpr size_t kBase = 10;
constexpr size_t kDigitsInName = 20;

const ast::Expr* repeated(Proposal& proposal, const ast::Expr* function, size_t times,
                          const ast::Expr* argument) {
  for (; times != 0; --times) argument = proposal.call(function, {argument});
  return argument;
}

DeclaredShape number_shape(const Spine& type) {
  return *declared_shape(*datatype_at(type), Sequence::kNumber);
}

}  // namespace

Extensions::Typed Extensions::numeral(Span span, std::string_view digits, Value* hint) {
  Value* type = is_open(hint) ? default_number(span) : hint;
  if (const Variable* unknown = unsolved_in(evaluator_, type))
    faults_.unsolved(span, *unknown, type);
  proposal_.at(span);
  const std::string name = "n" + std::string(digits);
  const Datatype* data = datatype_at(spine_of(evaluator_.whnf(type)));
  if (data != nullptr && declared_shape(*data, Sequence::kNumber)) {
    const auto write = [&](Value* at) { return horner(digits, at); };
    return {check(at_type(type, name, 0, write, digits), type).term, type};
  }

  const std::optional<ChurchShape> shape = church_shape(evaluator_, type, Sequence::kNumber);
  if (!shape) faults_.wrong_form(span, "a numeral", "shaped like the numbers", type, true);
  const Global*& helper =
      checker_.module_.literals.helpers[{nullptr, name + (shape->base_first ? "'" : "")}];
  if (helper == nullptr) {
    const Typed body = check(church_numeral(digits, *shape), nullptr);
    helper = &define(name, {}, checker_.value(body.term), body.type,
                     {digits, nullptr, shape->base_first});
  }
  return check(proposal_.global(helper), type);
}

// [tens = λ n. μ go. n { zero ➔ zero | suc k ➔ suc (… (go k)) }] - suc (suc (tens (suc … zero)))
const ast::Expr* Extensions::horner(std::string_view digits, Value* type) {
  const Spine spine = spine_of(evaluator_.whnf(type));
  const auto [base, step] = number_shape(spine);
  const Expr* zero = at_parameters(*base, *base->datatype, spine);
  const Expr* successor = at_parameters(*step, *step->datatype, spine);
  const Expr* number = repeated(proposal_, successor, digits.front() - '0', zero);
  if (digits.size() == 1) return number;

  const ast::Name tens = proposal_.fresh("tens");
  for (const char digit : digits.substr(1)) {
    number =
        repeated(proposal_, successor, digit - '0', proposal_.call(proposal_.term(tens), {number}));
  }
  const ast::Name whole = proposal_.fresh("n");
  const ast::Name go = proposal_.fresh("go");
  const ast::Name part = proposal_.fresh("k");
  const Expr* rest = proposal_.call(proposal_.term(go), {proposal_.term(part)});
  const Expr* fold = proposal_.match(
      go, proposal_.term(whole), nullptr,
      {proposal_.plain_branch(base, {}, zero),
       proposal_.plain_branch(step, {part}, repeated(proposal_, successor, kBase, rest))});
  return proposal_.let(false, tens, proposal_.lambda(false, whole, fold), number,
                       proposal_.arrow(proposal_.known(type), proposal_.known(type)));
}

// Λ X. λ s. λ z. [s1 = λ x. s (… x)] - [s2 = λ x. s1 (… x)] - s (s (s1 (s2 … z)))
const ast::Expr* Extensions::church_numeral(std::string_view digits, ChurchShape shape) {
  const ast::Name type = proposal_.fresh("X");
  const ast::Name start = proposal_.fresh("z");
  const ast::Name argument = proposal_.fresh("x");
  const Expr* result = proposal_.type(type);
  const auto lambda = [&](ast::Name name, const Expr* domain, const Expr* body) {
    return proposal_.binder(ast::Tag::kLambda, false, name, domain, body);
  };
  std::vector<ast::Name> powers;
  while (powers.size() < digits.size()) powers.push_back(proposal_.fresh("s"));

  const Expr* body = proposal_.term(start);
  for (size_t i = digits.size(); const char digit : digits) {
    body = repeated(proposal_, proposal_.term(powers[--i]), digit - '0', body);
  }
  for (size_t i = digits.size(); --i != 0;) {
    const Expr* ten =
        repeated(proposal_, proposal_.term(powers[i - 1]), kBase, proposal_.term(argument));
    body = proposal_.let(false, powers[i], lambda(argument, result, ten), body);
  }
  if (!shape.base_first) body = lambda(start, result, body);
  body = lambda(powers[0], proposal_.arrow(result, result), body);
  if (shape.base_first) body = lambda(start, result, body);
  return proposal_.binder(ast::Tag::kLambda, true, type, proposal_.star(), body);
}

// λ m. μ go. m { zero ➔ λ n. σ n { zero ➔ 0 | suc _ ➔ 1 } | suc j ➔ λ n. σ n { zero ➔ 1 | suc k ➔
// go j k } }
const ast::Expr* Extensions::difference(Value* type) {
  return at_type(type, "differs", 2, [this](Value* at) {
    const Spine spine = spine_of(evaluator_.whnf(at));
    const DeclaredShape shape = number_shape(spine);
    const auto [m, n, go, j, k] =
        std::array{proposal_.fresh("m"), proposal_.fresh("n"), proposal_.fresh("go"),
                   proposal_.fresh("j"), proposal_.fresh("k")};
    const auto on_second = [&, n = n, k = k](const Expr* if_zero, const Expr* otherwise) {
      return proposal_.lambda(
          false, n,
          proposal_.match({}, proposal_.term(n), nullptr,
                          {proposal_.plain_branch(shape.base, {}, if_zero),
                           proposal_.plain_branch(shape.step, {k}, otherwise)}));
    };
    const Expr* zero = horner("0", at);
    const Expr* one = horner("1", at);
    const Expr* rest = proposal_.call(proposal_.term(go), {proposal_.term(j), proposal_.term(k)});
    return proposal_.lambda(
        false, m,
        proposal_.match(go, proposal_.term(m), nullptr,
                        {proposal_.plain_branch(shape.base, {}, on_second(zero, one)),
                         proposal_.plain_branch(shape.step, {j}, on_second(one, rest))}));
  });
}

// A function from some numbers of `type` to another. It is defined once for all the parameters of
// the datatype, unless that would make a parameter needed at run time.
const ast::Expr* Extensions::at_type(Value* type, const std::string& name, size_t arguments,
                                     Writer write, std::string_view digits) {
  const auto annotated = [&](Value* at) {
    const Expr* classifier = proposal_.known(at);
    for (size_t i = 0; i < arguments; ++i)
      classifier = proposal_.arrow(proposal_.known(at), classifier);
    return proposal_.chi(classifier, write(at));
  };
  const Spine spine = spine_of(evaluator_.whnf(type));
  const Global& base = *number_shape(spine).base;
  const Datatype& data = *base.datatype;
  const Term* binder = base.classifier;
  for (size_t i = 0; i < data.parameter_count; ++i, binder = binder->as<Binder>().body) {
    if (!binder->erased) return annotated(type);
  }

  const Global*& helper = checker_.module_.literals.helpers[{&data, name}];
  if (helper == nullptr) {
    std::vector<Variable*> parameters;
    Value* general = evaluator_.classifier(&base);
    while (parameters.size() < data.parameter_count) {
      const auto* all = evaluator_.weak(general)->as<Closure>();
      parameters.push_back(evaluator_.fresh(all));
      checker_.context_.push(parameters.back(), kWildcard, {});
      general = evaluator_.instantiate(all, parameters.back());
    }
    general = checker_.apply_all(evaluator_.head(data.type), parameters);
    const Typed body = check(annotated(general), nullptr);
    Value* value = evaluator_.suspend(body.term, checker_.context_.env());
    checker_.context_.pop(parameters.size());
    helper = &define(name, parameters, value, body.type, {digits, &data, base.shape.position == 0});
  }
  return at_parameters(*helper, data, spine);
}

// A definition of `value`, which mentions no variables but the erased `parameters`.
const Global& Extensions::define(const std::string& name, Telescope parameters, Value* value,
                                 Value* type, Numeral numeral) {
  Arena& arena = checker_.module_.arena;
  Global& global = make_helper(bench_, checker_.module_, name.substr(0, kDigitsInName), false);
  Reader reader(evaluator_, arena);
  global.classifier = reader.abstract(Tag::kPi, parameters, type);
  global.body = checker_.notes_.function(reader, arena, parameters, value, false);
  numeral.digits = arena.copy_text(numeral.digits);
  if (!numeral.digits.empty()) global.numeral = arena.make<Numeral>(numeral);
  return global;
}

}  // namespace cedc
