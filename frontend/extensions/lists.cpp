// Lists and strings. A declared list is built from its end, so that the type of the rest can tell
// the erased fields of each cell.
#include <algorithm>
#include <array>

#include "frontend/extensions/extensions.h"
#include "frontend/inference/matching.h"
#include "frontend/kernel/conversion.h"
#include "frontend/syntax/walk.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

namespace {

std::string_view noun(const ast::Expr& literal) {
  if (literal.tag == ast::Tag::kNumeral) return "this literal";
  return literal.tag == ast::Tag::kString ? "a string" : "a list in brackets";
}

}  // namespace

bool Extensions::is_literal(const Expr& expr, Value* type) {
  if (expr.tag != ast::Tag::kPair) return ast::is_literal(expr);
  if (bench_.standard || expr.as<ast::Pair>().guide.type != nullptr) return false;
  if (is_open(type)) return !in_scope(Sequence::kList).empty();
  const Datatype* data = datatype_at(spine_of(evaluator_.whnf(type)));
  return data != nullptr ? declared_shape(*data, Sequence::kList).has_value()
                         : church_shape(evaluator_, type, Sequence::kList).has_value();
}

Extensions::Typed Extensions::literal(const Expr& expr, Value* hint, Telescope inferred) {
  checker_.require_extensions(expr.span, noun(expr));
  if (hint != nullptr && evaluator_.whnf(hint)->form == Form::kHole) return {Builder::hole(), hint};
  if (expr.tag == ast::Tag::kNumeral)
    return numeral(expr.span, expr.as<ast::Literal>().value, hint);
  return list(expr, hint, inferred);
}

// An erasure needs only the shapes of the constructors.
const Term* Extensions::scoped_literal(const Expr& expr) {
  if (expr.tag == ast::Tag::kNumeral) return literal(expr, nullptr).term;
  checker_.require_extensions(expr.span, noun(expr));
  const Datatype& data = *datatype_at(spine_of(evaluator_.whnf(default_list(expr.span, true))));
  const auto [base, step] = *declared_shape(data, Sequence::kList);
  const Builder& build = checker_.build_;
  const auto constructor = [&](const Global* global) {
    return build.node<Ref>({.tag = Tag::kConstructor, .span = expr.span}, global);
  };
  std::vector<const Term*> elements;
  for (const Expr* item : items_of(expr)) elements.push_back(checker_.scoped(*item));
  const Term* list = constructor(base);
  for (; !elements.empty(); elements.pop_back()) {
    list = build.app(build.app(constructor(step), elements.back()), list, false, expr.span);
  }
  return list;
}

// Equal bytes of a string are one node.
std::vector<const ast::Expr*> Extensions::items_of(const Expr& list) {
  if (list.tag == ast::Tag::kPair) return {list.as<ast::Pair>().first, list.as<ast::Pair>().second};
  if (list.tag == ast::Tag::kList) {
    return {list.as<ast::List>().items.begin(), list.as<ast::List>().items.end()};
  }
  std::array<const Expr*, 256> numerals{};
  std::vector<const Expr*> items;
  for (const unsigned char byte : list.as<ast::Literal>().value) {
    if (numerals[byte] == nullptr) {
      Arena& arena = evaluator_.arena();
      numerals[byte] = arena.make<ast::Literal>(
          ast::Literal{{{ast::Tag::kNumeral, list.span}}, arena.copy_text(std::to_string(byte))});
    }
    items.push_back(numerals[byte]);
  }
  return items;
}

Extensions::Typed Extensions::list(const Expr& expr, Value* hint, Telescope inferred) {
  const std::vector<const Expr*> items = items_of(expr);
  std::vector<Variable*> unknown(inferred.begin(), inferred.end());
  Value* type = hint;
  if (is_open(hint)) {
    type = default_list(expr.span, false);
    while (const auto* pi = evaluator_.whnf(kind_of(evaluator_, type))->when<Closure>()) {
      if (!pi->on_type) break;
      type = evaluator_.apply(type, unknown.emplace_back(placeholder(evaluator_, *pi)), true);
    }
  }

  const Spine spine = spine_of(evaluator_.whnf(type));
  const Datatype* data = datatype_at(spine);
  const auto declared = data != nullptr && spine.size() >= data->parameter_count
                            ? declared_shape(*data, Sequence::kList)
                            : std::nullopt;
  const auto encoded = declared ? std::nullopt : church_shape(evaluator_, type, Sequence::kList);
  if (!declared && !encoded) {
    faults_.wrong_form(expr.span, noun(expr), "shaped like a list", type, true);
  }
  Value* element = declared ? element_type(expr.span, *declared->step, spine) : encoded->element;
  if (items.empty() && expr.tag == ast::Tag::kString && unsolved_in(evaluator_, element)) {
    infer_from_argument(evaluator_, element, default_number(expr.span));
  }
  const auto require_known = [&] {
    const Variable* open = unsolved_in(evaluator_, type);
    if (open != nullptr) faults_.unsolved(expr.span, *open, type);
    proposal_.at(expr.span);
  };
  if (encoded) {
    if (!items.empty() && unsolved_in(evaluator_, element)) {
      checker_.erased([&] { return checker_.argument(*items.front(), element, unknown); });
    }
    require_known();
    return check(church_list(items, *encoded), type);
  }
  std::vector<Typed> elements;
  for (const Expr* item : items) {
    elements.push_back({checker_.argument(*item, element, unknown), element});
  }
  require_known();
  return declared_list(expr.span, elements, *declared, spine);
}

