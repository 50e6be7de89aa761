// Drives the grammar over a file: tries each dialect on a command, and resumes after an error.
#include "frontend/syntax/parser.h"

#include <fmt/core.h>

#include "frontend/syntax/codes.h"
#include "frontend/syntax/grammar.h"
#include "frontend/syntax/unicode.h"

namespace cedc {
namespace {

using enum TokenKind;

// Reports the first byte that is not text. One is enough: it shows that the encoding is wrong.
bool check_encoding(const ParseContext& context, FileId file) {
  const std::string_view text = context.sources[file].text();
  const size_t found = unicode::find_non_text(text);
  if (found == std::string_view::npos) return true;
  const auto at = static_cast<uint32_t>(found);
  const auto byte = static_cast<unsigned char>(text[at]);
  Diagnostic& fault = report(context.diagnostics, code::kNotUtf8, {file, at, at + 1},
                             fmt::format("the byte 0x{:02X} is not UTF-8 text", byte));
  if (byte == 0) fault.note("this may be a binary file, or UTF-16 without a byte-order mark");
  fault.help("save the file as UTF-8");
  return false;
}

// Whether `token` can begin a command, given the one after it.
bool begins_command(TokenKind token, TokenKind next) {
  switch (token) {
    case kModule:
    case kImport:
    case kData:
    case kOpaque: return true;
    case kKindName: return next == kEquals || next == kLeftParen;
    case kName:
    case kUnderscore: return next == kEquals || next == kColon || next == kTriangle;
    default: return false;
  }
}

// Whether a name after this token is bound by it, and so begins no command.
bool introduces_name(TokenKind kind) {
  return kind == kBar || kind == kLeftBracket || kind == kLeftBrace || kind == kLeftParen ||
         kind == kData || kind == kOpaque || (kind >= kForall && kind <= kErasedLambda);
}

class Reader {
 public:
  Reader(const ParseContext& context, FileId file)
      : context_(context), file_(file), source_(context.sources[file]), grammar_(context, file) {}

  ast::Module module();
  const ast::Expr* expression(ast::Sort sort);
  PromptInput prompt_input();

 private:
  // Where a command that failed ends, and what it would have defined.
  struct Wreck {
    Span span;
    uint32_t next_command = 0;
    std::vector<ast::Name> names;
  };

  bool attempt(FunctionRef<void()> production, uint32_t limit = Grammar::kNoLimit);
  const ast::Broken* read_command(FunctionRef<void()> production);
  Wreck survey();
  void report_missing_header(const Token& found);
  bool comments_out_the_rest(const Token& token);
  void keep_faults();
  Token peek() const;
  uint32_t indentation(const Token& token) const;

