// Looks names up in the occurrences that the checker records.
#include "driver/lsp/navigation.h"

#include <fmt/core.h>

#include <algorithm>

#include "driver/runnable.h"
#include "erase/cost/cost.h"
#include "frontend/codes.h"

namespace cedc::lsp {
namespace {

constexpr size_t kWidth = 80;
constexpr size_t kMostNodes = 400;

// A cursor just after a word still counts as on it.
bool touches(Span span, uint32_t offset) { return span.begin <= offset && offset <= span.end; }

const Occurrence* occurrence_at(const Module& module, uint32_t offset) {
  const Occurrence* found = nullptr;
  for (const Occurrence& occurrence : module.occurrences) {
    if (occurrence.span.file != module.file || !touches(occurrence.span, offset)) continue;
    if (offset < occurrence.span.end) return &occurrence;
    found = &occurrence;
  }
  return found;
}

const Import* import_at(const Module& module, uint32_t offset) {
  const auto found = std::ranges::find_if(module.imports, [&](const Import& import) {
    return import.module != nullptr && touches(import.syntax->path.span, offset);
  });
  return found != module.imports.end() ? &*found : nullptr;
}

std::string code_block(std::string_view text) { return fmt::format("```cedille\n{}\n```\n", text); }

std::string describe_local(const Module& module, std::string_view name, Span binder) {
  for (const Occurrence& occurrence : module.occurrences) {
    if (occurrence.span != binder || occurrence.classifier.empty()) continue;
    return code_block(fmt::format("{} : {}", name, occurrence.classifier));
  }
  return code_block(name);
}

// Any function may be meant as a conversion, unless it proves an equation.
bool may_be_conversion(Session& session, const core::Global& term) {
  core::Evaluator& evaluator = session.evaluator();
  bool takes_argument = false;
  try {
    core::Value* type = evaluator.whnf(evaluator.classifier(&term));
    while (type->form == core::Form::kPi) {
      const auto* binder = type->as<core::Closure>();
      takes_argument |= !type->erased;
      type = evaluator.whnf(evaluator.instantiate(binder, evaluator.fresh(binder)));
    }
    return takes_argument && type->form != core::Form::kEquation;
  } catch (const OutOfFuel&) {
    return false;
  }
}

std::string describe_cost(Session& session, std::string_view name, const core::Global& term) {
  if (driver::faulty_dependency(term) != nullptr) return {};
  const core::Global* subject = &term;
  const ir::Cost cost = ir::assess_costs({&subject, 1}, session.names(), {})[0];
  if (!cost.is_free() && !may_be_conversion(session, term)) return {};
  return fmt::format("\nCost:\n```text\n{}```\n", ir::cost_report(name, cost, session.sources()));
}

}  // namespace

std::string describe(Session& session, const Module& scope, std::string_view name,
                     const core::Global& global) {
  const PrintOptions options{.width = kWidth, .max_nodes = kMostNodes, .scope = &scope};
  std::string text(name);
  if (global.classifier != nullptr && global.role != core::Role::kKind) {
    text += " : " + session.print_classifier(global, options);
  }
  const bool is_term = global.role == core::Role::kTerm;
  if (global.body != nullptr && !is_term) text += "\n  = " + session.print(global.body, options);
  text = code_block(text);
  if (const std::string doc = doc_text(session.sources(), global.doc); !doc.empty()) {
    text += "\n" + doc + "\n";
  }
  if (global.body != nullptr && is_term) {
    text += "\nErases to:\n" + code_block(session.print(global.body, options));
    text += describe_cost(session, name, global);
  }
  return text;
}

Hover hover(Session& session, const Module& module, uint32_t offset) {
  for (const Diagnostic& diagnostic : module.diagnostics) {
    if (diagnostic.code != code::kHole || !touches(diagnostic.span, offset)) continue;
    return {diagnostic.span, code_block(full_message(diagnostic))};
  }
  if (const Import* import = import_at(module, offset)) {
    const ast::Module& syntax = import->module->syntax;
    if (!syntax.header.valid()) return {};
    return {import->syntax->path.span, code_block(session.sources().text(syntax.header)) + "\n" +
                                           doc_text(session.sources(), syntax.doc)};
  }
  const Occurrence* occurrence = occurrence_at(module, offset);
  if (occurrence == nullptr) return {};
  const std::string_view name = session.sources().text(occurrence->span);
  return {occurrence->span, occurrence->global != nullptr
                                ? describe(session, module, name, *occurrence->global)
                                : describe_local(module, name, occurrence->definition)};
}

Span find_definition(const Module& module, uint32_t offset) {
  if (const Import* import = import_at(module, offset)) {
    const Span name = import->module->syntax.name.span;
    return name.valid() ? name : Span{import->module->file};
  }
  const Occurrence* occurrence = occurrence_at(module, offset);
  return occurrence != nullptr ? occurrence->definition : Span{};
}

std::vector<Span> find_references(Project& project, const Module& module, uint32_t offset,
                                  bool with_definition) {
  const Occurrence* occurrence = occurrence_at(module, offset);
  const Module* home =
      occurrence ? module_of(project.session(), occurrence->definition.file) : nullptr;
  if (home == nullptr) return {};
  Span definition = occurrence->definition;
  std::vector<std::string> paths{home->identity};
  if (occurrence->global != nullptr) {
    // The workspace's folders need not hold every module that is loaded.
    std::set<std::string> users;
    for (std::string& path : project.importers(paths, /*thorough=*/true))
      users.insert(std::move(path));
    std::set<const Module*> reached{home};
    for (const Module* loaded : project.session().modules()) {
      for (const Import& import : loaded->imports) {
        if (reached.contains(import.module)) reached.insert(loaded), users.insert(loaded->identity);
      }
    }
    users.erase(home->identity);
    paths.insert(paths.end(), users.begin(), users.end());
  }
  for (const std::string& path : paths) project.record(path);

  // A check may free an earlier module, so nothing is read until all are done.
  for (const std::string& path : paths) project.check(path);
  std::map<std::string_view, const Module*> checked;
  for (const Module* loaded : project.session().modules()) checked[loaded->identity] = loaded;
  home = checked[paths[0]];
  if (home == nullptr) return {};
  definition.file = home->file;
  std::vector<Span> found;
  for (const std::string& path : paths) {
    const Module* user = checked[path];
    if (user == nullptr) continue;
    std::map<uint32_t, Span> in_order;
    for (const Occurrence& use : user->occurrences) {
      if (use.definition != definition || (use.span == definition && !with_definition)) continue;
      in_order[use.span.begin] = use.span;
    }
    for (const auto& [begin, span] : in_order) found.push_back(span);
  }
  return found;
}

const Module* module_of(const Session& session, FileId file) {
  const std::vector<const Module*> modules = session.modules();
  const auto found = std::ranges::find(modules, file, &Module::file);
  return found != modules.end() ? *found : nullptr;
}

std::string full_message(const Diagnostic& diagnostic) {
  std::string text = diagnostic.message;
  if (!diagnostic.marker_text.empty()) text += "\n" + diagnostic.marker_text;
  for (const Note& note : diagnostic.notes) {
    text += note.heading == "note" ? "\n" + note.text
                                   : fmt::format("\n{}: {}", note.heading, note.text);
  }
  for (const Fix& fix : diagnostic.fixes) text += "\nhelp: " + fix.title;
  return text;
}

}  // namespace cedc::lsp
