// An entry is checked at the end of the loaded module, or of an empty one.
#include "driver/repl/prompt.h"

#include <fmt/core.h>

#include <algorithm>

#include "driver/runnable.h"
#include "erase/cost/cost.h"
#include "frontend/syntax/symbols.h"
#include "frontend/syntax/unicode.h"
#include "support/os/system_error.h"

namespace cedc::repl {
namespace {

using driver::print;

constexpr const char* kLabel = "<input>";
constexpr const char* kEmptyModule = "<prompt>.ced";
constexpr std::string_view kBlanks = " \t\r\n";

std::string_view trim(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

// Replaces each whole name such as `\to` by its symbol.
std::string with_symbols(std::string_view text) {
  std::string result;
  for (size_t at = 0; at < text.size(); ++at) {
    result += text[at];
    if (at + 1 < text.size() && std::isalpha(static_cast<unsigned char>(text[at + 1])) != 0)
      continue;
    const std::string_view name = trailing_symbol_name(result);
    const SymbolName* found = std::ranges::find(kSymbolNames, name, &SymbolName::name);
    if (found == std::end(kSymbolNames)) continue;
    result.replace(result.size() - name.size(), name.size(), found->symbol);
  }
  return result;
}

// The name that a term begins with, under its λs and lets. Null if it begins with something else.
const ast::Var* head_of(const ast::Expr* term) {
  while (term->tag != ast::Tag::kVar) {
    if (term->tag == ast::Tag::kApp) {
      term = term->as<ast::App>().head;
    } else if (term->tag == ast::Tag::kLambda) {
      term = term->as<ast::Binder>().body;
    } else if (term->tag == ast::Tag::kLet) {
      term = term->as<ast::Let>().body;
    } else {
      return nullptr;
    }
  }
  return &term->as<ast::Var>();
}

const core::Global* runnable(const core::Global& term) {
  if (!term.is_term()) throw SystemError("this is not a term, so erasure leaves nothing of it");
  const core::Global* faulty = driver::faulty_dependency(term);
  if (faulty != nullptr)
    throw SystemError(fmt::format("this needs `{}`, which has errors", faulty->text));
  return &term;
}

}  // namespace

const Prompt::Action Prompt::kActions[] = {
    {":type", "EXPR", "Show the type of a term, or the kind of a type", &Prompt::type},
    {":erase", "EXPR", "Show what is left of a term at run time", &Prompt::erase},
    {":normalize", "EXPR", "Show the normal form of a term", &Prompt::normalize},
    {":cost", "EXPR", "Say whether a conversion is free, and why", &Prompt::cost},
    {":load", "FILE", "Start afresh in the scope of a file", &Prompt::load_file},
    {":reload", "", "Read the files again, and keep the definitions entered", &Prompt::reload},
    {":help", "", "Show this text", &Prompt::help},
    {":quit", "", "Leave, as Ctrl-D does", &Prompt::quit},
};

Prompt::Prompt(const driver::EvaluationFlags& flags) : flags_(flags) { load(""); }

bool Prompt::load(const std::string& path) {
  auto workspace = std::make_unique<driver::Workspace>(flags_);
  if (path.empty()) workspace->session().set_overlay(kEmptyModule, "module prompt.\n");
  scope_ = &workspace->check(path.empty() ? kEmptyModule : path);
  workspace_ = std::move(workspace);
  path_ = path;
  definitions_.clear();
  return scope_->ok;
}

bool Prompt::enter(const std::string& entry, bool may_continue) {
  session().take_diagnostics();  // Those of an entry that was interrupted.
  if (trim(entry).starts_with(':')) return run_action(trim(entry)), true;
  const PromptInput input = session().parse_prompt(*scope_, with_symbols(entry), kLabel);
  if (input.incomplete && may_continue) return false;
  workspace_->report();
  input.term != nullptr || input.classifier != nullptr ? evaluate(input) : define(input);
  return true;
}

// A command may be cut short, as in `:t`.
void Prompt::run_action(std::string_view entry) {
  const std::string_view word = entry.substr(0, entry.find_first_of(kBlanks));
  const std::string argument(trim(entry.substr(word.size())));
  for (const Action& action : kActions) {
    if (word.size() < 2 || !action.name.starts_with(word)) continue;
    if (argument.empty() == action.argument.empty()) return (this->*action.run)(argument);
    throw SystemError(
        fmt::format("write `{}`", trim(fmt::format("{} {}", action.name, action.argument))));
  }
  throw SystemError(fmt::format("there is no command `{}`; `:help` lists them", word));
}

void Prompt::define(const PromptInput& input) {
  for (const ast::Command* command : input.commands) {
    const size_t first = scope_->definitions.size();
    if (!session().extend(*scope_, *command)) refuse();
    workspace_->report();
    definitions_.emplace_back(session().sources().text(command->span));
    for (const core::Global* global : std::span(scope_->definitions).subspan(first)) {
      if (global->generated || global->role == core::Role::kKind) continue;
      print(fmt::format("{} : {}\n", global->text,
                        session().print_classifier(*global, print_options())));
    }
  }
}

void Prompt::evaluate(const PromptInput& input) {
  const core::Global& global = check(input);
  global.is_term() ? print(driver::evaluate(*workspace_, *scope_, *runnable(global), flags_) + "\n")
                   : show(global.body);
}

// Text that reads both as a term and as a type is what its head is.
const core::Global& Prompt::check(const PromptInput& input) {
  const ast::Expr* expression = input.term != nullptr ? input.term : input.classifier;
  if (expression == nullptr) throw SystemError("expected an expression, found a definition");
  if (input.term != nullptr && input.classifier != nullptr) {
    const ast::Var* head = head_of(input.term);
    const core::Global* named =
        head ? session().find(*scope_, session().names().text(head->name)) : nullptr;
    if (named != nullptr && !named->is_term()) expression = input.classifier;
  }
  const core::Global* global = session().check_expression(*scope_, *expression);
  if (global == nullptr) refuse();
  workspace_->report();
  return *global;
}

// The definition that the text names, or else the text as an expression.
const core::Global& Prompt::subject(const std::string& text) {
  const core::Global* named = session().find(*scope_, unicode::canonical_name(text));
  return named != nullptr && named->body != nullptr ? *named : check(parse(text));
}

PromptInput Prompt::parse(const std::string& text) {
  const PromptInput input = session().parse_prompt(*scope_, with_symbols(text), kLabel);
  workspace_->report();
  return input;
}

// The checker keeps quiet about a fault that follows from an earlier one.
void Prompt::refuse() {
  workspace_->report();
  throw SystemError("this depends on a part of the loaded files that has errors");
}

PrintOptions Prompt::print_options() const {
  return {.width = 100, .max_nodes = 100'000, .scope = scope_};
}

void Prompt::show(const core::Term* term) {
  workspace_->report();
  if (term != nullptr) print(session().print(term, print_options()) + "\n");
}

void Prompt::type(const std::string& text) {
  const core::Global& global = check(parse(text));
  if (global.role == core::Role::kKind) throw SystemError("a kind has no type");
  print(session().print_classifier(global, print_options()) + "\n");
}

void Prompt::erase(const std::string& text) { show(runnable(subject(text))->body); }

void Prompt::normalize(const std::string& text) {
  const core::Global& global = *runnable(check(parse(text)));
  show(session().normalize(global.body, global.span));
}

void Prompt::cost(const std::string& text) {
  const core::Global* term = runnable(subject(text));
  const ir::Cost cost = ir::assess_costs({&term, 1}, session().names(), {})[0];
  print(ir::cost_report(text, cost, session().sources()));
}

void Prompt::load_file(const std::string& path) {
  if (!load(path)) throw driver::Reported{};
}

void Prompt::reload(const std::string& /*nothing*/) {
  Prompt fresh(flags_);
  bool ok = fresh.load(path_);
  for (const std::string& text : definitions_) {
    try {
      fresh.define(fresh.parse(text));
    } catch (const driver::Reported&) {
      ok = false;
    } catch (const SystemError&) {
      ok = false;
    }
  }
  workspace_ = std::move(fresh.workspace_);
  scope_ = fresh.scope_;
  // Those that failed stay on the list, to come back once the files are mended.
  if (!ok) throw driver::Reported{};
}

void Prompt::help(const std::string& /*nothing*/) {
  std::string text = "Enter a term to evaluate it, or a definition or an import to add it.\n\n";
  for (const Action& action : kActions) {
    text += fmt::format("  {:<17}{}\n", fmt::format("{} {}", action.name, action.argument),
                        action.help);
  }
  text += "\nTab completes names and these symbols:";
  for (size_t i = 0; const auto& [name, symbol] : kSymbolNames) {
    text += fmt::format("{} {} {}", i % 6 == 0 ? "\n " : "", symbol, name);
    if (++i % 6 != 0) text.append(10 - name.size(), ' ');
  }
  print(text + "\n");
}

void Prompt::quit(const std::string& /*nothing*/) { has_quit_ = true; }

Candidates Prompt::complete(std::string_view before_cursor) {
  Candidates found;
  if (const std::string_view typed = trailing_symbol_name(before_cursor); !typed.empty()) {
    std::string_view last;
    for (const auto& [name, symbol] : kSymbolNames) {
      if (!name.starts_with(typed)) continue;
      found.words.push_back(fmt::format("{} {}", name, symbol));
      last = symbol;
    }
    if (found.words.size() == 1) found.words[0] = last;
    found.typed = typed.size();
    return found;
  }

  const size_t space = before_cursor.find(' ');
  if (before_cursor.starts_with(":l") && space != std::string_view::npos) {
    return complete_path(before_cursor.substr(space + 1));
  }
  std::string_view word = before_cursor.substr(before_cursor.find_last_of(" ([{<|,") + 1);
  for (const std::string_view sign : {"-", "·"}) {
    if (word.starts_with(sign)) word.remove_prefix(sign.size());
  }
  if (word == before_cursor && word.starts_with(':')) {
    for (const Action& action : kActions) found.words.emplace_back(action.name);
  } else {
    for (auto& [name, global] : session().names_in_scope(*scope_))
      found.words.push_back(std::move(name));
  }
  std::erase_if(found.words, [&](const std::string& name) { return !name.starts_with(word); });
  std::ranges::sort(found.words);
  found.words.erase(std::ranges::unique(found.words).begin(), found.words.end());
  found.typed = word.size();
  return found;
}

}  // namespace cedc::repl
