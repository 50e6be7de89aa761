// The definition under the cursor seldom parses, so its local names are found from its tokens.
#include "driver/lsp/completion.h"

#include <algorithm>
#include <cctype>
#include <unordered_set>

#include "driver/lsp/outline.h"
#include "frontend/syntax/lexer.h"
#include "frontend/syntax/symbols.h"

namespace cedc::lsp {
namespace {

using enum TokenKind;

// Beyond this many, the editor asks again as the user types on.
constexpr size_t kMostItems = 1000;

// Whether the letters typed appear in the name in order, as editors match them.
bool matches(std::string_view typed, std::string_view name) {
  const auto fold = [](unsigned char letter) { return std::tolower(letter); };
  for (const char letter : name) {
    if (!typed.empty() && fold(typed[0]) == fold(letter)) typed.remove_prefix(1);
  }
  return typed.empty();
}

// A binder's scope is taken to end with the bracket or the case that holds it.
std::vector<std::string_view> locals(std::span<const Token> tokens, std::string_view text) {
  std::vector<std::string_view> names;
  std::vector<size_t> brackets;  // How many names each open bracket leaves in scope.
  bool in_pattern = false;
  for (size_t i = 1; i < tokens.size(); ++i) {
    const TokenKind kind = tokens[i].kind;
    const TokenKind before = tokens[i - 1].kind;
    const TokenKind after = i + 1 < tokens.size() ? tokens[i + 1].kind : kEnd;
    const std::string_view word = text.substr(tokens[i].begin, tokens[i].end - tokens[i].begin);
    const bool after_bracket =
        before == kLeftParen || before == kLeftBracket || before == kLeftBrace;
    if (kind == kLeftParen || kind == kLeftBracket || kind == kLeftBrace || kind == kLeftErasure) {
      brackets.push_back(names.size());
    } else if (kind == kRightParen || kind == kRightBracket || kind == kRightBrace ||
               kind == kRightErasure || kind == kBar) {
      if (!brackets.empty()) names.resize(brackets.back());
      if (!brackets.empty() && kind != kBar) brackets.pop_back();
    } else if (kind == kName && after_bracket && !brackets.empty() &&
               (after == kEquals || after == kColon || after == kTriangle)) {
      names.push_back(word);  // A let or a parameter, which outlives its bracket.
      brackets.back() = names.size();
    } else if (kind == kName &&
               (in_pattern || before == kMu || (before == kAt && after == kPeriod) ||
                (before >= kForall && before <= kErasedLambda))) {
      names.push_back(word);
    }
    const bool is_name = kind == kName || kind == kQualifiedName;
    in_pattern = in_pattern ? is_name || kind == kMinus || kind == kDot || kind == kUnderscore
                            : is_name && (before == kBar || before == kLeftBrace);
  }
  return names;
}

// The tokens from the start of the command at the cursor up to the cursor.
std::vector<Token> tokens_before(const Document& document, uint32_t cursor) {
  uint32_t start = 0;
  for (const ast::Command* command : document.parse().module.commands) {
    if (command->span.begin >= cursor) break;
    const bool is_over = command->tag != ast::CommandTag::kBroken && command->span.end < cursor;
    start = is_over ? command->span.end : command->span.begin;
  }
  std::vector<Token> tokens;
  Lexer lexer(document.source(), start);
  for (Token token; (token = lexer.next()).kind != kEnd && token.begin < cursor;) {
    tokens.push_back(token);
  }
  return tokens;
}

// Removes the word that the cursor is in, or a qualifier with its period, and returns its start.
uint32_t take_word(std::vector<Token>& tokens, uint32_t cursor) {
  const size_t count = tokens.size();
  if (count == 0 || tokens.back().end < cursor) return cursor;
  const Token last = tokens.back();
  if (last.kind == kPeriod && count > 1 && tokens[count - 2].kind == kName &&
      tokens[count - 2].end == last.begin) {
    tokens.pop_back();
  } else if ((last.kind < kName || last.kind > kPath) && last.kind < kModule) {
    return cursor;
  }
  const uint32_t begin = tokens.back().begin;
  tokens.pop_back();
  return begin;
}

Completions complete_symbol(std::string_view typed, uint32_t cursor) {
  Completions result{static_cast<uint32_t>(cursor - typed.size())};
  for (const auto& [name, symbol] : kSymbolNames) {
    if (name.starts_with(typed)) result.items.push_back({std::string(name), symbol});
  }
  return result;
}

}  // namespace

Completions complete(const Document& document, uint32_t cursor) {
  const std::string_view text = document.source().text().substr(0, cursor);
  if (const std::string_view typed = trailing_symbol_name(text); !typed.empty()) {
    return complete_symbol(typed, cursor);
  }

  std::vector<Token> tokens = tokens_before(document, cursor);
  Completions result{take_word(tokens, cursor)};
  std::unordered_set<std::string_view> offered{"_"};
  const auto offer = [&](std::string_view name, std::optional<core::Role> role) {
    if (result.truncated || !matches(text.substr(result.begin), name)) return;
    if (offered.insert(name).second) result.items.push_back({std::string(name), {}, role});
    result.truncated = result.items.size() == kMostItems;
  };

  const Document::Parse& parse = document.parse();
  const std::vector<std::string_view> bound = locals(tokens, text);
  for (auto name = bound.rbegin(); name != bound.rend(); ++name) offer(*name, std::nullopt);
  for (const ast::Parameter& parameter : parse.module.parameters) {
    offer(parse.names.text(parameter.name.id), std::nullopt);
  }
  const std::vector<OutlineEntry> entries = outline(parse.module);
  const uint32_t command_start = tokens.empty() ? cursor : tokens[0].begin;
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
    const bool is_visible = entry->span.end <= command_start ||
                            (entry->role == core::Role::kDatatype && entry->span.begin < cursor);
    if (is_visible) offer(parse.names.text(entry->name.id), entry->role);
  }
  for (const Document::Name& name : document.imported_names) offer(name.text, name.role);
  return result;
}

}  // namespace cedc::lsp
