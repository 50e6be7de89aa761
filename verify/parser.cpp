// A pure term is read by the functions for terms, which then leave out what erasure removes.
#include "verify/parser.h"

#include <utility>

namespace cedc::verify {

Expr* Parser::make(Form form, Sort sort) {
  budget_.step();
  budget_.hold(sizeof(Expr));
  return &nodes_.emplace_back(Expr{form, sort, token_.offset});
}

void Parser::expect(std::string_view sign) {
  if (!accept(sign)) throw Refusal{token_.offset, "expected `" + std::string(sign) + "`"};
}

std::string_view Parser::take(bool present, const char* wanted) {
  if (!present) throw Refusal{token_.offset, std::string("expected ") + wanted};
  const std::string_view text = token_.text;
  advance();
  return text;
}

// file := module name . command*
void Parser::header() {
  expect("module");
  name();
  expect(".");
}

// command := opaque? definition .  |  data … .  |  kind-name parameter* = kind .
bool Parser::command(Command& command) {
  budget_.release(nodes_.size() * sizeof(Expr));
  nodes_.clear();
  command = {.offset = token_.offset};
  if (token_.kind == Token::kEnd) return false;
  if (accept("data")) {
    data(command);
  } else if (token_.kind == Token::kKindName) {
    command.kind = Command::kKindDefinition;
    command.name = take(true, "");
    command.parameters = parameters(false);
    expect("=");
    command.value = classifier(Sort::kKind);
  } else {
    command.opaque = accept("opaque");
    command.name = binder();
    if (accept(":")) command.classifier = classifier();
    command.value = defined_value(command.classifier);
  }
  expect(".");
  return true;
}

// data name parameter* : kind = (| name : type)*
void Parser::data(Command& command) {
  command.kind = Command::kData;
  command.name = name();
  command.parameters = parameters(true);
  expect(":");
  command.classifier = classifier(Sort::kKind);
  expect("=");
  while (accept("|")) {
    Declaration& constructor =
        command.constructors.emplace_back(Declaration{token_.offset, name()});
    expect(":");
    constructor.classifier = classifier(Sort::kType);
  }
}

// parameter := ( binder : classifier )  |  { binder : type }
std::vector<Declaration> Parser::parameters(bool may_be_erased) {
  std::vector<Declaration> all;
  while (token_.is("(") || (may_be_erased && token_.is("{"))) {
    const bool erased = token_.is("{");
    advance();
    Declaration& parameter =
        all.emplace_back(Declaration{token_.offset, binder(), nullptr, erased});
    expect(":");
    parameter.classifier = erased ? classifier(Sort::kType) : classifier();
    expect(erased ? "}" : ")");
  }
  return all;
}

// definition := binder (: type)? = term  |  binder : kind = type
const Expr* Parser::defined_value(const Expr* stated) {
  expect("=");
  return stated != nullptr && stated->sort == Sort::kKind ? classifier(Sort::kType) : term();
}

const Expr* Parser::term() {
  budget_.step();
  if (token_.is("λ") || (!pure_ && token_.is("Λ"))) return lambda();
  if (at_let() || (!pure_ && token_.is("{"))) return let(Sort::kTerm);
  if (token_.is("μ") || token_.is("σ")) return match();
  if (token_.kind == Token::kSign && !pure_) {
    if (token_.is("open")) return prefixed(Form::kOpen);
    if (token_.is("close")) return prefixed(Form::kClose);
    if (token_.is("χ")) return prefixed(Form::kChi);
    if (token_.is("δ")) return prefixed(Form::kDelta);
    if (token_.is("ς")) return prefixed(Form::kSymmetry);
    if (token_.is("ρ")) return rho();
    if (token_.is("φ")) return phi();
    if (token_.is("β")) return beta();
  }
  return arguments(atom());
}

const Expr* Parser::pure() {
  const bool outer = std::exchange(pure_, true);
  const Expr* result = term();
  pure_ = outer;
  return result;
}

// (λ | Λ) binder (: classifier)? . term
const Expr* Parser::lambda() {
  Expr* node = make(Form::kLambda, Sort::kTerm);
  if (token_.is("Λ")) node->mode = Mode::kErased;
  advance();
  node->name = binder();
  if (!pure_ && accept(":")) node->a = classifier();
  expect(".");
  node->b = term();
  return node;
}

// A `[` opens a let or a pair, and the token after the next tells which.
bool Parser::at_let() const {
  if (!token_.is("[")) return false;
  Lexer ahead = lexer_;
  ahead.next();
  const Token second = ahead.next();
  return second.is("=") || second.is(":");
}

// [ definition ] - term  |  { definition } - term  |  [ definition ] - type
const Expr* Parser::let(Sort sort) {
  Expr* node = make(Form::kLet, sort);
  if (token_.is("{")) node->mode = Mode::kErased;
  advance();
  node->name = binder();
  if ((!pure_ || sort == Sort::kType) && accept(":")) node->a = classifier();
  node->b = defined_value(node->a);
  expect(node->mode == Mode::kErased ? "}" : "]");
  expect("-");
  node->c = sort == Sort::kTerm ? term() : classifier(Sort::kType);
  return node;
}

// (open | close) name - term  |  (χ | δ) type-atom? - term  |  ς atom
const Expr* Parser::prefixed(Form form) {
  Expr* node = make(form, Sort::kTerm);
  advance();
  if (form == Form::kSymmetry) {
    node->a = atom();
  } else if (form == Form::kOpen || form == Form::kClose) {
    node->name = reference();
    expect("-");
    node->a = term();
  } else {
    if (!token_.is("-")) node->a = type_atom();
    expect("-");
    node->b = term();
  }
  return node;
}

// ρ atom @ binder . type - term
const Expr* Parser::rho() {
  Expr* node = make(Form::kRho, Sort::kTerm);
  advance();
  node->a = atom();
  expect("@");
  node->name = binder();
  expect(".");
  pure_ = true;
  node->b = classifier(Sort::kType);
  pure_ = false;
  expect("-");
  node->c = term();
  return node;
}

// φ atom - atom {| pure |}
const Expr* Parser::phi() {
  Expr* node = make(Form::kPhi, Sort::kTerm);
  advance();
  node->a = atom();
  expect("-");
  node->b = atom();
  expect("{|");
  node->c = pure();
  expect("|}");
  return node;
}

// β (< pure >)? ({| pure |})?
const Expr* Parser::beta() {
  Expr* node = make(Form::kBeta, Sort::kTerm);
  advance();
  if (accept("<")) {
    node->a = pure();
    expect(">");
  }
  if (accept("{|")) {
    node->b = pure();
    expect("|}");
  }
  return node;
}

// (μ binder . | σ (< term >)?) atom @ type-atom { (| case)* }
const Expr* Parser::match() {
  Expr* node = make(token_.is("μ") ? Form::kMu : Form::kSigma, Sort::kTerm);
  advance();
  if (node->form == Form::kMu) {
    node->name = binder();
    expect(".");
  } else if (!pure_ && accept("<")) {
    node->c = term();
    expect(">");
  }
  node->a = atom();
  if (!pure_) {
    expect("@");
    node->b = type_atom();
  }
  expect("{");
  while (accept("|")) node->cases.push_back(match_case());
  expect("}");
  return node;
}

// case := name ((- | ·)? binder)* ➔ term
Case Parser::match_case() {
  Case result{token_.offset, name()};
  while (!accept("➔")) {
    const Mode mode = pure_         ? Mode::kPlain
                      : accept("-") ? Mode::kErased
                      : accept("·") ? Mode::kType
                                    : Mode::kPlain;
    result.fields.push_back({mode, binder()});
  }
  result.body = term();
  return result;
}

// (atom | - atom | · type-atom)*, of which a type takes no erased ones and a pure term only atoms.
const Expr* Parser::arguments(const Expr* head) {
  const bool of_term = head->sort == Sort::kTerm;
  while (at_reference() || token_.is("(") || token_.is("[") ||
         (token_.is("·") && !(of_term && pure_)) || (token_.is("-") && of_term && !pure_)) {
    Expr* node = make(Form::kApply, head->sort);
    node->mode = accept("-") ? Mode::kErased : accept("·") ? Mode::kType : Mode::kPlain;
    node->a = head;
    node->b = node->mode == Mode::kType ? type_atom() : atom();
    head = node;
  }
  return head;
}

// atom := name  |  ( term )  |  atom (.1 | .2)  |  pair
const Expr* Parser::atom() {
  const Expr* result = nullptr;
  if (accept("(")) {
    result = term();
    expect(")");
  } else if (!pure_ && token_.is("[")) {
    result = pair();
  } else {
    Expr* node = make(Form::kName, Sort::kTerm);
    node->name = take(at_reference(), "a term");
    result = node;
  }
  for (; !pure_ && (token_.is(".1") || token_.is(".2")); advance()) {
    Expr* node = make(token_.is(".1") ? Form::kFirst : Form::kSecond, Sort::kTerm);
    node->a = std::exchange(result, node);
  }
  return result;
}

// pair := [ term , term (@ binder . type)? ]
const Expr* Parser::pair() {
  Expr* node = make(Form::kPair, Sort::kTerm);
  advance();
  node->a = term();
  expect(",");
  node->b = term();
  if (accept("@")) {
    node->name = binder();
    expect(".");
    node->c = classifier(Sort::kType);
  }
  expect("]");
  return node;
}

// A type or a kind, which only its end tells apart.
const Expr* Parser::classifier() {
  budget_.step();
  if (token_.is("Π") || token_.is("∀") || token_.is("λ") || token_.is("ι")) return quantifier();
  if (token_.is("[")) return let(Sort::kType);
  const bool is_kind_name = token_.kind == Token::kKindName;
  const Expr* left = classifier_atom();
  if (is_kind_name || left->sort == Sort::kType) left = arguments(left);
  if (!token_.is("➔") && !token_.is("➾")) return left;
  Expr* node = make(Form::kPi, Sort::kType);
  if (token_.is("➾")) node->mode = Mode::kErased;
  advance();
  node->name = "_";
  node->a = left;
  node->b = left->sort == Sort::kKind ? classifier(Sort::kKind) : classifier();
  node->sort = node->b->sort;
  if (node->mode == Mode::kErased && node->sort == Sort::kKind) {
    throw Refusal{node->offset, "a kind has no erased arrow"};
  }
  return node;
}

const Expr* Parser::classifier(Sort sort) {
  const Expr* result = classifier();
  if (result->sort == sort) return result;
  throw Refusal{result->offset, sort == Sort::kType ? "expected a type" : "expected a kind"};
}

// (Π | ∀ | λ) binder : classifier . type  |  ι binder : type . type  |  Π binder : classifier .
// kind
const Expr* Parser::quantifier() {
  const Token sign = token_;
  Expr* node = make(sign.is("λ")   ? Form::kLambda
                    : sign.is("ι") ? Form::kIota
                                   : Form::kPi,
                    Sort::kType);
  if (sign.is("∀")) node->mode = Mode::kErased;
  advance();
  node->name = binder();
  expect(":");
  node->a = sign.is("ι") ? classifier(Sort::kType) : classifier();
  expect(".");
  node->b = sign.is("Π") ? classifier() : classifier(Sort::kType);
  node->sort = node->b->sort;
  return node;
}

// name  |  kind-name  |  ★  |  ( classifier )  |  { pure ≃ pure }
const Expr* Parser::classifier_atom() {
  if (accept("(")) {
    const Expr* inner = classifier();
    expect(")");
    return inner;
  }
  if (token_.is("{")) {
    Expr* node = make(Form::kEquation, Sort::kType);
    advance();
    node->a = pure();
    expect("≃");
    node->b = pure();
    expect("}");
    return node;
  }
  const bool is_kind = token_.is("★") || token_.kind == Token::kKindName;
  Expr* node =
      make(token_.is("★") ? Form::kStar : Form::kName, is_kind ? Sort::kKind : Sort::kType);
  node->name = take(is_kind || at_reference(), "a type or a kind");
  return node;
}

const Expr* Parser::type_atom() {
  const Expr* result = classifier_atom();
  if (result->sort != Sort::kType) throw Refusal{result->offset, "expected a type"};
  return result;
}

}  // namespace cedc::verify
