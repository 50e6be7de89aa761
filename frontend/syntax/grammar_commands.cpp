// The productions for what stands at the top of a file: the header, imports and definitions.
#include "frontend/syntax/grammar.h"

namespace cedc {

using ast::CommandTag;
using ast::Sort;

// command := import | define | data | define-kind
const ast::Command* Grammar::command() {
  switch (token_.kind) {
    case kImport: return import();
    case kData: return data();
    case kKindName: return define_kind();
    default: return define();
  }
}

// header := module reference parameter* .
void Grammar::header(ast::Module& module) {
  ast::Command extent = begin_command(CommandTag::kBroken);
  expect(kModule);
  module.name = name_if(at_reference(), "the module's name");
  module.parameters = parameters(true);
  end_command(extent);
  module.header = extent.span;
  module.doc = extent.doc;
}

// import := import [public] (path | reference) [as name] (operand | - operand | · type-atom)* .
const ast::Import* Grammar::import() {
  ast::Import node{begin_command(CommandTag::kImport)};
  advance();
  node.is_public = accept(kPublic);
  node.path = name_if(at_reference() || at(kPath), "the name of a module");
  if (accept(kAs)) node.qualifier = name_if(at(kName), "a name");
  node.args = arguments({.erased = true, .types = true});
  end_command(node);
  return context_.arena.make<ast::Import>(node);
}

// define := [opaque] definition .
const ast::Command* Grammar::define() {
  ast::Define node{begin_command(CommandTag::kDefine)};
  node.opaque = accept(kOpaque);
  if (!at_binder()) unexpected("a definition");
  node.definition = definition();
  end_command(node);
  return context_.arena.make<ast::Define>(node);
}

// definition := binder [(: | ◂) type] = term | binder (: | ◂) kind = type
ast::Definition Grammar::definition() {
  const ast::Name name = binder();
  const Expr* declared = accept(kColon) || accept(kTriangle) ? classifier() : nullptr;
  if (!accept(kEquals)) unexpected(declared == nullptr ? "`:` or `=`" : "`=`");
  const bool is_type = declared != nullptr && declared->sort() == Sort::kKind;
  return {name, declared, is_type ? classifier(Sort::kType) : term()};
}

// data := data name parameter* : kind = [|] [constructor (| constructor)* [|]] .
// constructor := name : type
const ast::Command* Grammar::data() {
  ast::Data node{begin_command(CommandTag::kData)};
  advance();
  node.name = name_if(at(kName), "the datatype's name");
  node.parameters = parameters(true);
  expect(kColon);
  node.kind = classifier(Sort::kKind);
  expect(kEquals);
  std::vector<ast::Constructor> constructors;
  Span doc{file_, previous_.end, token_.begin};
  accept(kBar);
  while (at(kName)) {
    const ast::Name name = take_name();
    expect(kColon);
    constructors.push_back({name, classifier(Sort::kType), doc});
    doc = {file_, previous_.end, token_.begin};
    if (!accept(kBar)) break;
  }
  node.constructors = context_.arena.copy(constructors);
  end_command(node);
  return context_.arena.make<ast::Data>(node);
}

// define-kind := kind-name (`(` binder : classifier `)`)* = kind .
const ast::Command* Grammar::define_kind() {
  ast::DefineKind node{begin_command(CommandTag::kDefineKind)};
  node.name = take_name();
  node.parameters = parameters(false);
  expect(kEquals);
  node.kind = classifier(Sort::kKind);
  end_command(node);
  return context_.arena.make<ast::DefineKind>(node);
}

// parameter := `(` binder : classifier `)` | { binder : type }
std::span<const ast::Parameter> Grammar::parameters(bool may_be_erased) {
  std::vector<ast::Parameter> list;
  while (at(kLeftParen) || (may_be_erased && at(kLeftBrace))) {
    const uint32_t begin = token_.begin;
    const bool erased = at(kLeftBrace);
    const Token outer = open_bracket();
    const ast::Name name = binder();
    expect(kColon);
    const Expr* declared = erased ? classifier(Sort::kType) : classifier();
    close_bracket(erased ? kRightBrace : kRightParen, outer);
    list.push_back({erased, name, declared, span_from(begin)});
  }
  return context_.arena.copy(list);
}

// The doc span is the whole gap before the command. Finding the comments in it waits for
// `doc_text`.
ast::Command Grammar::begin_command(CommandTag tag) const {
  return {tag, span_of(token_), {file_, previous_.end, token_.begin}};
}

void Grammar::end_command(ast::Command& command) {
  // Even at a prompt a datatype needs its period, as more constructors may follow on the next line.
  const bool optional = last_period_optional_ && at(kEnd) && command.tag != CommandTag::kData;
  if (at(kPeriod)) {
    previous_ = token_;  // The next token, and any fault before it, belongs to the next attempt.
  } else if (!optional) {
    missing_period();
  }
  command.span.end = previous_.end;
}

const ast::Expr* Grammar::lone_term() { return end_expression(term()); }
const ast::Expr* Grammar::lone_classifier() { return end_expression(classifier()); }
const ast::Expr* Grammar::lone_classifier(Sort sort) { return end_expression(classifier(sort)); }

const ast::Expr* Grammar::end_expression(const Expr* expr) {
  accept(kPeriod);
  if (!at(kEnd)) unexpected("the end of the expression");
  return expr;
}

}  // namespace cedc
