// Lists and strings. A list is built from its end, so that the type of the rest can tell
// the erased fields of each cell.
#include <algorithm>
#include <array>

#include "frontend/extensions/extensions.h"
#include "frontend/inference/matching.h"
#include "frontend/inference/written.h"
#include "frontend/kernel/conversion.h"
#include "frontend/syntax/walk.h"

namespace cedc {

using namespace core;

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
  // The elements may tell the rest of the type.
  const auto read = [&](Items some, Value* element) {
    if (items.empty() && expr.tag == ast::Tag::kString && unsolved_in(evaluator_, element)) {
      infer_from_argument(evaluator_, element, default_number(expr.span));
    }
    std::vector<Typed> elements = elements_of(some, element, unknown);
    if (const Variable* open = unsolved_in(evaluator_, type))
      faults_.unsolved(expr.span, *open, type);
    proposal_.at(expr.span);
    return elements;
  };
  if (data != nullptr && spine.size() >= data->parameter_count) {
    if (const std::optional<DeclaredShape> shape = declared_shape(*data, Sequence::kList)) {
      const std::vector<Typed> elements = read(items, element_type(expr.span, *shape->step, spine));
      const Expr* base = at_parameters(*shape->base, *data, spine);
      return cells(expr.span, base, at_parameters(*shape->step, *data, spine), elements);
    }
  }
  const std::optional<ChurchShape> shape = church_shape(evaluator_, type, Sequence::kList);
  if (!shape) faults_.wrong_form(expr.span, noun(expr), "shaped like a list", type, true);
  // They are checked under the binders of the encoding, so here at most one is, for its type.
  const size_t telling = !items.empty() && unsolved_in(evaluator_, shape->element) ? 1 : 0;
  checker_.erased([&] { return read(Items(items).first(telling), shape->element).size(); });
  return church_list(type, shape->base_first, [&](const Expr* base, const Expr* step) {
    return cells(expr.span, base, step, elements_of(items, shape->element, {}));
  });
}

std::vector<Extensions::Typed> Extensions::elements_of(Items items, Value* type,
                                                       Telescope unknown) {
  std::vector<Typed> elements;
  for (const Expr* item : items)
    elements.push_back({checker_.argument(*item, type, unknown), type});
  return elements;
}

// Λ X. λ base. λ step. the cells
Extensions::Typed Extensions::church_list(Value* type, bool base_first,
                                          FunctionRef<Typed(const Expr*, const Expr*)> write) {
  ast::Name first = proposal_.fresh("base");
  ast::Name second = proposal_.fresh("step");
  const Expr* body =
      proposal_.later([&, base = proposal_.term(first), step = proposal_.term(second)](Value*) {
        return checked(write(base, step));
      });
  if (!base_first) std::swap(first, second);
  body = proposal_.lambda(false, first, proposal_.lambda(false, second, body));
  return check(proposal_.lambda(true, proposal_.fresh("X"), body), type);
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
  if (mentions(evaluator_, element, is_own)) faults_.uninferred_field(span);
  return element;
}

// step a (step b base)
Extensions::Typed Extensions::cells(Span span, const Expr* base, const Expr* step,
                                    std::span<const Typed> elements) {
  const Typed cell = check(step, nullptr);
  Typed list = check(base, nullptr);
  list = checker_.apply(list, span, cell_arguments(span, list.type, {}, nullptr), nullptr);
  const std::array fields = {proposal_.supplied([&] { return elements.back(); }),
                             proposal_.supplied([&] { return list; })};
  for (; !elements.empty(); elements = elements.first(elements.size() - 1)) {
    list = checker_.apply(cell, span, cell_arguments(span, cell.type, fields, list.type), nullptr);
  }
  return list;
}

// The arguments of a constructor of this type, given its unerased ones. An erased one is an
// equation, which gets β, or else an index of the type of the rest.
std::vector<ast::Arg> Extensions::cell_arguments(Span span, Value* type, Items fields,
                                                 Value* rest) {
  std::vector<ast::Arg> args;
  std::vector<Value*> variables;
  while (const auto* pi = evaluator_.whnf(type)->when<Closure>()) {
    const Expr* value = nullptr;
    if (!pi->erased) {
      value = fields.front();
      fields = fields.subspan(1);
      if (fields.empty()) fill_indices(pi->domain, rest, variables, args);
    } else if (evaluator_.whnf(pi->domain)->form == Form::kEquation) {
      value = proposal_.beta();
    }
    args.push_back(proposal_.argument(mode_of(*pi), value));
    type = evaluator_.instantiate(pi, variables.emplace_back(evaluator_.fresh(pi)));
  }
  if (std::ranges::count(args, nullptr, &ast::Arg::value) != 0) faults_.uninferred_field(span);
  return args;
}

// `wanted` is the type of the rest in terms of `variables`, which stand for `args`, and `found` is
// the one that the rules gave it.
void Extensions::fill_indices(Value* wanted, Value* found, std::span<Value* const> variables,
                              std::span<ast::Arg> args) {
  if (std::ranges::count(args, nullptr, &ast::Arg::value) == 0) return;
  const Spine pattern = spine_of(evaluator_.whnf(wanted));
  const Spine actual = spine_of(evaluator_.whnf(found));
  for (size_t i = 0; i < std::min(pattern.size(), actual.size()); ++i) {
    const auto variable = std::ranges::find(variables, expose(evaluator_, pattern[i]));
    if (variable == variables.end()) continue;
    ast::Arg& field = args[variable - variables.begin()];
    Value* kind = evaluator_.whnf(kind_of(evaluator_, actual.applications[i]->function));
    if (field.value == nullptr)
      field = from_type(actual[i], kind->as<Closure>()->domain, field.mode);
  }
}

}  // namespace cedc
