// Each call is handed on to the loader, the commands or the printer.
#include "frontend/session.h"

#include "frontend/eval/normal_form.h"
#include "frontend/messages/faults.h"
#include "frontend/modules/commands.h"
#include "frontend/modules/loader.h"

namespace cedc {
namespace {

// The session owns every module, and shows them to others as constant.
Module& owned(const Module& module) { return const_cast<Module&>(module); }

template <typename Work>
auto cancellable(Loader& loader, const Work& work) {
  loader.bench.fuel.refill(loader.options.limits);
  try {
    return work();
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw Cancelled{};
    throw;
  }
}

FileId add_text(Loader& loader, const Module& scope, std::string text, std::string label) {
  return owned(scope).extra_files.emplace_back(
      loader.bench.sources.add(std::move(label), std::move(text)));
}

}  // namespace

Session::Session(SessionOptions options) : loader_(std::make_unique<Loader>(std::move(options))) {
  loader_->bench.standard = loader_->options.standard;
  loader_->bench.expanding = loader_->options.expanding;
}

Session::~Session() = default;

Loaded Session::load(const std::string& path) {
  return cancellable(*loader_, [&] { return loader_->load(path); });
}

Diagnostics Session::take_diagnostics() { return std::exchange(loader_->pending, {}); }

std::vector<const Module*> Session::modules() const {
  std::vector<const Module*> modules;
  modules.reserve(loader_->finished.size());
  for (const auto& module : loader_->finished) modules.push_back(module.get());
  return modules;
}

const core::Global* Session::check_expression(const Module& scope, std::string text,
                                              std::string label) {
  const FileId file = add_text(*loader_, scope, std::move(text), std::move(label));
  const ast::Expr* expression = parse_expression(loader_->parse_context(owned(scope)), file);
  return expression != nullptr ? check_expression(scope, *expression) : nullptr;
}

const core::Global* Session::check_expression(const Module& scope, const ast::Expr& expression) {
  owned(scope).suggestions = 0;
  return Commands(loader_->bench, loader_->options.limits, owned(scope), loader_->pending, false)
      .expression(expression);
}

PromptInput Session::parse_prompt(const Module& scope, std::string text, std::string label) {
  const FileId file = add_text(*loader_, scope, std::move(text), std::move(label));
  return parse_prompt_input(loader_->parse_context(owned(scope)), file);
}

bool Session::extend(const Module& module, const ast::Command& command) {
  owned(module).suggestions = 0;
  loader_->search.refresh();
  return cancellable(*loader_,
                     [&] { return loader_->command(owned(module), command, loader_->pending); });
}

const core::Global* Session::find(const Module& scope, std::string_view name) {
  const NameId id = names().intern(name);
  const Binding binding =
      cancellable(*loader_, [&] { return loader_->bench.scopes.find(scope, id); });
  return binding.rival == nullptr ? binding.global : nullptr;
}

std::vector<std::pair<std::string, const core::Global*>> Session::names_in_scope(
    const Module& scope) {
  return loader_->bench.scopes.names_in(scope);
}

const core::Term* Session::normalize(const core::Term* term, Span where) {
  Workbench& bench = loader_->bench;
  loader_->normal_form = {};
  bench.evaluator.reset();
  bench.fuel.refill(loader_->options.evaluation_limits);
  bench.evaluator.set_transparent(true);
  const core::Term* result = nullptr;
  auto cause = OutOfFuel::Cause::kMemory;
  try {
    result = core::normal_form(bench.evaluator, bench.evaluator.delay(term));
  } catch (const OutOfFuel& stop) {
    cause = stop.cause;
  } catch (const std::bad_alloc&) {
    cause = OutOfFuel::Cause::kMemory;
  }
  bench.evaluator.set_transparent(false);
  if (result != nullptr) {
    loader_->normal_form = bench.evaluator.release();
    return result;
  }
  bench.evaluator.reset();
  if (cause == OutOfFuel::Cause::kCancelled) throw Cancelled{};
  report_out_of_fuel(loader_->pending, where, cause, bench.fuel.limits());
  return nullptr;
}

Expansion Session::expand(const Module& module) {
  return cancellable(*loader_, [&] {
    loader_->bench.fuel.refill({UINT64_MAX / 2, SIZE_MAX});
    return cedc::expand(loader_->bench, module);
  });
}

std::string Session::print(const core::Term* term, const PrintOptions& options) {
  return cancellable(*loader_, [&] { return Printer(loader_->bench).print(term, options); });
}

std::string Session::print(core::Value* value, const PrintOptions& options) {
  return cancellable(*loader_, [&] { return Printer(loader_->bench).print(value, true, options); });
}

std::string Session::print_classifier(const core::Global& global, const PrintOptions& options) {
  if (global.classifier == nullptr) return "●";
  core::Evaluator& machine = evaluator();
  const core::Term* type = global.classifier;
  const core::Env* env = nullptr;
  for (uint32_t i = 0; i < global.module->parameter_count; ++i) {
    env = machine.push(env, machine.fresh(type->as<core::Binder>().name, nullptr, type->on_type));
    type = type->as<core::Binder>().body;
  }
  PrintOptions own = options;
  if (own.scope == nullptr) own.scope = global.module;
  return print(machine.delay(type, env), own);
}

core::Evaluator& Session::evaluator() {
  loader_->bench.fuel.refill(loader_->options.limits);
  return loader_->bench.evaluator;
}

void Session::set_overlay(const std::string& path, std::string text) {
  invalidate(path);
  loader_->search.overlays()[loader_->search.locate(path).identity] = std::move(text);
}

void Session::clear_overlay(const std::string& path) {
  invalidate(path);
  loader_->search.overlays().erase(loader_->search.locate(path).identity);
}

void Session::invalidate(const std::string& path) {
  loader_->search.refresh();
  loader_->invalidate(loader_->search.locate(path).identity);
}

void Session::set_recording(const std::string& path, bool record) {
  const std::string identity = loader_->search.locate(path).identity;
  if (record) loader_->recorded.insert(identity);
  if (!record) loader_->recorded.erase(identity);
}

NameTable& Session::names() { return loader_->bench.names; }
SourceManager& Session::sources() { return loader_->bench.sources; }

}  // namespace cedc