Value* Extensions::element_type(Span span, const Global& step, const Spine& type) {
  Variable* self = evaluator_.fresh(kWildcard, nullptr, true);
  const Env* env = evaluator_.signature_env(&step, type, self);
  const Term* field = step.signature;
  for (; field->erased; field = field->as<Binder>().body) {
    env = evaluator_.push(env, evaluator_.fresh(kWildcard, nullptr, field->on_type));
  }
  Value* element = evaluator_.delay(field->as<Binder>().domain, env);
  const auto is_own = [&](const Variable* other) { return other->order >= self->order; };
  if (mentions(evaluator_, element, is_own)) faults_.uninferred_field(span, step);
  return element;
}

Extensions::Typed Extensions::declared_list(Span span, std::span<const Typed> elements,
                                            DeclaredShape shape, const Spine& type) {
  const Datatype& data = *shape.step->datatype;
  const Typed step = check(at_parameters(*shape.step, data, type), nullptr);
  const Expr* base = at_parameters(*shape.base, data, type);
  Typed list = check(
      proposal_.apply(base, cell_arguments(span, *shape.base, nullptr, nullptr, nullptr)), nullptr);
  const Expr* element = proposal_.supplied([&] { return elements.back(); });
  const Expr* rest = proposal_.supplied([&] { return list; });
  for (; !elements.empty(); elements = elements.first(elements.size() - 1)) {
    list = checker_.apply(step, span, cell_arguments(span, *shape.step, element, rest, list.type),
                          nullptr);
  }
  return list;
}

// An erased field is an equation, which gets β, or else an index of the type of the rest.
std::vector<ast::Arg> Extensions::cell_arguments(Span span, const Global& constructor,
                                                 const Expr* element, const Expr* rest,
                                                 Value* rest_type) {
  std::vector<ast::Arg> args;
  size_t kept = 0;
  for (const Term* type = constructor.signature; type->tag == Tag::kPi;) {
    const auto& field = type->as<Binder>();
    const Expr* value = nullptr;
    if (!field.erased) {
      value = ++kept == 1 ? element : rest;
      if (kept == 2) fill_indices(*field.domain, rest_type, args);
    } else if (field.domain->tag == Tag::kEquation) {
      value = proposal_.beta();
    }
    args.push_back(proposal_.argument(Faults::mode_of(field), value));
    type = field.body;
  }
  if (std::ranges::count(args, nullptr, &ast::Arg::value) != 0) {
    faults_.uninferred_field(span, constructor);
  }
  return args;
}

// `declared` is the type of the rest, under the fields that `args` are for, and `found` the one
// that the rules gave it.
void Extensions::fill_indices(const Term& declared, Value* found, std::vector<ast::Arg>& args) {
  Value* actual = evaluator_.whnf(found);
  for (const Term* type = &declared; type->tag == Tag::kApp && actual->form == Form::kApplied;
       type = type->as<App>().function, actual = actual->as<Applied>()->function) {
    const Term* index = type->as<App>().argument;
    while (index->tag == Tag::kNote && !index->as<core::Note>().name.valid()) {
      index = index->as<core::Note>().body;
    }
    if (index->tag != Tag::kVar) continue;
    const auto distance = static_cast<uint32_t>(index->as<Var>().index);
    if (distance >= args.size() || args[args.size() - 1 - distance].value != nullptr) continue;
    ast::Arg& field = args[args.size() - 1 - distance];
    Value* kind = evaluator_.whnf(kind_of(evaluator_, actual->as<Applied>()->function));
    field = from_type(actual->as<Applied>()->argument, kind->as<Closure>()->domain, field.mode);
  }
}

// Λ X. λ c. λ n. c a (c b n)
const ast::Expr* Extensions::church_list(Items items, ChurchShape shape) {
  const ast::Name step = proposal_.fresh("step");
  const ast::Name base = proposal_.fresh("base");
  const Expr* body = proposal_.term(base);
  for (size_t i = items.size(); i-- != 0;)
    body = proposal_.call(proposal_.term(step), {items[i], body});
  body = shape.base_first ? proposal_.lambda(false, base, proposal_.lambda(false, step, body))
                          : proposal_.lambda(false, step, proposal_.lambda(false, base, body));
  return proposal_.lambda(true, {kWildcard}, body);
}

}  // namespace cedc