  const ParseContext& context_;
  FileId file_;
  const SourceFile& source_;
  Grammar grammar_;
  uint32_t offset_ = 0;  // The end of the last command.
  size_t errors_ = 0;
};

// Nearly all text reads one way in both dialects, and the first try takes either. The others serve
// text that uses one dialect's symbol as a name. If all fail, the one that got furthest is left.
bool Reader::attempt(FunctionRef<void()> production, uint32_t limit) {
  const Arena::Mark mark = context_.arena.mark();
  const auto succeeds = [&](Dialect dialect) {
    context_.arena.rewind(mark);
    grammar_.start(offset_, dialect, limit);
    production();
    return !grammar_.failed();
  };
  if (succeeds(Dialect::kEither)) return true;
  if (grammar_.failure().final) return false;

  Dialect best = Dialect::kEither;
  uint32_t furthest = grammar_.failure().token.begin;
  for (const Dialect dialect : {Dialect::kRelease11, Dialect::kCurrent}) {
    if (succeeds(dialect)) return true;
    if (grammar_.failure().token.begin <= furthest) continue;
    best = dialect;
    furthest = grammar_.failure().token.begin;
  }
  return succeeds(best);
}

void Reader::keep_faults() {
  for (Diagnostic& fault : grammar_.faults()) {
    if (++errors_ <= kMostSyntaxErrors) {
      context_.diagnostics.push_back(std::move(fault));
    } else if (errors_ == kMostSyntaxErrors + 1) {
      report(context_.diagnostics, code::kTooManySyntaxErrors, fault.span,
             fmt::format("stopping after {} syntax errors", kMostSyntaxErrors));
    }
  }
  grammar_.faults().clear();
}

Token Reader::peek() const {
  Lexer lexer(source_, offset_);
  Token token = lexer.next();
  while (token.kind == kForeignComment) token = lexer.next();
  return token;
}

// The blanks before a token that is first on its line, or UINT32_MAX for any other.
uint32_t Reader::indentation(const Token& token) const {
  const std::string_view before = source_.text().substr(0, token.begin);
  const size_t last = before.find_last_not_of(" \t");
  if (last == std::string_view::npos) return before.size();
  return before[last] == '\n' ? before.size() - last - 1 : UINT32_MAX;
}

// Finds the command after one that failed. Periods do not show it, since binders have them too, and
// brackets may be unbalanced. It is the first `name =`, `name :` or keyword, from just before the
// fault on, that is indented no more than the failed command or that nothing else can explain.
Reader::Wreck Reader::survey() {
  const Token first = peek();
  const uint32_t earliest = grammar_.failure().previous_begin;
  const uint32_t margin = indentation(first) == UINT32_MAX ? 0 : indentation(first);
  Wreck wreck;
  Lexer lexer(source_, first.begin);
  Token previous = lexer.next();
  if (first.kind == kName || first.kind == kKindName)
    wreck.names.push_back(grammar_.name_of(first));
  Token token = lexer.next();
  for (Token next; token.kind != kEnd; previous = std::exchange(token, next)) {
    next = lexer.next();
    const bool is_constructor = first.kind == kData && next.kind == kColon &&
                                (previous.kind == kEquals || previous.kind == kBar);
    if (token.begin >= earliest && begins_command(token.kind, next.kind) && !is_constructor &&
        (!introduces_name(previous.kind) ||
         (previous.kind == kLeftParen && indentation(token) == 0))) {
      const bool is_certain =
          previous.kind == kPeriod && token.kind != kKindName && next.kind != kEquals;
      if (is_certain || indentation(token) <= margin) break;
    }
    if (token.kind == kName &&
        (is_constructor || previous.kind == kData || previous.kind == kOpaque)) {
      wreck.names.push_back(grammar_.name_of(token));
    }
  }
  wreck.span = {file_, first.begin, previous.end};
  wreck.next_command = token.begin;
  // An unclosed comment is a short token that takes the rest of the text with it.
  if (token.kind == kEnd) wreck.span.end = source_.text().size();
  return wreck;
}

// Moves past one command. Null if it parsed.
const ast::Broken* Reader::read_command(FunctionRef<void()> production) {
  if (attempt(production)) {
    keep_faults();
    offset_ = grammar_.previous_end();
    return nullptr;
  }
  const Wreck wreck = survey();
  // If it ran into the next command, then what is wrong is how it ends.
  if (wreck.next_command <= grammar_.failure().token.begin && !grammar_.failure().final) {
    attempt(production, wreck.next_command);
  }
  keep_faults();
  offset_ = wreck.span.end;
  return context_.arena.make<ast::Broken>(ast::Command{ast::CommandTag::kBroken, wreck.span, {}},
                                          context_.arena.copy(wreck.names));
}

void Reader::report_missing_header(const Token& found) {
  std::string_view stem = source_.path();
  stem.remove_prefix(stem.find_last_of('/') + 1);
  stem = stem.substr(0, stem.find('.'));
  const SourceFile probe("", std::string(stem));
  const Token word = Lexer(probe).next();
  const bool is_name = word.kind == kName && word.end - word.begin == stem.size();
  const std::string header = fmt::format("module {}.", is_name ? stem : "main");

  const bool is_empty = Lexer(source_).next().kind == kEnd;
  const uint32_t at = found.kind == kEnd ? offset_ : found.begin;
  report(context_.diagnostics, is_empty ? code::kEmptyFile : code::kMissingHeader, {file_, at, at},
         is_empty ? "the file is empty: it needs at least a `module` line"
                  : "missing the `module` line, which comes before the first definition")
      .fix(fmt::format("add `{}`", header), {file_, at, at}, header + "\n");
  ++errors_;
}

// The reference lets a comment run to the end of the file, and public code uses a `{-` on a line of
// its own to set the rest of a file aside. Anywhere else an unclosed comment is an error.
bool Reader::comments_out_the_rest(const Token& token) {
  if (token.note != TokenNote::kUnclosedComment) return false;
  const std::string_view line = source_.line_text(source_.line_of(token.begin));
  if (line.substr(0, line.find_last_not_of(" \t") + 1) != "{-") return false;
  const auto end = static_cast<uint32_t>(source_.text().size());
  report(context_.diagnostics, code::kUnclosedComment, {file_, token.begin, token.end},
         "this comment is never closed, so the rest of the file is not checked")
      .fix("end it with `-}`", {file_, end, end}, "\n-}\n")
      .severity = Severity::kWarning;
  return true;
}

// file := import* header command*
ast::Module Reader::module() {
  ast::Module module;
  const ast::Command* command = nullptr;
  const auto any_command = [&] { command = grammar_.command(); };
  const auto may_go_on = [&] { return errors_ <= kMostSyntaxErrors; };

  // Text that begins no command at all is skipped too, in case the header comes after it.
  std::vector<const ast::Import*> imports;
  const auto before_header = [&] {
    const Token token = peek();
    if (token.kind == kImport) return true;
    return token.kind != kEnd && !begins_command(token.kind, Lexer(source_, token.end).next().kind);
  };
  while (may_go_on() && before_header()) {
    const bool is_import = peek().kind == kImport;
    const auto header = [&] { grammar_.header(module); };
    if (is_import ? read_command(any_command) : read_command(header)) {
      module.scope_is_broken = true;
    } else if (is_import) {
      imports.push_back(&command->as<ast::Import>());
    }
  }
  if (peek().kind != kModule || read_command([&] { grammar_.header(module); })) {
    if (errors_ == 0 || (!module.scope_is_broken && !module.header.valid())) {
      report_missing_header(peek());
    }
    module = {.scope_is_broken = true};
  }
  module.imports = context_.arena.copy(imports);

  std::vector<const ast::Command*> commands;
  for (Token next; may_go_on() && (next = peek()).kind != kEnd;) {
    if (!commands.empty() && comments_out_the_rest(next)) break;
    const ast::Broken* broken = read_command(any_command);
    commands.push_back(broken != nullptr ? broken : command);
    if (broken != nullptr && next.kind == kImport) module.scope_is_broken = true;
  }
  if (may_go_on()) {
    grammar_.start(offset_, Dialect::kEither);  // Reports foreign comments after the last command.
    keep_faults();
  }
  module.commands = context_.arena.copy(commands);
  module.has_errors = errors_ > 0;
  module.scope_is_broken |= !may_go_on();
  return module;
}

const ast::Expr* Reader::expression(ast::Sort sort) {
  const ast::Expr* expr = nullptr;
  attempt([&] {
    expr = sort == ast::Sort::kTerm ? grammar_.lone_term() : grammar_.lone_classifier(sort);
  });
  keep_faults();
  return errors_ == 0 ? expr : nullptr;
}

PromptInput Reader::prompt_input() {
  const auto give_up = [&] {
    keep_faults();
    const Token& stop = grammar_.failure().token;
    const bool ran_out = stop.kind == kEnd || stop.note == TokenNote::kUnclosedComment;
    return PromptInput{.incomplete = grammar_.failed() && ran_out};
  };
  const auto is_clean = [&](FunctionRef<void()> production) {
    return attempt(production) && grammar_.faults().empty();
  };

  const Token first = peek();
  if (first.kind == kEnd || begins_command(first.kind, Lexer(source_, first.end).next().kind)) {
    grammar_.make_last_period_optional();
    std::vector<const ast::Command*> commands;
    for (; peek().kind != kEnd; offset_ = grammar_.previous_end()) {
      const ast::Command*& command = commands.emplace_back();
      if (!is_clean([&] { command = grammar_.command(); })) return give_up();
    }
    return {.commands = context_.arena.copy(commands)};
  }

  PromptInput input;
  const auto term = [&] { input.term = grammar_.lone_term(); };
  const auto classifier = [&] { input.classifier = grammar_.lone_classifier(); };
  const auto reach = [&] {
    return grammar_.failed() ? grammar_.failure().token.begin : UINT32_MAX;
  };
  if (!is_clean(classifier)) input.classifier = nullptr;
  const uint32_t classifier_reach = reach();
  if (!is_clean(term)) input.term = nullptr;
  if (input.term != nullptr || input.classifier != nullptr) return input;
  if (classifier_reach > reach()) attempt(classifier);
  return give_up();
}

}  // namespace

ast::Module parse_module(const ParseContext& context, FileId file) {
  if (!check_encoding(context, file)) return {.has_errors = true, .scope_is_broken = true};
  return Reader(context, file).module();
}

const ast::Expr* parse_expression(const ParseContext& context, FileId file, ast::Sort sort) {
  return check_encoding(context, file) ? Reader(context, file).expression(sort) : nullptr;
}

PromptInput parse_prompt_input(const ParseContext& context, FileId file) {
  return check_encoding(context, file) ? Reader(context, file).prompt_input() : PromptInput{};
}

}  // namespace cedc
