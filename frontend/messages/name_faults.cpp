// Messages about names: unknown ones, with advice, and those that are used where they cannot be.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "frontend/codes.h"
#include "frontend/messages/faults.h"
#include "frontend/syntax/look_alike.h"
#include "frontend/syntax/walk.h"

namespace cedc {

using namespace core;
using ast::Sort;

namespace {

// Advice looks at every name in scope, and at other files, so a module gets only so much of it.
constexpr uint32_t kMostSuggestions = 30;
constexpr size_t kLongestNameCompared = 100;

std::string_view noun(Sort sort) {
  return sort == Sort::kTerm ? "a term" : sort == Sort::kType ? "a type" : "a kind";
}

// Insertions, deletions, changes and swaps cost 2, and a change of case costs 1.
size_t distance(std::string_view from, std::string_view to) {
  std::vector<size_t> older(to.size() + 1);
  std::vector<size_t> above(to.size() + 1);
  std::vector<size_t> row(to.size() + 1);
  for (size_t j = 0; j < row.size(); ++j) row[j] = 2 * j;
  for (size_t i = 1; i <= from.size(); ++i) {
    older.swap(above);
    above.swap(row);
    row[0] = 2 * i;
    for (size_t j = 1; j <= to.size(); ++j) {
      const char a = from[i - 1];
      const char b = to[j - 1];
      const size_t change = a == b ? 0 : (a ^ b) == ('a' ^ 'A') ? 1 : 2;
      row[j] = std::min({above[j] + 2, row[j - 1] + 2, above[j - 1] + change});
      if (i > 1 && j > 1 && a == to[j - 2] && b == from[i - 2]) {
        row[j] = std::min(row[j], older[j - 2] + 2);
      }
    }
  }
  return row.back();
}

void collect_names(const ast::Expr& expr, std::unordered_set<NameId>& names) {
  if (stack_is_low()) return;
  if (ast::Var::carries(expr.tag)) names.insert(expr.as<ast::Var>().name);
  ast::for_each_child(expr, [&](const ast::Expr& child) { collect_names(child, names); });
}

// The definition around `use`, if the later one called `name` leads back to it. Otherwise null.
const ast::Definition* called_back(const ast::Module& module, Span use, NameId name) {
  std::unordered_map<NameId, const ast::Definition*> unvisited;
  const ast::Definition* user = nullptr;
  for (const ast::Command* command : module.commands) {
    if (command->tag != ast::CommandTag::kDefine) continue;
    const ast::Definition& definition = command->as<ast::Define>().definition;
    if (command->span.begin <= use.begin && use.end <= command->span.end) user = &definition;
    unvisited.emplace(definition.name.id, &definition);
  }
  for (std::vector<NameId> pending{name}; user != nullptr && !pending.empty();) {
    const auto next = unvisited.extract(pending.back());
    pending.pop_back();
    if (next.empty()) continue;
    std::unordered_set<NameId> names;
    collect_names(*next.mapped()->value, names);
    if (names.contains(user->name.id)) return user;
    pending.insert(pending.end(), names.begin(), names.end());
  }
  return nullptr;
}

}  // namespace

void Faults::suggest(Diagnostic& diagnostic, NameId name, Sort sort) {
  const std::string_view wanted = text(name);
  if (wanted.size() > kLongestNameCompared) return;
  std::string best;
  size_t least = std::max<size_t>(wanted.size() / 3, wanted.size() > 1 ? 1 : 0) * 2 + 2;
  const auto consider = [&](std::string_view candidate, bool is_term) {
    const bool qualifies = candidate.size() > wanted.size() && candidate.ends_with(wanted) &&
                           candidate[candidate.size() - wanted.size() - 1] == '.';
    const size_t gap =
        std::max(candidate.size(), wanted.size()) - std::min(candidate.size(), wanted.size());
    if (is_term != (sort == Sort::kTerm) || (!qualifies && 2 * gap >= least)) return;
    const size_t cost = qualifies ? 0 : distance(wanted, candidate);
    if (cost < least) {
      least = cost;
      best = candidate;
    }
  };
  const auto& locals = bench_.context.locals();
  for (auto local = locals.rbegin(); local != locals.rend(); ++local) {
    if (local->name != kWildcard) consider(text(local->name), !local->variable->on_type);
  }
  for (const auto& [candidate, global] : bench_.scopes.names_in(module_)) {
    consider(candidate, global->is_term());
  }
  if (!best.empty()) diagnostic.fix(fmt::format("did you mean `{}`?", best), diagnostic.span, best);
  if (least == 0) return;

  const std::string supplier = bench_.find_supplier(module_, name);
  if (supplier.empty()) return;
  const std::string line = fmt::format("import {}.", supplier);
  const std::string title = fmt::format("`{}` would supply it", line);
  if (diagnostic.span.file != module_.file || !module_.syntax.header.valid()) {
    diagnostic.help(title);
    return;
  }
  // A parameter sees only the imports above the header.
  const SourceFile& file = bench_.sources[module_.file];
  const Span header = module_.syntax.header;
  const uint32_t next_line = file.line_of(header.end) + 1;
  if (diagnostic.span.begin < header.end) {
    diagnostic.fix(title, {module_.file, 0, 0}, line + "\n");
  } else if (next_line <= file.line_count() &&
             file.line_start(next_line) <= diagnostic.span.begin) {
    const uint32_t offset = file.line_start(next_line);
    diagnostic.fix(title, {module_.file, offset, offset}, line + "\n");
  } else {
    diagnostic.fix(title, {module_.file, header.end, header.end}, "\n" + line + "\n");
  }
}

void Faults::unbound(Span span, NameId name, Sort sort) {
  if (module_.scope_is_partial) reject();
  Diagnostic& diagnostic =
      report(code::kUnboundName, span, fmt::format("`{}` is not in scope", text(name)));
  if (++module_.suggestions > kMostSuggestions) reject();
  for (const ast::Command* command : module_.syntax.commands) {
    if (command->tag != ast::CommandTag::kDefine) continue;
    const ast::Name& defined = command->as<ast::Define>().definition.name;
    if (defined.id != name || span.file != module_.file || command->span.end < span.end) continue;
    if (command->span.begin <= span.begin) {
      diagnostic.note("a definition cannot mention itself").help("recursion is written with `μ`");
    } else if (const ast::Definition* user = called_back(module_.syntax, span, name)) {
      diagnostic.label(defined.span, fmt::format("it needs `{}` in turn", text(user->name.id)))
          .note("definitions cannot call each other")
          .help(
              "write one `μ` that gives both results as a pair, or that takes a\n"
              "further argument to say which is wanted, and define each by it");
    } else {
      diagnostic.label(defined.span, "it is defined only here").help("move its definition up");
    }
    reject();
  }
  if (name == kWildcard) {
    diagnostic.help("`_` only declines to name a variable; write `●` to see what is expected");
  } else if (const char* advice = foreign_keyword_advice(text(name))) {
    diagnostic.help(advice);
  } else {
    suggest(diagnostic, name, sort);
  }
  reject();
}

void Faults::ambiguous(Span span, NameId name, const Global& one, const Global& other) {
  report(code::kAmbiguousName, span, fmt::format("`{}` is ambiguous", text(name)))
      .label(other.span, "one import defines it here")
      .label(one.span, "and another here")
      .help("qualify one of the imports, as in `import m as M.`");
  reject();
}

void Faults::wrong_sort(Span span, NameId name, Sort actual, Sort wanted) {
  Diagnostic& diagnostic = report(
      code::kWrongSort, span,
      fmt::format("`{}` is {}, but {} must stand here", text(name), noun(actual), noun(wanted)));
  if (actual == Sort::kType && wanted == Sort::kTerm) {
    diagnostic.help(fmt::format("a type is passed with a dot, as in `f ·{}`", text(name)));
  } else if (actual == Sort::kTerm && wanted == Sort::kType) {
    diagnostic.help("a term is passed without a dot");
  }
  reject();
}

void Faults::not_local(const ast::Name& name) {
  report(code::kUnboundName, name.span, fmt::format("`{}` is not a local variable", text(name.id)))
      .note("`θ<…>` lists the variables to abstract from the goal");
  reject();
}

void Faults::nothing_to_open(const ast::Open& open) {
  report(code::kNothingToOpen, open.name.span,
         fmt::format("`{}` has no definition to {}", text(open.name.id),
                     open.close ? "close" : "open"));
  reject();
}

void Faults::erased_use(Span use, const Variable& variable, Span binder) {
  Diagnostic& diagnostic =
      report(code::kErasedVariable, use,
             fmt::format("`{}` is erased, but its value is needed here", text(variable.name)));
  if (use.valid() && bench_.sources.text(use) != text(variable.name)) {
    diagnostic.mark(fmt::format("its import passes `{}` to this", text(variable.name)));
  }
  if (binder.valid()) diagnostic.label(binder, "bound here as erased");
  diagnostic.note(
      "an erased variable may occur only in types, in `-` arguments and in the proofs "
      "given to ρ, φ and δ");
  reject();
}

}  // namespace cedc
