// Any text is accepted or refused within its fuel, and no proof of `∀ X : ★. X` is accepted.
//
// All inputs are edits to one buffer of one session, as in an editor, so the library is checked
// once and the freeing of modules is tried as well.
#include "frontend/session.h"
#include "fuzz/diagnostics.h"

namespace cedc {
namespace {

constexpr const char* kPath = CEDC_SOURCE_DIR "/fuzz/input.ced";
constexpr Limits kLimits{.steps = 200'000, .memory_bytes = size_t{32} << 20};

bool is_false(const core::Term* type) {
  if (type == nullptr || type->tag != core::Tag::kPi) return false;
  const auto& pi = type->as<core::Binder>();
  return pi.domain->tag == core::Tag::kStar && pi.body->tag == core::Tag::kVar;
}

void check(Session& session, std::string text) {
  session.set_overlay(kPath, std::move(text));
  const Module& module = *session.load(kPath).module;
  fuzz::require_sound(session.sources(), session.take_diagnostics());
  bool explained = has_errors(module.diagnostics);
  for (const Import& import : module.imports) explained |= import.module && !import.module->ok;
  fuzz::require(module.ok != explained, "a module is refused exactly when an error says why");

  const PrintOptions options{.width = 60, .max_nodes = 200, .scope = &module};
  for (const core::Global* global : module.definitions) {
    fuzz::require(!module.ok || !is_false(global->classifier), "falsehood has no proof");
  }
  if (module.definitions.empty()) return;
  const core::Global& last = *module.definitions.back();
  if (last.classifier != nullptr) session.print_classifier(last, options);
  if (!module.ok || last.role != core::Role::kTerm) return;
  if (const core::Term* normal = session.normalize(last.body, last.span))
    session.print(normal, options);
}

}  // namespace
}  // namespace cedc

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace cedc;
  static Session session({.library_directories = {CEDC_SOURCE_DIR "/library"},
                          .limits = kLimits,
                          .evaluation_limits = kLimits});
  session.set_recording(kPath, size % 2 == 0);
  check(session, std::string(data, data + size));
  // Keeping only inputs that are nearly right steers the search to the deeper rules.
  return session.load(kPath).module->diagnostics.size() <= 2 ? 0 : -1;
}
