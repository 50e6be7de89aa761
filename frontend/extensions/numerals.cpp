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

const ast::Expr* repeated(Draft& draft, const ast::Expr* function, size_t times,
                          const ast::Expr* argument) {
  for (; times != 0; --times) argument = draft.apply(function, {argument});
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
  Draft draft(checker_, span);
  const std::string name = "n" + std::string(digits);
  const Datatype* data = datatype_at(spine_of(evaluator_.whnf(type)));
  if (data != nullptr && declared_shape(*data, Sequence::kNumber)) {
    const auto write = [&](Draft& own, Value* at) { return horner(own, digits, at); };
    return {draft.check(at_type(draft, type, name, 0, write, digits), type).term, type};
  }

  const std::optional<ChurchShape> shape = church_shape(evaluator_, type, Sequence::kNumber);
  if (!shape) faults_.wrong_form(span, "a numeral", "shaped like the numbers", type, true);
  const Global*& helper =
      checker_.module_.literals.helpers[{nullptr, name + (shape->base_first ? "'" : "")}];
  if (helper == nullptr) {
    const Typed body = draft.check(church_numeral(draft, digits, *shape), nullptr);
    helper = &define(name, {}, checker_.value(body.term), body.type,
                     {digits, nullptr, shape->base_first});
  }
  return draft.check(draft.global(*helper), type);
}

// [tens = λ n. μ go. n { zero ➔ zero | suc k ➔ suc (… (go k)) }] - suc (suc (tens (suc … zero)))
const ast::Expr* Extensions::horner(Draft& draft, std::string_view digits, Value* type) {
  const Spine spine = spine_of(evaluator_.whnf(type));
  const auto [base, step] = number_shape(spine);
  const Expr* zero = draft.at_parameters(*base, *base->datatype, spine);
  const Expr* successor = draft.at_parameters(*step, *step->datatype, spine);
  const Expr* number = repeated(draft, successor, digits.front() - '0', zero);
  if (digits.size() == 1) return number;

  const ast::Name tens = draft.fresh("tens");
  for (const char digit : digits.substr(1)) {
    number = repeated(draft, successor, digit - '0', draft.apply(draft.variable(tens), {number}));
  }
  const ast::Name whole = draft.fresh("n");
  const ast::Name go = draft.fresh("go");
  const ast::Name part = draft.fresh("k");
  const Expr* rest = draft.apply(draft.variable(go), {draft.variable(part)});
  const Expr* fold =
      draft.match(go, draft.variable(whole),
                  {draft.branch(*base, {}, zero),
                   draft.branch(*step, {part}, repeated(draft, successor, kBase, rest))});
  return draft.let(tens, draft.arrow(draft.type(type), draft.type(type)), draft.lambda(whole, fold),
                   number);
}

// Λ X. λ s. λ z. [s1 = λ x. s (… x)] - [s2 = λ x. s1 (… x)] - s (s (s1 (s2 … z)))
const ast::Expr* Extensions::church_numeral(Draft& draft, std::string_view digits,
                                            ChurchShape shape) {
  const ast::Name type = draft.fresh("X");
  const ast::Name start = draft.fresh("z");
  const ast::Name argument = draft.fresh("x");
  const Expr* result = draft.variable(type, true);
  std::vector<ast::Name> powers;
  while (powers.size() < digits.size()) powers.push_back(draft.fresh("s"));

  const Expr* body = draft.variable(start);
  for (size_t i = digits.size(); const char digit : digits) {
    body = repeated(draft, draft.variable(powers[--i]), digit - '0', body);
  }
  for (size_t i = digits.size(); --i != 0;) {
    const Expr* ten =
        repeated(draft, draft.variable(powers[i - 1]), kBase, draft.variable(argument));
    body = draft.let(powers[i], nullptr, draft.lambda(argument, ten, result), body);
  }
  if (!shape.base_first) body = draft.lambda(start, body, result);
  body = draft.lambda(powers[0], body, draft.arrow(result, result));
  if (shape.base_first) body = draft.lambda(start, body, result);
  return draft.lambda(type, body, draft.kind(evaluator_.star()), true);
}

// λ m. μ go. m { zero ➔ λ n. σ n { zero ➔ 0 | suc _ ➔ 1 } | suc j ➔ λ n. σ n { zero ➔ 1 | suc k ➔
// go j k } }
const ast::Expr* Extensions::difference(Draft& outer, Value* type) {
  return at_type(outer, type, "differs", 2, [this](Draft& draft, Value* at) {
    const Spine spine = spine_of(evaluator_.whnf(at));
    const DeclaredShape shape = number_shape(spine);
    const auto [m, n, go, j, k] = std::array{draft.fresh("m"), draft.fresh("n"), draft.fresh("go"),
                                             draft.fresh("j"), draft.fresh("k")};
    const auto on_second = [&, n = n, k = k](const Expr* if_zero, const Expr* otherwise) {
      return draft.lambda(n, draft.match({}, draft.variable(n),
                                         {draft.branch(*shape.base, {}, if_zero),
                                          draft.branch(*shape.step, {k}, otherwise)}));
    };
    const Expr* zero = horner(draft, "0", at);
    const Expr* one = horner(draft, "1", at);
    const Expr* rest = draft.apply(draft.variable(go), {draft.variable(j), draft.variable(k)});
    return draft.lambda(m, draft.match(go, draft.variable(m),
                                       {draft.branch(*shape.base, {}, on_second(zero, one)),
                                        draft.branch(*shape.step, {j}, on_second(one, rest))}));
  });
}

// A function from some numbers of `type` to another. It is defined once for all the parameters of
// the datatype, unless that would make a parameter needed at run time.
const ast::Expr* Extensions::at_type(Draft& draft, Value* type, const std::string& name,
                                     size_t arguments, const Writer& write,
                                     std::string_view digits) {
  const auto annotated = [&](Value* at) {
    const Expr* classifier = draft.type(at);
    for (size_t i = 0; i < arguments; ++i) classifier = draft.arrow(draft.type(at), classifier);
    return draft.node<ast::Annotate>(ast::Tag::kChi, classifier, write(draft, at));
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
    const Typed body = draft.check(annotated(general), nullptr);
    Value* value = evaluator_.suspend(body.term, checker_.context_.env());
    checker_.context_.pop(parameters.size());
    helper = &define(name, parameters, value, body.type, {digits, &data, base.shape.position == 0});
  }
  return draft.at_parameters(*helper, data, spine);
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
