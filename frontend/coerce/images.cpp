// Evidence that an erasure has another type. An `Id`, an induction hypothesis and a derived lemma
// all conclude with such an Image, and are recognised by its form alone.
#include <algorithm>

#include "frontend/coerce/search.h"
#include "frontend/kernel/conversion.h"

namespace cedc::coerce {

using namespace core;
using ast::ArgMode;

std::optional<Image> Search::image_of(Value* type) {
  evaluator_.descend();
  Value* shape = evaluator_.whnf(type);
  if (shape->form == Form::kIota) {
    const auto* both = shape->as<Closure>();
    Variable* typed = evaluator_.fresh(both);
    Variable* proof = evaluator_.fresh(kWildcard, evaluator_.instantiate(both, typed));
    std::optional<Image> image = with_equation({Image::Form::kIntersection, {typed, proof}});
    if (image) return image;
    image = image_of(both->domain);
    if (image) ++image->projections;
    return image;
  }
  if (std::optional<std::vector<Variable*>> bound = continuation_of(shape)) {
    return with_equation({Image::Form::kContinuation, std::move(*bound)});
  }
  const std::optional<Family> record = family_of(shape);
  if (!record || record->data->constructors.size() != 1 || !record->indices().empty())
    return std::nullopt;
  const Global* constructor = record->data->constructors.front();
  return with_equation({.form = Image::Form::kRecord,
                        .bound = fields_of(constructor, *record, record->at_parameters).first,
                        .constructor = constructor});
}

// The binders x… of `∀ X : ★. (∀ x…. X) ➔ X`.
std::optional<std::vector<Variable*>> Search::continuation_of(Value* type) {
  const auto* quantifier = evaluator_.whnf(type)->when<Closure>();
  if (quantifier == nullptr || quantifier->form != Form::kPi || !quantifier->on_type)
    return std::nullopt;
  Variable* answer = evaluator_.fresh(quantifier);
  const auto* function =
      evaluator_.whnf(evaluator_.instantiate(quantifier, answer))->when<Closure>();
  if (function == nullptr || function->form != Form::kPi || function->erased ||
      evaluator_.whnf(evaluator_.instantiate(function, evaluator_.fresh(function))) != answer) {
    return std::nullopt;
  }
  std::vector<Variable*> bound;
  Value* rest = evaluator_.whnf(function->domain);
  while (rest->form == Form::kPi) {
    bound.push_back(evaluator_.fresh(rest->as<Closure>()));
    rest = evaluator_.whnf(evaluator_.instantiate(rest->as<Closure>(), bound.back()));
  }
  return rest == answer && !bound.empty() ? std::optional(bound) : std::nullopt;
}

// The image, if its last variable is an equation about the one before.
std::optional<Image> Search::with_equation(Image image) {
  if (image.bound.size() < 2 || image.typed()->on_type) return std::nullopt;
  const auto* sides = evaluator_.whnf(image.bound.back()->classifier)->when<Sides>();
  if (sides == nullptr) return std::nullopt;
  image.reversed = mentions(evaluator_, sides->right, image.typed());
  image.erasure = image.reversed ? sides->left : sides->right;
  if (mentions(evaluator_, image.erasure, image.typed()) ||
      !convertible(evaluator_, image.reversed ? sides->right : sides->left, image.typed())) {
    return std::nullopt;
  }
  return image;
}

// Takes arguments until the result is an Image, or until there are no more.
std::optional<Image> Search::call_for_image(Call& call) {
  std::optional<Image> image = image_of(call.type);
  while (!image && take(call) != nullptr) image = image_of(call.type);
  return image;
}

// Lemmas are stated with a continuation, since then what they find may be made of erased fields.
Value* Search::continuation(Telescope found) {
  NameTable& names = site_.bench.names;
  Variable* answer = evaluator_.fresh(names.intern("X"), evaluator_.star(), true);
  for (Variable* variable : found) variable->erased = true;
  Variable* next =
      evaluator_.fresh(names.intern("next"), abstract(evaluator_, Tag::kPi, found, answer));
  return abstract(evaluator_, Tag::kPi, std::vector{answer, next}, answer);
}

Value* Search::image_type(const Target& target, Value* erasure) {
  NameTable& names = site_.bench.names;
  std::vector<Variable*> found = target.some;
  found.push_back(evaluator_.fresh(names.intern("y"), target.type));
  found.push_back(
      evaluator_.fresh(names.intern("same"), evaluator_.equation(found.back(), erasure)));
  return continuation(found);
}

bool Search::premise_gives(Value* goal) {
  return std::ranges::any_of(facts_, [&](const Fact& fact) {
    Call call{nullptr, fact.variable->classifier};
    if (fact.kind == Fact::Kind::kConversion) {
      call.type = call_for_image(call)->typed()->classifier;
    } else if (fact.kind != Fact::Kind::kIdentity ||
               !give_unerased(call, evaluator_.fresh(kWildcard))) {
      return false;
    }
    while (evaluator_.reduce(call.type)->form == Form::kPi) take(call);
    return unifier_.common_head(call.type, goal).has_value();
  });
}

Code Search::by_premise(Value* term, const Known* source, Value* goal) {
  Code code = nullptr;
  for (size_t i = facts_.size(); code == nullptr && i-- != 0;) {
    const Fact fact = facts_[i];
    if (fact.busy || (fact.kind != Fact::Kind::kConversion && fact.kind != Fact::Kind::kIdentity))
      continue;
    facts_[i].busy = true;
    code = fact.kind == Fact::Kind::kConversion
               ? by_image(known(fact.variable), term, source, goal)
               : by_identity(known(fact.variable), term, source, goal);
    facts_[i].busy = false;
  }
  return code;
}

Code Search::by_identity(const Known& function, Value* term, const Known* source, Value* goal) {
  return attempt([&]() -> Code {
    Call call{function.code, function.type};
    if (!give_unerased(call, term)) return nullptr;
    while (evaluator_.reduce(call.type)->form == Form::kPi && evaluator_.reduce(call.type)->erased)
      take(call);
    pin(call, source);
    if (!aim(call.type, goal)) return nullptr;
    return complete(
        call, [&](Code code) { return retarget({code, call.type, term}, goal); }, source);
  });
}

Code Search::by_image(const Known& conversion, Value* term, const Known* source, Value* goal) {
  return attempt([&]() -> Code {
    Call call{conversion.code, conversion.type};
    const std::optional<Image> image = call_for_image(call);
    if (!image) return nullptr;
    Value* type = image->typed()->classifier;
    // Evidence that a function is the identity, as a `Cast` is.
    if (!unifier_.has_unknowns(image->erasure) && evaluator_.whnf(type)->form == Form::kPi &&
        convertible(evaluator_, evaluator_.apply(image->erasure, image->typed()), image->typed())) {
      return complete(call, [&](Code code) {
        return by_identity({open(code, *image), type}, term, source, goal);
      });
    }
    if (!unifier_.unify(image->erasure, term)) return nullptr;
    pin(call, source);
    // What it finds may have premises of its own.
    Call result{nullptr, type};
    while (evaluator_.reduce(result.type)->form == Form::kPi &&
           evaluator_.reduce(result.type)->erased && !unifier_.unify(result.type, goal)) {
      take(result);
    }
    if (!aim(result.type, goal)) return nullptr;
    const auto finish = [&](Code code) {
      result.head = open(code, *image);
      return complete(result,
                      [&](Code whole) { return retarget({whole, result.type, term}, goal); });
    };
    return complete(call, finish, source);
  });
}

// `φ same - y {|v|}`, where y and the proof are bound by an opening that is yet to be written.
Code Search::open(Code code, const Image& image) {
  for (size_t i = 0; i < image.projections; ++i) code = write_.project(code, 1);
  openings_.push_back({code, image});
  const Code proof = write_.variable(image.bound.back());
  return write_.phi(image.reversed ? write_.symmetry(proof) : proof, write_.variable(image.typed()),
                    erasure(image.erasure));
}

// Puts the openings from `first` on around a body whose type is `answer`.
Code Search::enclose(size_t first, Code answer, Code body) {
  for (; openings_.size() > first; openings_.pop_back()) {
    const auto& [code, image] = openings_.back();
    if (image.form == Image::Form::kContinuation) {
      body = write_.apply(code,
                          {write_.argument(ArgMode::kType, answer),
                           write_.argument(ArgMode::kRelevant, write_.lambdas(image.bound, body))});
    } else if (image.form == Image::Form::kRecord) {
      body = write_.match({}, code, nullptr, {write_.branch(image.constructor, image.bound, body)});
    } else {
      const ast::Name both = write_.fresh("both");
      for (const uint32_t part : {2U, 1U}) {
        body = write_.let(true, write_.name(image.bound[part - 1]),
                          write_.project(write_.term(both), part), body);
      }
      body = write_.let(true, both, code, body);
    }
  }
  return body;
}

// Takes a step towards a term of type `goal`, and writes the openings that it leaves, unless the
// goal has come to depend on them. They erase to something else, so the term is carried out with a
// proof that it is still the same: {w = χ (ι y : goal. {y ≃ v}) - … [t, β{|v|}]} - φ w.2 - w.1
// {|v|}
Code Search::closing(Value* term, Value* goal, Step step) {
  return attempt([&]() -> Code {
    const size_t first = openings_.size();
    const Code code = step();
    if (code == nullptr || openings_.size() == first || unifier_.has_unknowns(goal)) return code;
    const auto is_opened = [&](const Variable* variable) {
      return std::ranges::any_of(std::span(openings_).subspan(first), [&](const Opening& each) {
        return std::ranges::find(each.image.bound, variable) != each.image.bound.end();
      });
    };
    if (mentions(evaluator_, goal, is_opened)) return code;
    const Code same = erasure(term);
    const ast::Name typed = write_.fresh("y");
    const Code answer = write_.binder(ast::Tag::kIota, false, typed, spell(goal),
                                      write_.equation(write_.term(typed), same));
    const ast::Name both = write_.fresh("both");
    const Code proof =
        write_.chi(answer, enclose(first, answer, write_.pair(code, write_.beta(same))));
    return write_.let(true, both, proof,
                      write_.phi(write_.project(write_.term(both), 2),
                                 write_.project(write_.term(both), 1), same));
  });
}

// Proves what `continuation` states: Λ X. λ next. next -i… -t -β, or Λ X. λ next. next -p
Code Search::provide(Value* goal) {
  const auto* quantifier = evaluator_.whnf(goal)->as<Closure>();
  Variable* answer = evaluator_.fresh(quantifier);
  Variable* next =
      evaluator_.fresh(evaluator_.whnf(evaluator_.instantiate(quantifier, answer))->as<Closure>());
  Call call{write_.variable(next), next->classifier};
  while (take(call) != nullptr) continue;
  const size_t first = openings_.size();
  const Code body =
      image_of(goal) ? provide_image(call) : complete(call, [](Code code) { return code; });
  return write_.lambdas(std::vector{answer, next}, enclose(first, write_.variable(answer), body));
}

Code Search::provide_image(Call call) {
  Variable* typed = call.arguments[call.arguments.size() - 2];
  Value* term =
      evaluator_.reduce(evaluator_.whnf(call.arguments.back()->classifier)->as<Sides>()->right);
  Code found = retype(term, typed->classifier);
  if (found == nullptr && head_of(term)->form == Form::kConstructor) {
    found = construct(term, typed->classifier, false);
  }
  if (found == nullptr) return nullptr;
  call.arguments.resize(call.arguments.size() - 2);
  call.type = typed->classifier;
  return complete(call, [&](Code code) {
    return write_.apply(code, {write_.argument(ArgMode::kErased, found),
                               write_.argument(ArgMode::kErased, write_.beta())});
  });
}

}  // namespace cedc::coerce
