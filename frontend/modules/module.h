// A checked source file: its definitions, its imports and what was found wrong with it.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "frontend/extensions/memos.h"
#include "frontend/inference/release.h"
#include "frontend/kernel/core.h"
#include "frontend/syntax/ast.h"
#include "frontend/syntax/diagnostic.h"
#include "support/arena.h"

namespace cedc {

// Parameters that the typing of something mentions, by their positions. One of them may be a
// hypothesis that it rests on, even if its erasure does not mention it.
using Uses = std::span<const uint32_t>;

struct Argument {
  const core::Term* term;
  Uses uses;
};

// The first arguments of the parameters of a definition's module, as another module gives them.
// They are in the scope of the giving module's own parameters.
using Instance = std::span<const Argument>;

struct Parameter {
  const core::Binder* binder;  // Its body does not matter.
  Uses uses;                   // Of its classifier.
};

// What a top-level name means in some module.
struct Binding {
  const core::Global* global = nullptr;  // Null if the name is not in scope.
  Instance instance;
  // Parameters of re-exporting modules that were given no argument, and that `instance` uses. They
  // come after the module's own in its scope, and the name is abstracted over them.
  std::span<const Parameter> open;
  const core::Global* rival = nullptr;  // Another meaning, which makes the name ambiguous.
};

struct Import {
  const Module* module;
  const ast::Import* syntax;
  Instance instance;
};

// A name in the source, at its binder or at a use.
struct Occurrence {
  Span span;
  Span definition;                       // Equal to `span` at the binder.
  const core::Global* global = nullptr;  // Null for a local.
  bool is_type = false;                  // Of a local.
  std::string classifier;                // Only at the binder of a local that has one.
};

// A statement that `coerce` has tried to prove.
struct Lemma {
  const core::Term* statement;
  const core::Global* proof = nullptr;
  uint64_t search = 0;  // The last that tried.
};

struct Module {
  std::string path;      // As diagnostics show it.
  std::string identity;  // Absolute, with no symbolic links.
  FileId file;
  ast::Module syntax;
  Diagnostics diagnostics;  // Its own, without those of its imports.
  bool ok = false;          // Neither it nor anything that it imports has an error.
  std::vector<Import> imports;
  // In source order. A datatype is followed by its constructors, Is/D, is/D and to/D.
  std::vector<const core::Global*> definitions;
  std::vector<Occurrence> occurrences;  // Only if the session was asked to record this file.

  uint32_t parameter_count = 0;
  const core::Term* parameters = nullptr;  // `Π parameters. ★`
  std::span<const Uses> parameter_uses;
  Instance own_instance;  // Each parameter, as the argument for itself.

  // The rest is the session's own.
  mutable Arena arena;
  bool checking = true;           // Importing it now would close a cycle.
  bool scope_is_partial = false;  // An import failed, so an unknown name may be no fault.
  bool header_is_faulty = false;
  Release preferred = Release::kCurrent;  // It is tried first, which changes no verdict.
  uint32_t suggestions = 0;               // The unknown names that it has had advice on.
  uint32_t exhaustions = 0;               // The commands that ran out of fuel.
  std::string folder;                     // Where its imports are looked for first.

  LiteralMemos literals;
  std::unordered_multimap<uint64_t, Lemma> lemmas;  // By a hash of the statement.
  std::vector<FileId> extra_files;     // Expressions and commands that were checked in its scope.
  std::vector<std::string> not_found;  // Paths at which a new file would change its imports.
  std::vector<uint32_t> reexporting;   // The imports that have public imports of their own.
  std::vector<uint32_t> public_imports;
  // Modules are numbered from 1 as they are first imported publicly. So all that one re-exports,
  // however indirectly, makes a few ranges of numbers, with both ends included.
  mutable uint64_t number = 0;
  std::vector<std::pair<uint64_t, uint64_t>> reexported_modules;
  std::unordered_multimap<const Module*, uint32_t> imports_by_module;
  mutable std::unordered_map<NameId, Binding> imported_names;  // Memos.
  mutable std::unordered_map<NameId, Binding> reexported_names;
};

}  // namespace cedc
