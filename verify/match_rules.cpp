// μ and σ. A recursion ends because `f` applies only to values of Type/f, which only matching
// gives.
#include "verify/positivity.h"
#include "verify/rules.h"

namespace cedc::verify {

// t ⇒ R i    w ⇒ Is/D p ·R    for each c : Π x : A. D j,  x : A[R/D] ⊢ its case ⇐ M j (c x)
//   ⊢  σ<w> t @M {…} ⇒ M i t
// t ⇒ D p i    Type/f is positive in M
// Type/f,  isType/f : Is/D p ·Type/f,  f : ∀ i. Π x : Type/f i. M i x  ⊢  each case, with R =
// Type/f
//   ⊢  μ f. t @M {…} ⇒ M[D p/Type/f] i t
Rules::Typed Rules::match(const Expr& expr) {
  const Typed scrutinee = term(*expr.a, nullptr);
  Subject known =
      expr.c != nullptr ? witnessed(expr, scrutinee.type) : subject(expr, scrutinee.type);
  const Term family = terms_.apply(known.data->type->term, known.parameters);
  const Term family_kind = kind_at(*known.data, known.parameters);
  // `result` under the indices and a value of `type` at them.
  const auto over = [&](Tag index_tag, Term type, const auto& result) {
    Telescope variables = indices_of(family_kind);
    variables.push_back(&terms_.local(Sort::kTerm, apply_all(type, variables)));
    const Term inner = terms_.bind(Tag::kPi, *variables.back(), result(variables));
    variables.pop_back();
    return bind_all(index_tag, variables, inner);
  };
  const Term motive_kind = over(Tag::kPi, family, [&](const Telescope&) { return terms_.star(); });

  const std::string name(expr.name);
  Symbol* part = nullptr;
  if (expr.form == Form::kMu)
    part = &declare("Type/" + name, terms_.local(Sort::kType, family_kind));
  const Term motive = type(*expr.b, motive_kind).term;
  Term outer_motive = motive;
  Telescope recursion;
  if (part != nullptr) {
    if (!Positivity(terms_, conversion_, *part).holds(motive)) {
      throw Refusal{expr.b->offset, "`Type/" + name + "` is not positive in the motive"};
    }
    outer_motive = terms_.instantiate(terms_.bind(Tag::kLambda, *part, motive), family);
    known.part = part->term;
    part->role = Symbol::kPartType;
    part->witness =
        terms_.apply(terms_.apply(known.data->witness_type->term, known.parameters), *part);
    const Term function =
        over(Tag::kAll, part->term, [&](const Telescope& all) { return apply_all(motive, all); });
    recursion = {part, &declare("isType/" + name, terms_.local(Sort::kTerm, part->witness)),
                 &declare(name, terms_.local(Sort::kTerm, function))};
  }

  std::vector<Term> bodies;
  for (const Case* syntax : cases_in_order(expr, known.data)) {
    bodies.push_back(branch(*syntax, known.data->constructors[bodies.size()], known, motive));
  }
  return {close_cases(expr, scrutinee.term, bodies, known.data, recursion),
          terms_.apply(terms_.apply(outer_motive, known.indices), scrutinee.term)};
}

// With no witness, the scrutinee is of a datatype or, for σ, of a Type/f.
Rules::Subject Rules::subject(const Expr& expr, Term type) {
  const Spine spine(conversion_.head_normal(type));
  const Symbol* head = terms_.symbol(spine.head);
  if (head != nullptr && head->role == Symbol::kDatatype) {
    const auto first_index =
        spine.applications.begin() + static_cast<ptrdiff_t>(head->datatype->parameter_count);
    Subject known{head->datatype,
                  {spine.applications.begin(), first_index},
                  {first_index, spine.applications.end()}};
    known.part = terms_.apply(head->term, known.parameters);
    return known;
  }
  if (head != nullptr && head->role == Symbol::kPartType && expr.form == Form::kSigma) {
    const Spine witness(head->witness->left);
    return {terms_.symbol(witness.head)->datatype, witness.applications, spine.applications,
            head->term};
  }
  throw Refusal{expr.a->offset, "the scrutinee is not of a datatype"};
}

// w ⇒ Is/D p ·R    t ⇒ R i
Rules::Subject Rules::witnessed(const Expr& expr, Term type) {
  Spine evidence(conversion_.head_normal(term(*expr.c, nullptr).type));
  const Symbol* head = terms_.symbol(evidence.head);
  if (head == nullptr || head->role != Symbol::kWitnessType) {
    throw Refusal{expr.c->offset, "the witness is not of an `Is/D`"};
  }
  const Term part = evidence.applications.back()->right;
  evidence.applications.pop_back();
  const size_t count = indices_of(kind_at(*head->datatype, evidence.applications)).size();
  for (type = conversion_.folded(type); type != nullptr; type = conversion_.unfold(type)) {
    const std::vector<Term> all = Spine(type).applications;
    if (all.size() < count) continue;
    const std::vector<Term> indices(all.end() - static_cast<ptrdiff_t>(count), all.end());
    if (conversion_.equal(count == 0 ? type : indices.front()->left, part)) {
      return {head->datatype, evidence.applications, indices, part};
    }
  }
  throw Refusal{expr.a->offset, "the scrutinee is not of the type that the witness is for"};
}

// Exactly one case for each constructor. If `data` is null, the first case tells it.
std::vector<const Case*> Rules::cases_in_order(const Expr& expr, const Datatype*& data) {
  std::vector<const Case*> ordered(expr.cases.size());
  for (const Case& syntax : expr.cases) {
    const auto found = globals_.find(std::string(syntax.constructor));
    const Symbol* named = found != globals_.end() ? found->second : nullptr;
    if (named == nullptr || named->role != Symbol::kConstructor ||
        (data != nullptr && named->datatype != data)) {
      throw Refusal{syntax.offset, "this is no constructor of the datatype"};
    }
    data = named->datatype;
    if (data->constructors.size() != ordered.size()) break;
    if (std::exchange(ordered[named->position], &syntax) != nullptr) {
      throw Refusal{syntax.offset, "this constructor has a case already"};
    }
  }
  if (data != nullptr && data->constructors.size() != ordered.size()) {
    throw Refusal{expr.offset, "a match needs one case for each constructor"};
  }
  return ordered;
}

// x : A[R/D] ⊢ t ⇐ M j (c x).  Gives t as a function of the unerased fields.
Term Rules::branch(const Case& syntax, const Datatype::Constructor& constructor,
                   const Subject& known, Term motive) {
  Term type = constructor.signature;
  for (const Term parameter : known.parameters) type = terms_.instantiate(type, parameter->right);
  type = terms_.instantiate(type, known.part);
  Term constructed = constructor.term;
  Telescope fields;
  if (syntax.fields.size() != constructor.field_count) {
    throw Refusal{syntax.offset, "the pattern has the wrong number of fields"};
  }
  for (const auto& [mode, name] : syntax.fields) {
    if (mode != mode_of(type)) throw Refusal{syntax.offset, "a field is bound in the wrong way"};
    fields.push_back(&declare(name, terms_.local(type)));
    if (mode == Mode::kPlain) constructed = terms_.apply(constructed, *fields.back());
    type = terms_.instantiate(type, fields.back()->term);
  }
  const Spine result(type);
  const Term at_indices =
      terms_.apply(motive, std::span(result.applications).last(known.indices.size()));
  Term body = term(*syntax.body, terms_.apply(at_indices, constructed)).term;
  forget(fields.size());
  for (size_t i = fields.size(); i-- != 0;) {
    if (syntax.fields[i].mode == Mode::kPlain) {
      body = terms_.bind(Tag::kLambda, *fields[i], body);
    } else {
      require_vanished(*fields[i], body, syntax.offset);
    }
  }
  return body;
}

// A pure match has the cases of one datatype, each with the unerased fields.
Term Rules::scoped_match(const Expr& expr) {
  const Term scrutinee = scoped(*expr.a);
  Telescope recursion;
  if (expr.form == Form::kMu) {
    const std::string name(expr.name);
    recursion = {&declare("Type/" + name, terms_.local(Sort::kType)),
                 &declare("isType/" + name, terms_.local()), &declare(name, terms_.local())};
  }
  const Datatype* data = nullptr;
  std::vector<Term> bodies;
  for (const Case* syntax : cases_in_order(expr, data)) {
    if (syntax->fields.size() != data->constructors[bodies.size()].shape.arity) {
      throw Refusal{syntax->offset, "the pattern has the wrong number of fields"};
    }
    Telescope fields;
    for (const Pattern& field : syntax->fields)
      fields.push_back(&declare(field.name, terms_.local()));
    bodies.push_back(bind_all(Tag::kLambda, fields, scoped(*syntax->body)));
    forget(fields.size());
  }
  return close_cases(expr, scrutinee, bodies, data, recursion);
}

// The erasure of a match. For μ, `recursion` is Type/f, isType/f and f, which leave the context.
Term Rules::close_cases(const Expr& expr, Term scrutinee, const std::vector<Term>& bodies,
                        const Datatype* data, const Telescope& recursion) {
  forget(recursion.size());
  Term cases = nullptr;
  for (size_t i = bodies.size(); i-- != 0;) {
    Term body = bodies[i];
    if (!recursion.empty()) {
      body = terms_.bind(Tag::kLambda, *recursion.back(), body);
      require_vanished(*recursion.front(), body, expr.offset);
    }
    const auto arity = static_cast<uint32_t>(data->constructors[i].shape.arity);
    cases = terms_.make(Tag::kCase, body, cases, arity);
  }
  return terms_.make(Tag::kMatch, scrutinee, cases, recursion.empty() ? 0 : 1);
}

// The kind of a datatype at its parameters.
Term Rules::kind_at(const Datatype& data, std::span<const Term> parameters) {
  Term kind = data.type->classifier;
  for (const Term parameter : parameters) kind = terms_.instantiate(kind, parameter->right);
  return kind;
}

// A fresh variable for each argument that a type of this kind takes.
Rules::Telescope Rules::indices_of(Term kind) {
  Telescope indices;
  while ((kind = conversion_.head_normal(kind))->tag == Tag::kPi) {
    indices.push_back(&terms_.local(kind));
    kind = terms_.instantiate(kind, indices.back()->term);
  }
  return indices;
}

}  // namespace cedc::verify
