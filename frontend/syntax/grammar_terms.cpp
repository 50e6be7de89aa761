// The productions for terms, one function each.
#include <algorithm>

#include "frontend/syntax/grammar.h"

namespace cedc {

using ast::Tag;

namespace {

bool is_plain_number(std::string_view text) {
  return text.find_first_not_of("0123456789") == std::string_view::npos;
}

uint32_t saturating_number(std::string_view digits) {
  uint64_t value = 0;
  for (const char digit : digits) value = std::min<uint64_t>(value * 10 + digit - '0', UINT32_MAX);
  return value;
}

}  // namespace

// term := lambda | let | open | rho | phi | annotate | theta | application
const ast::Expr* Grammar::term() {
  if (!enter()) return leave(&kPlaceholder);
  switch (token_.kind) {
    case kLambda:
    case kErasedLambda: return leave(lambda());
    case kLeftBracket: return leave(at_let() ? let(Tag::kLet) : application());
    case kLeftBrace: return leave(let(Tag::kLet));
    case kOpen:
    case kClose: return leave(open());
    case kRho: return leave(rho());
    case kPhi: return leave(phi());
    case kChi: return leave(annotate(Tag::kChi));
    case kDelta: return leave(annotate(Tag::kDelta));
    case kTheta:
    case kThetaPlus:
    case kThetaAngle: return leave(theta());
    default: return leave(application());
  }
}

// A `[` opens a let or a pair, and two more tokens tell which.
bool Grammar::at_let() const {
  Lexer ahead = lexer_;
  const TokenKind first = ahead.next().kind;
  if (first != kName) return first == kUnderscore;
  const TokenKind second = ahead.next().kind;
  return second == kEquals || second == kColon || second == kTriangle;
}

// lambda := (λ | Λ) binder [: classifier] . term
[[gnu::noinline]] const ast::Expr* Grammar::lambda() {
  const TokenKind symbol = token_.kind;
  const uint32_t begin = token_.begin;
  advance();
  const ast::Name name = binder();
  if (at(kComma) || at_binder()) binder_shorthand(symbol, begin);
  const Expr* annotation = accept(kColon) ? classifier() : nullptr;
  expect(kPeriod);
  const Expr* body = term();
  return make<ast::Binder>(Tag::kLambda, begin, symbol == kErasedLambda, name, annotation, body);
}

// let := `[` definition `]` - term | { definition } - term
// The body of a kTypeLet is a type.
[[gnu::noinline]] const ast::Expr* Grammar::let(Tag tag) {
  const uint32_t begin = token_.begin;
  const bool erased = at(kLeftBrace);
  const Token outer = open_bracket();
  const ast::Definition bound = definition();
  close_bracket(erased ? kRightBrace : kRightBracket, outer);
  expect(kMinus);
  const Expr* body = tag == Tag::kLet ? term() : classifier(ast::Sort::kType);
  return make<ast::Let>(tag, begin, erased, bound, body);
}

// open := (open | close) reference - term
[[gnu::noinline]] const ast::Expr* Grammar::open() {
  const uint32_t begin = token_.begin;
  const bool close = at(kClose);
  advance();
  const ast::Name name = reference();
  expect(kMinus);
  const Expr* body = term();
  return make<ast::Open>(Tag::kOpen, begin, close, name, body);
}

// rho := ρ [+] [< number+ >] operand [guide] - term
[[gnu::noinline]] const ast::Expr* Grammar::rho() {
  const uint32_t begin = token_.begin;
  advance();
  const bool plus = accept(kPlus);
  std::span<const uint32_t> occurrences;
  if (at(kLeftAngle)) {
    const Token outer = open_bracket();
    if (!at(kNumber)) unexpected("the number of an occurrence");
    std::vector<uint32_t> numbers;
    for (; at(kNumber) && is_plain_number(text_of(token_)); advance()) {
      numbers.push_back(saturating_number(text_of(token_)));
    }
    close_bracket(kRightAngle, outer);
    occurrences = context_.arena.copy(numbers);
  }
  const Expr* proof = operand();
  const ast::Guide rewrite_guide = guide();
  expect(kMinus);
  const Expr* body = term();
  return make<ast::Rho>(Tag::kRho, begin, plus, occurrences, proof, rewrite_guide, body);
}

// guide := @ binder . type
ast::Guide Grammar::guide() {
  if (!accept(kAt)) return {};
  const ast::Name name = binder();
  expect(kPeriod);
  return {name, classifier(ast::Sort::kType)};
}

// phi := φ operand - atom {| term |} | φ operand - term { term }
[[gnu::noinline]] const ast::Expr* Grammar::phi() {
  const uint32_t begin = token_.begin;
  advance();
  const Expr* proof = operand();
  expect(kMinus);
  const uint32_t typed_begin = token_.begin;
  const Expr* typed = term();
  if (at(kLeftErasure)) {
    if (last_atom_ != span_from(typed_begin)) {
      needs_parentheses(span_from(typed_begin), "the term before `{|`");
    }
  } else if (!at(kLeftBrace)) {
    return unexpected("`{|`, then the term that φ erases to");
  }
  const Expr* erasure = enclosed_term(at(kLeftBrace) ? kRightBrace : kRightErasure);
  return make<ast::Phi>(Tag::kPhi, begin, proof, typed, erasure);
}

// annotate := (χ | δ) [type-atom] - term
[[gnu::noinline]] const ast::Expr* Grammar::annotate(Tag tag) {
  const uint32_t begin = token_.begin;
  advance();
  const Expr* type = at(kMinus) ? nullptr : type_atom();
  expect(kMinus);
  const Expr* body = term();
  return make<ast::Annotate>(tag, begin, type, body);
}

// theta := (θ | θ+ | θ< reference+ >) operand (operand | - operand)*
[[gnu::noinline]] const ast::Expr* Grammar::theta() {
  const uint32_t begin = token_.begin;
  const bool plus = at(kThetaPlus);
  std::span<const ast::Name> variables;
  if (at(kThetaAngle)) {
    const Token outer = open_bracket();
    std::vector<ast::Name> names{reference()};
    while (at_reference()) names.push_back(take_name());
    close_bracket(kRightAngle, outer);
    variables = context_.arena.copy(names);
  } else {
    advance();
  }
  const Expr* head = operand();
  const auto args = arguments({.erased = true});
  return make<ast::Theta>(Tag::kTheta, begin, plus, variables, head, args);
}

// application := operand (operand | - operand | · type-atom)* [[-] lambda]
const ast::Expr* Grammar::application() {
  const uint32_t begin = token_.begin;
  const Expr* head = operand();
  const auto args = arguments({.erased = true, .types = true, .last_lambda = true});
  return args.empty() ? head : make<ast::App>(Tag::kApp, begin, head, args);
}

std::span<const ast::Arg> Grammar::arguments(Allowed allowed) {
  const size_t base = args_.size();
  for (bool more = true; more;) {
    const uint32_t begin = token_.begin;
    ast::ArgMode mode = ast::ArgMode::kRelevant;
    const Expr* value = nullptr;
    if (allowed.erased && accept(kMinus)) mode = ast::ArgMode::kErased;
    if (allowed.last_lambda && (at(kLambda) || at(kErasedLambda))) {
      value = lambda();
      more = false;
    } else if (mode == ast::ArgMode::kErased || at_operand()) {
      value = operand();
    } else if (allowed.types && accept(kDot)) {
      mode = ast::ArgMode::kType;
      value = type_atom();
    } else {
      break;
    }
    args_.push_back({mode, span_from(begin), value});
  }
  return pop_from(args_, base);
}

bool Grammar::at_operand() const {
  switch (token_.kind) {
    case kName:
    case kQualifiedName:
    case kLeftParen:
    case kLeftBracket:
    case kNumber:
    case kCharacter:
    case kString:
    case kHole:
    case kMu:
    case kMuPrime:
    case kSigma:
    case kBeta:
    case kSym: return true;
    default: return token_.kind >= kEpsilon && token_.kind <= kEpsilonRightMinus;
  }
}

// operand := beta | (ς | ε | ε- | εl | εl- | εr | εr-) operand | atom
const ast::Expr* Grammar::operand() {
  const TokenKind kind = token_.kind;
  if (kind == kBeta) return beta();
  if (kind != kSym && (kind < kEpsilon || kind > kEpsilonRightMinus)) return atom();
  const uint32_t begin = token_.begin;
  advance();
  const Expr* proof = leave(enter() ? operand() : &kPlaceholder);
  if (kind == kSym) return make<ast::Sym>(Tag::kSym, begin, proof);
  const int variant = static_cast<int>(kind) - static_cast<int>(kEpsilon);
  const auto side = static_cast<ast::Side>(variant / 2);
  return make<ast::Epsilon>(Tag::kEpsilon, begin, side, variant % 2 == 1, proof);
}

// beta := β [< term >] [{| term |} | { term }]
// Only release 1.1 has the last form. In the current one, that brace opens the cases of a match.
[[gnu::noinline]] const ast::Expr* Grammar::beta() {
  const uint32_t begin = token_.begin;
  advance();
  const Expr* subject = at(kLeftAngle) ? enclosed_term(kRightAngle) : nullptr;
  const Expr* erasure = nullptr;
  if (at(kLeftErasure)) {
    erasure = enclosed_term(kRightErasure);
  } else if (at(kLeftBrace) && lexer_.dialect() != Dialect::kCurrent) {
    erasure = enclosed_term(kRightBrace);
  }
  return make<ast::Beta>(Tag::kBeta, begin, subject, erasure);
}

const ast::Expr* Grammar::enclosed_term(TokenKind closer) {
  const Token outer = open_bracket();
  const Expr* inner = term();
  close_bracket(closer, outer);
  return inner;
}

// atom := (reference | ● | `(` term `)` | brackets | literal | match) (.1 | .2)*
const ast::Expr* Grammar::atom() {
  const uint32_t begin = token_.begin;
  const Expr* result = nullptr;
  switch (token_.kind) {
    case kName:
    case kQualifiedName: result = make<ast::Var>(Tag::kVar, begin, take_name().id); break;
    case kHole: result = leaf(Tag::kHole); break;
    case kLeftParen: result = enclosed_term(kRightParen); break;
    case kLeftBracket: result = brackets(false); break;
    case kNumber:
    case kCharacter:
    case kString: result = literal(); break;
    case kMu:
    case kMuPrime:
    case kSigma: result = match(); break;
    default: return unexpected("a term");
  }
  if (at(kProjection)) result = projections(result, begin);
  last_atom_ = span_from(begin);
  return result;
}

[[gnu::noinline]] const ast::Expr* Grammar::projections(const Expr* pair, uint32_t begin) {
  const uint32_t depth = depth_;
  while (at(kProjection) && enter()) {
    const uint32_t index = text_of(token_) == ".1" ? 1 : 2;
    if (index == 2 && text_of(token_) != ".2") bad_projection();
    advance();
    pair = make<ast::Project>(Tag::kProject, begin, pair, index);
  }
  depth_ = depth;
  return pair;
}

// match := (μ binder . | (σ | μ') [< term >]) term [@ type] { [[|] case (| case)*] }
[[gnu::noinline]] const ast::Expr* Grammar::match() {
  const uint32_t begin = token_.begin;
  ast::Name recursion;
  const Expr* witness = nullptr;
  if (accept(kMu)) {
    recursion = binder();
    expect(kPeriod);
  } else {
    advance();
    if (at(kLeftAngle)) witness = enclosed_term(kRightAngle);
  }
  const Expr* scrutinee = term();
  const Expr* motive = accept(kAt) ? classifier(ast::Sort::kType) : nullptr;

  // Release 1.1 has no `{|` token, so there the first bar may touch the brace.
  const bool touching_bar = at(kLeftErasure);
  if (!touching_bar && !at(kLeftBrace)) return unexpected("`{`, then the cases");
  const Token outer = open_bracket();
  const size_t base = cases_.size();
  if (touching_bar || at_pattern()) cases_.push_back(match_case());
  while (accept(kBar)) cases_.push_back(match_case());
  close_bracket(kRightBrace, outer);
  const auto cases = pop_from(cases_, base);
  return make<ast::Match>(Tag::kMatch, begin, recursion, witness, scrutinee, motive, cases);
}

// case := reference (binder | - binder | · binder)* ➔ term | pattern ➔ term
ast::Case Grammar::match_case() {
  const bool plain = at_plain_case();
  const ast::Name constructor = plain ? take_name() : ast::Name{};
  const Expr* nested = plain ? nullptr : pattern();
  while (plain && (at_binder() || at(kMinus) || at(kDot))) {
    const ast::ArgMode mode = accept(kMinus) ? ast::ArgMode::kErased
                              : accept(kDot) ? ast::ArgMode::kType
                                             : ast::ArgMode::kRelevant;
    pattern_variables_.push_back({mode, binder()});
  }
  const auto variables = pop_from(pattern_variables_, 0);
  // Other languages write `=>` here, where it can only stand for the plain arrow.
  if (at(kErasedArrow) && token_.note == TokenNote::kLookAlike) token_.kind = kArrow;
  expect(kArrow);
  return {constructor, variables, term(), nested};
}

}  // namespace cedc
