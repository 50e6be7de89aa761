// The productions for types and kinds. The two begin alike and differ only in how they end, so one
// set of functions reads a "classifier", and the caller checks which sort came of it.
#include "frontend/syntax/grammar.h"

namespace cedc {

using ast::Sort;
using ast::Tag;

// classifier := quantifier | `[` definition `]` - type | {^ type ^} | arrow
const ast::Expr* Grammar::classifier() {
  if (!enter()) return leave(&kPlaceholder);
  switch (token_.kind) {
    case kPi:
    case kForall:
    case kLambda:
    case kIota: return leave(quantifier());
    case kLeftBracket: return leave(let(Tag::kTypeLet));
    case kLeftNoSpans: {
      const Token outer = open_bracket();
      const Expr* inner = classifier(Sort::kType);
      close_bracket(kRightNoSpans, outer);
      return leave(inner);
    }
    default: return leave(arrow());
  }
}

const ast::Expr* Grammar::classifier(Sort sort) {
  const Expr* result = classifier();
  if (result->sort() != sort) wrong_sort(result);
  return result;
}

// quantifier := Π binder : classifier . classifier
//             | (∀ | λ) binder : classifier . type
//             | ι binder : type . type
[[gnu::noinline]] const ast::Expr* Grammar::quantifier() {
  const TokenKind symbol = token_.kind;
  const uint32_t begin = token_.begin;
  advance();
  const ast::Name name = binder();
  if (at(kComma) || at_binder()) binder_shorthand(symbol, begin);
  expect(kColon);
  const Expr* domain = symbol == kIota ? classifier(Sort::kType) : classifier();
  expect(kPeriod);
  const Expr* body = symbol == kPi ? classifier() : classifier(Sort::kType);
  const Tag tag = symbol == kIota               ? Tag::kIota
                  : symbol == kLambda           ? Tag::kTypeLambda
                  : body->sort() == Sort::kKind ? Tag::kKindPi
                                                : Tag::kPi;
  return make<ast::Binder>(tag, begin, symbol == kForall, name, domain, body);
}

// arrow := type-application [➔ classifier | ➾ type] | kind-atom [➔ kind]
// type-application := type-atom (operand | · type-atom)*
[[gnu::noinline]] const ast::Expr* Grammar::arrow() {
  const uint32_t begin = token_.begin;
  const Expr* domain = classifier_atom();
  if (domain->sort() == Sort::kType) {
    const auto args = arguments({.types = true});
    if (!args.empty()) domain = make<ast::App>(Tag::kTypeApp, begin, domain, args);
  }
  const bool erased = at(kErasedArrow);
  if (!erased && !at(kArrow)) return domain;
  advance();
  const Expr* codomain = erased ? classifier(Sort::kType) : classifier();
  if (domain->sort() == Sort::kKind && codomain->sort() == Sort::kType) wrong_sort(domain);
  const Tag tag = codomain->sort() == Sort::kKind ? Tag::kKindPi : Tag::kPi;
  return make<ast::Binder>(tag, begin, erased, ast::Name{kWildcard, {}}, domain, codomain);
}

// type-atom := reference | ● | equation | `(` type `)`
// kind-atom := ★ | kind-name (operand | · type-atom)* | `(` kind `)`
const ast::Expr* Grammar::classifier_atom() {
  const uint32_t begin = token_.begin;
  switch (token_.kind) {
    case kName:
    case kQualifiedName: return make<ast::Var>(Tag::kTypeVar, begin, take_name().id);
    case kHole: return leaf(Tag::kTypeHole);
    case kStar: return leaf(Tag::kStar);
    case kLeftBrace: return equation();
    case kLeftParen: {
      const Token outer = open_bracket();
      const Expr* inner = classifier();
      close_bracket(kRightParen, outer);
      return inner;
    }
    case kKindName:
    case kQualifiedKindName: {
      const ast::Name name = take_name();
      std::span<const ast::Arg> args;
      if (enter()) args = arguments({.types = true});
      return leave(make<ast::KindVar>(Tag::kKindVar, begin, name, args));
    }
    default: return unexpected("a type");
  }
}

const ast::Expr* Grammar::type_atom() {
  const Expr* result = classifier_atom();
  if (result->sort() != Sort::kType) wrong_sort(result);
  return result;
}

// equation := { term ≃ term }
[[gnu::noinline]] const ast::Expr* Grammar::equation() {
  const uint32_t begin = token_.begin;
  const Token outer = open_bracket();
  const Expr* left = term();
  if (at(kEquals)) token_ = {kSimeq, TokenNote::kLookAlike, token_.begin, token_.end};
  expect(kSimeq);
  const Expr* right = term();
  close_bracket(kRightBrace, outer);
  return make<ast::Equation>(Tag::kEquation, begin, left, right);
}

}  // namespace cedc
