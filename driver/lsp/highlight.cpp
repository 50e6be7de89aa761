// Marks the bytes of a buffer from its tree, and then reads the marks off token by token.
//
// Only the bodies of term definitions are dimmed. Erasure also drops every signature and type
// definition, but that is plain to see, and dimming those would leave little else.
#include "driver/lsp/highlight.h"

#include <algorithm>

#include "frontend/syntax/lexer.h"
#include "frontend/syntax/walk.h"
#include "support/stack.h"

namespace cedc::lsp {
namespace {

using namespace ast;

// In the order of kTokenTypes.
enum Type : uint8_t {
  kVariable,
  kFunction,
  kType,
  kConstructor,
  kModule,
  kKeyword,
  kOperator,
  kComment,
  kNumber,
  kString
};

constexpr std::string_view kBlanks = " \t\n";

bool is_kind(const Expr* classifier) {
  return classifier != nullptr && classifier->sort() == Sort::kKind;
}

class Marks {
 public:
  Marks(std::string_view text, const ast::Module& module)
      : text_(text), types_(text.size() + 1), erased_(text.size() + 1) {
    name(module.name, kModule);
    parameters(module.parameters);
    for (const ast::Import* import : module.imports) command(*import);
    for (const Command* each : module.commands) command(*each);
  }

  Type type_of_name(uint32_t offset) const { return types_[offset]; }
  bool is_erased(uint32_t offset) const { return erased_[offset]; }

 private:
  void name(const Name& name, Type type) {
    if (name.span.valid()) types_[name.span.begin] = type;
  }

  void parameters(std::span<const Parameter> list) {
    for (const Parameter& parameter : list) {
      if (is_kind(parameter.classifier)) name(parameter.name, kType);
      names_in(*parameter.classifier);
    }
  }

  void command(const Command& command) {
    if (command.tag == CommandTag::kImport) {
      name(command.as<ast::Import>().path, kModule);
      name(command.as<ast::Import>().qualifier, kModule);
      for (const Arg& arg : command.as<ast::Import>().args) names_in(*arg.value);
    } else if (command.tag == CommandTag::kDefine) {
      const Definition& definition = command.as<Define>().definition;
      name(definition.name, is_kind(definition.classifier) ? kType : kFunction);
      if (definition.classifier != nullptr) names_in(*definition.classifier);
      names_in(*definition.value);
      if (!is_kind(definition.classifier)) erase_in(*definition.value);
    } else if (command.tag == CommandTag::kData) {
      const auto& data = command.as<Data>();
      name(data.name, kType);
      parameters(data.parameters);
      names_in(*data.kind);
      for (const Constructor& constructor : data.constructors) {
        name(constructor.name, kConstructor);
        names_in(*constructor.type);
      }
    } else if (command.tag == CommandTag::kDefineKind) {
      parameters(command.as<DefineKind>().parameters);
      names_in(*command.as<DefineKind>().kind);
    }
  }

  void constructors_in(const Expr& pattern) {
    if (stack_is_low()) return;
    if (pattern.tag == Tag::kApp) types_[pattern.span.begin] = kConstructor;
    for_each_child(pattern, [&](const Expr& part) { constructors_in(part); });
  }

  void names_in(const Expr& expr) {
    if (stack_is_low()) return;
    if (expr.tag == Tag::kTypeVar) types_[expr.span.begin] = kType;
    if (Binder::carries(expr.tag) && is_kind(expr.as<Binder>().classifier)) {
      name(expr.as<Binder>().name, kType);
    }
    if (expr.tag == Tag::kMatch) {
      for (const Case& branch : expr.as<Match>().cases) {
        name(branch.constructor, kConstructor);
        if (branch.pattern != nullptr) constructors_in(*branch.pattern);
      }
    }
    for_each_child(expr, [&](const Expr& child) { names_in(child); });
  }

  // The nearest byte before `offset` that is not blank.
  uint32_t before(uint32_t offset) const { return text_.find_last_not_of(kBlanks, offset - 1); }

  // With the parentheses around it, which the tree leaves out.
  Span enclosed(Span span, char opener = '(', char closer = ')') const {
    while (true) {
      const size_t after = text_.find_first_not_of(kBlanks, span.end);
      if (after == std::string_view::npos || text_[after] != closer) return span;
      if (text_[before(span.begin)] != opener) return span;
      span = {span.file, before(span.begin), static_cast<uint32_t>(after + 1)};
    }
  }

  void erase(uint32_t begin, uint32_t end) {
    std::fill(erased_.begin() + begin, erased_.begin() + std::max(begin, end), true);
  }
  void erase(Span span) { erase(span.begin, span.end); }
  // With the `:` or `@` before it.
  void erase_annotation(const Expr* type) {
    if (type != nullptr) erase(before(enclosed(type->span).begin), enclosed(type->span).end);
  }
  void keep_only(const Expr& whole, const Expr& part) {
    erase(whole.span.begin, enclosed(part.span).begin);
    erase(enclosed(part.span).end, whole.span.end);
    erase_in(part);
  }
  // β and δ erase to the identity, for which their letter is left to stand.
  void keep_letter(const Expr& expr) { erase(expr.span.begin + 1, expr.span.end); }

