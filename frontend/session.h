// The front end as one object: it loads and checks modules, and keeps them until they change.
// Call it on the big stack of support/stack.h. It is for one thread.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "frontend/expansion/expansion.h"
#include "frontend/kernel/evaluator.h"
#include "frontend/messages/print_options.h"
#include "frontend/modules/module.h"
#include "frontend/syntax/parser.h"

namespace cedc {

class Loader;

struct SessionOptions {
  // An import is looked for beside the importing file, then in `include_directories`, then in the
  // `import-directories` of the nearest .cedille/options, then in those places of the file given
  // to `load`, and last in `library_directories`.
  std::vector<std::string> include_directories;
  std::vector<std::string> library_directories;
  Limits limits;  // For each definition.
  // For each call of `normalize`.
  Limits evaluation_limits{.steps = 2'000'000'000, .memory_bytes = size_t{2} << 30};
  uint32_t max_nesting = kDefaultMaxNesting;
  bool standard = false;   // Every extension of Cedille is refused.
  bool expanding = false;  // The session is for `expand` alone: its terms cannot be compiled.
  // Once it is true, the call in progress throws Cancelled. The modules that it had finished stay,
  // and the session can be used again.
  const std::atomic<bool>* cancel = nullptr;
  // Called before each definition, and every few milliseconds during a long one.
  std::function<void(const Module& module, std::string_view definition)> progress;
};

struct Cancelled {};

struct Loaded {
  const Module* module = nullptr;  // Null only if the file cannot be read.
  std::string error;               // Then the cause, such as "it is a folder".
};

class Session {
 public:
  explicit Session(SessionOptions options = {});
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  // Checks a file and its imports, unless it has done so already. It frees the modules for which
  // this file's places hold another import than an earlier file's did.
  Loaded load(const std::string& path);
  // Every diagnostic since the last call, imports before their importers.
  Diagnostics take_diagnostics();
  // Every module that is loaded, and so every source file read, imports before their importers.
  std::vector<const Module*> modules() const;

  // Checks a term in the scope of a module. The result is a nameless definition that lives as long
  // as the module and is abstracted over its parameters. Null after an error.
  const core::Global* check_expression(const Module& scope, std::string text,
                                       std::string label = "<expression>");
  // The same for a term, a type or a kind that was parsed with `parse_prompt`.
  const core::Global* check_expression(const Module& scope, const ast::Expr& expression);
  // The tree lives as long as the module.
  PromptInput parse_prompt(const Module& scope, std::string text, std::string label);
  // Adds a definition or an import to the end of a module. After an error it adds nothing.
  // A definition may reuse a name: those that mention the old one keep it.
  bool extend(const Module& module, const ast::Command& command);

  // What a name, qualified or not, means at the end of a module. Null if nothing.
  const core::Global* find(const Module& scope, std::string_view name);
  std::vector<std::pair<std::string, const core::Global*>> names_in_scope(const Module& scope);

  // The full βη-normal form of a closed term, under call-by-need, through opaque definitions too.
  // It has only kVar, kConstructor, kLambda, kApp and stuck kMatch nodes, may share subterms, and
  // lives until the next call. If fuel runs out, it reports that at `where` and returns null.
  const core::Term* normalize(const core::Term* term, Span where);

  // For a module without errors, in a session that is `expanding`. Throws OutOfFuel.
  Expansion expand(const Module& module);

  // Cedille syntax for a closed term, type or kind.
  std::string print(const core::Term* term, const PrintOptions& options = {});
  // The same for a value, with definitions left folded. Free variables show their names.
  std::string print(core::Value* value, const PrintOptions& options = {});
  // The classifier of a definition as its own module sees it, without the module's parameters.
  std::string print_classifier(const core::Global& global, const PrintOptions& options = {});

  // For looking into types: `whnf(classifier(global))` and so on, with kernel/conversion.h.
  // Each call refills its fuel. Its values live until the session next checks or forgets something.
  core::Evaluator& evaluator();

  // From now on the file has this text, whether or not it is on disk. Both invalidate it.
  void set_overlay(const std::string& path, std::string text);
  void clear_overlay(const std::string& path);
  // Frees the module at `path`, those that import it, and those that looked for it in vain.
  // Diagnostics that were not taken yet are dropped.
  void invalidate(const std::string& path);
  // Whether to fill `occurrences` when the file is next checked.
  void set_recording(const std::string& path, bool record);

  NameTable& names();
  SourceManager& sources();

 private:
  std::unique_ptr<Loader> loader_;
};

}  // namespace cedc
