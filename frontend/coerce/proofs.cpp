// Proves what a conversion needs along the way: premises, by chaining facts backwards, and
// equations, by a few rewrites. What the indices of a value say about it is proved by induction
// when it is asked.
#include "frontend/coerce/search.h"
#include "frontend/kernel/conversion.h"

namespace cedc::coerce {

using namespace core;

namespace {

constexpr int kDeepestProof = 5;
constexpr int kMostRewrites = 3;

}  // namespace

Code Search::prove(Value* claim) {
  if (proof_depth_ >= kDeepestProof || unifier_.is_flexible(claim)) return nullptr;
  Value* shape = evaluator_.whnf(claim);
  if (proof_depth_ == 0 && !inductions_.empty() && continuation_of(shape)) {
    const Setting depth(proof_depth_, 1);
    return attempt([&] { return provide(shape); });
  }
  if (const auto* sides = shape->when<Sides>()) return equal(sides->left, sides->right);

  std::vector<Variable*> candidates;
  for (const Fact& fact : facts_) candidates.insert(candidates.begin(), fact.variable);
  // A definition of this module is given the module's erased parameters again.
  for (size_t i = 0; !is_sharing_ && i < parameters().size(); ++i) {
    Variable* parameter = parameters()[i].variable;
    if (!parameter->on_type) candidates.push_back(parameter);
  }
  for (Variable* each : candidates) {
    if (const Code code = use({write_.variable(each), each->classifier}, claim)) return code;
  }
  if (shape->form == Form::kPi) {
    Variable* variable = evaluator_.fresh(shape->as<Closure>());
    const auto inside = [&] {
      return prove(evaluator_.instantiate(shape->as<Closure>(), variable));
    };
    return write_.lambdas({&variable, 1}, under({&variable, 1}, inside));
  }
  const std::optional<Family> relation = family_of(shape);
  return relation ? prove_relation(*relation, claim) : nullptr;
}

// Applies a function to as many arguments as make its result the claim.
Code Search::use(Call call, Value* claim) {
  const Setting depth(proof_depth_, proof_depth_ + 1);
  Code code = nullptr;
  do {
    if (unifier_.is_flexible(call.type)) break;
    if (const auto bound = continuation_of(call.type); bound && bound->size() == 1) {
      const auto opened = [&](Code proof) {
        openings_.push_back({proof, {Image::Form::kContinuation, *bound}});
        return write_.variable(bound->front());
      };
      code = quietly([&] {
        return unifier_.unify(bound->front()->classifier, claim) ? complete(call, opened) : nullptr;
      });
      if (code != nullptr) break;
    }
    code = quietly([&] {
      return unifier_.unify(call.type, claim) ? complete(call, [](Code proof) { return proof; })
                                              : nullptr;
    });
  } while (code == nullptr && take(call) != nullptr);
  return code;
}

Code Search::prove_relation(const Family& relation, Value* claim) {
  for (const Applied* index : relation.indices()) {
    auto* value = evaluator_.reduce(index->argument)->when<Variable>();
    if (value == nullptr || value->on_type || value->classifier == nullptr ||
        Unifier::is_unknown(value))
      continue;
    // Only a value that stands here at a poorer type than its own has anything to tell.
    if (convertible(evaluator_, value->classifier, domain_of(*index))) continue;
    const std::optional<Family> family = family_of(value->classifier);
    if (!family || in_progress(family->data, relation.data) ||
        unifier_.has_unknowns(relation.at_parameters))
      continue;
    const Induction induction = induction_on(*family, value, relation.data);
    const auto by_lemma = [&](const Target& target) {
      if (!mentions(evaluator_, target.type, induction.about)) return Code{};
      Variable* proof = evaluator_.fresh(site_.bench.names.intern("holds"), target.type);
      const Known lemma = by_induction(induction, continuation({&proof, 1}), false);
      return lemma.code != nullptr ? use({lemma.code, lemma.type}, claim) : nullptr;
    };
    if (const Code code =
            quietly([&] { return each_target(induction, relation, false, by_lemma); }))
      return code;
  }
  for (const Global* constructor : relation.data->constructors) {
    if (const Code code = use(call_of(constructor), claim)) return code;
  }
  return nullptr;
}

// The proof with the fewest rewrites.
Code Search::equal(Value* left, Value* right) {
  if (proof_depth_ >= kDeepestProof) return nullptr;
  const Setting depth(proof_depth_, proof_depth_ + 2);
  Code code = nullptr;
  for (int rewrites = 0; code == nullptr && rewrites <= kMostRewrites; ++rewrites) {
    code = quietly([&] { return equal(left, right, rewrites); });
  }
  return code;
}

Code Search::equal(Value* left, Value* right, int rewrites) {
  if (unifier_.unify(left, right)) return write_.beta();
  if (rewrites == 0) return nullptr;
  Code code = attempt([&]() -> Code {
    const auto spines = unifier_.common_head(left, right);
    if (!spines) return nullptr;
    const auto equate = [&](Value* one, Value* other) {
      return attempt([&] { return equal(one, other, rewrites); });
    };
    const auto claim = [&](Value* side) { return evaluator_.equation(side, right); };
    return transport(spines->first, spines->second, equate, claim, write_.beta());
  });
  if (code == nullptr) code = rewrite(left, right, rewrites - 1);
  return code != nullptr ? code : write_.symmetry(rewrite(right, left, rewrites - 1));
}

// Rewrites all of `left` once, and proves the rest.
Code Search::rewrite(Value* left, Value* right, int rewrites) {
  Code code = rewrite_by_facts(left, right, rewrites);
  if (code == nullptr) code = rewrite_measure(left, right, rewrites);
  // `f (c x)` fits `f ?` as it is written, and may fit it in another way once it is unfolded.
  Value* unfolded = evaluator_.whnf(left);
  const bool differs =
      head_of(unfolded)->form == Form::kStuck && unfolded != evaluator_.reduce(left);
  return code == nullptr && differs && !inductions_.empty()
             ? rewrite_by_facts(unfolded, right, rewrites)
             : code;
}

Code Search::rewrite_by_facts(Value* left, Value* right, int rewrites) {
  for (size_t i = facts_.size(); i-- != 0;) {
    if (facts_[i].kind != Fact::Kind::kEquation) continue;
    for (const bool backwards : {false, true}) {
      if (const Code code =
              rewrite_with(known(facts_[i].variable), backwards, left, right, rewrites))
        return code;
    }
  }
  return nullptr;
}

Code Search::rewrite_with(const Known& lemma, bool backwards, Value* left, Value* right,
                          int rewrites) {
  return attempt([&]() -> Code {
    Call call{lemma.code, lemma.type};
    while (take(call) != nullptr) continue;
    const auto* sides = evaluator_.whnf(call.type)->as<Sides>();
    Value* from = backwards ? sides->right : sides->left;
    Value* to = backwards ? sides->left : sides->right;
    if (unifier_.is_flexible(from) || !unifier_.unify(from, left)) return nullptr;
    return complete(call, [&](Code proof) -> Code {
      const Code rest = equal(to, right, rewrites);
      if (rest == nullptr) return nullptr;
      const ast::Name side = write_.fresh("z");
      return write_.rho(backwards ? write_.symmetry(proof) : proof, side,
                        write_.equation(write_.term(side), erasure(right)), rest);
    });
  });
}

// A function of an indexed value may be just what computes one of its indices.
Code Search::rewrite_measure(Value* left, Value* right, int rewrites) {
  for (Value* form : unifier_.unfoldings(left)) {
    const Spine spine = spine_of(form);
    if (spine.head->form == Form::kConstructor || unifier_.has_unknowns(form)) continue;
    for (const Applied* application : spine.applications) {
      auto* value = evaluator_.reduce(application->argument)->when<Variable>();
      const auto family = value != nullptr && value->classifier != nullptr
                              ? family_of(value->classifier)
                              : std::nullopt;
      if (!family || family->indices().empty() || in_progress(family->data, nullptr)) continue;
      const Induction induction = induction_on(*family, value, nullptr);
      Value* measure = generalised(induction, form, false);
      for (Variable* index : induction.indices()) {
        if (index->on_type) continue;
        const Known lemma = by_induction(induction, evaluator_.equation(measure, index), false);
        const Code code =
            lemma.code != nullptr ? rewrite_with(lemma, false, left, right, rewrites) : nullptr;
        if (code != nullptr) return code;
      }
    }
  }
  return nullptr;
}

// Proves `claim(from)` with a `body` that proves `claim(to)`, by a ρ for each argument that
// differs.
Code Search::transport(const Spine& from, const Spine& to, FunctionRef<Code(Value*, Value*)> equate,
                       FunctionRef<Value*(Value*)> claim, Code body) {
  std::vector<Code> proofs(from.size());
  for (size_t i = 0; i < from.size(); ++i) {
    if (from.applications[i]->on_type && !unifier_.unify(from[i], to[i])) return nullptr;
  }
  for (size_t i = 0; i < from.size(); ++i) {
    if (unifier_.unify(from[i], to[i])) continue;
    proofs[i] = equate(from[i], to[i]);
    if (proofs[i] == nullptr) return nullptr;
  }
  for (size_t i = from.size(); i-- != 0;) {
    if (proofs[i] == nullptr) continue;
    Variable* place = evaluator_.fresh(site_.bench.names.intern("z"));
    Value* mixed = from.head;
    for (size_t j = 0; j < from.size(); ++j) {
      mixed = evaluator_.applied(mixed,
                                 j < i    ? to[j]
                                 : j == i ? place
                                          : from[j],
                                 from.applications[j]->on_type);
    }
    const Code proof = write_.chi(write_.equation(erasure(from[i]), erasure(to[i])), proofs[i]);
    body = write_.rho(proof, write_.name(place), spell(claim(mixed), Spelling::kGuide), body);
  }
  return body;
}

}  // namespace cedc::coerce