  void erase_in(const Expr& head, std::span<const Arg> args) {
    erase_in(head);
    for (const Arg& arg : args)
      arg.mode == ArgMode::kRelevant ? erase_in(*arg.value) : erase(arg.span);
  }

  void erase_in(const Match& match) {
    if (match.witness != nullptr) erase(enclosed(enclosed(match.witness->span), '<', '>'));
    erase_in(*match.scrutinee);
    erase_annotation(match.motive);
    for (const Case& branch : match.cases) {
      for (const auto& [mode, field] : branch.variables) {
        if (mode == ArgMode::kRelevant) continue;
        const uint32_t sign_length = mode == ArgMode::kType ? 2 : 1;
        erase(before(field.span.begin) + 1 - sign_length, field.span.end);
      }
      erase_in(*branch.body);
    }
  }

  void erase_in(const Expr& term) {
    if (stack_is_low()) return;
    switch (term.tag) {
      case Tag::kLambda: {
        const auto& lambda = term.as<Binder>();
        if (lambda.erased) return keep_only(term, *lambda.body);
        erase_annotation(lambda.classifier);
        return erase_in(*lambda.body);
      }
      case Tag::kLet: {
        const auto& let = term.as<Let>();
        if (let.erased || is_kind(let.definition.classifier)) return keep_only(term, *let.body);
        erase_annotation(let.definition.classifier);
        erase_in(*let.definition.value);
        return erase_in(*let.body);
      }
      case Tag::kTheta:
        erase(term.span.begin, enclosed(term.as<Theta>().head->span).begin);
        return erase_in(*term.as<Theta>().head, term.as<Theta>().args);
      case Tag::kBeta: {
        const Expr* erasure = term.as<Beta>().erasure;
        return erasure != nullptr ? keep_only(term, *erasure) : keep_letter(term);
      }
      case Tag::kDelta: return keep_letter(term);
      case Tag::kApp: return erase_in(*term.as<App>().head, term.as<App>().args);
      case Tag::kMatch: return erase_in(term.as<Match>());
      case Tag::kOpen: return keep_only(term, *term.as<Open>().body);
      case Tag::kPair:
        if (!is_literal(term)) return keep_only(term, *term.as<Pair>().first);
        [[fallthrough]];
      case Tag::kList: return for_each_child(term, [&](const Expr& item) { erase_in(item); });
      case Tag::kProject: return keep_only(term, *term.as<Project>().pair);
      case Tag::kRho: return keep_only(term, *term.as<Rho>().body);
      case Tag::kPhi: return keep_only(term, *term.as<Phi>().erasure);
      case Tag::kChi: return keep_only(term, *term.as<Annotate>().body);
      case Tag::kSym: return keep_only(term, *term.as<Sym>().proof);
      case Tag::kEpsilon: return keep_only(term, *term.as<Epsilon>().proof);
      default: return;
    }
  }

  std::string_view text_;
  std::vector<Type> types_;  // At the first byte of each name.
  std::vector<bool> erased_;
};

Type type_of(const Token& token, const Marks& marks) {
  switch (token.kind) {
    case TokenKind::kName:
    case TokenKind::kQualifiedName:
    case TokenKind::kPath:
    case TokenKind::kUnderscore: return marks.type_of_name(token.begin);
    case TokenKind::kKindName:
    case TokenKind::kQualifiedKindName:
    case TokenKind::kStar: return kType;
    case TokenKind::kNumber: return kNumber;
    case TokenKind::kCharacter:
    case TokenKind::kString: return kString;
    default: return token.kind >= TokenKind::kForall ? kKeyword : kOperator;
  }
}

// Packs tokens in order. It counts from the last one, so a very long line costs no more.
class Packer {
 public:
  Packer(const SourceFile& source, Encoding encoding) : source_(source), encoding_(encoding) {}

  // One token for each line of the range that is not blank.
  void add(size_t begin, size_t end, Type type, bool erased) {
    const std::string_view text = source_.text().substr(0, end);
    while ((begin = text.find_first_not_of(kBlanks, begin)) != std::string_view::npos) {
      const size_t stop = std::min(text.find('\n', begin), end);
      const uint32_t line = source_.line_of(begin);
      const size_t from = line == line_ ? start_ : source_.line_start(line);
      data.insert(data.end(),
                  {line - line_, count_units(text.substr(from, begin - from), encoding_),
                   count_units(text.substr(begin, stop - begin), encoding_), type, erased});
      line_ = line;
      start_ = std::exchange(begin, stop);
    }
  }

  std::vector<uint32_t> data;

 private:
  const SourceFile& source_;
  Encoding encoding_;
  uint32_t line_ = 1;
  size_t start_ = 0;
};

}  // namespace

std::vector<uint32_t> semantic_tokens(const Document& document, Encoding encoding) {
  const SourceFile& source = document.source();
  const Marks marks(source.text(), document.parse().module);
  Packer packer(source, encoding);
  Lexer lexer(source);
  for (uint32_t reached = 0;;) {
    const Token token = lexer.next();
    if (token.note == TokenNote::kUnclosedComment) continue;
    packer.add(reached, token.begin, kComment, false);
    if (token.kind == TokenKind::kEnd) return std::move(packer.data);
    packer.add(token.begin, token.end, type_of(token, marks), marks.is_erased(token.begin));
    reached = token.end;
  }
}

}  // namespace cedc::lsp
