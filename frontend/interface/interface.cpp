// Decides from a description whether a term can be run or printed, and words the refusals.
#include "frontend/interface/interface.h"

#include <fmt/core.h>

#include "frontend/interface/actions.h"
#include "frontend/interface/codes.h"
#include "frontend/interface/describer.h"
#include "frontend/interface/value_text.h"
#include "frontend/syntax/parser.h"

namespace cedc::interface {
namespace {

bool is_list_of_numbers(const Types& types, TypeIndex index) {
  return types[index].shape == Shape::kList &&
         types[types[index].element()].shape == Shape::kNumber;
}

// Whether it takes a list of numbers to a list of numbers, as --bytes requires.
bool maps_bytes(const Signature& signature) {
  return signature.arguments.size() == 1 &&
         is_list_of_numbers(signature.types, signature.arguments[0].type) &&
         is_list_of_numbers(signature.types, signature.result.type);
}

constexpr size_t kMostSuggestions = 5;
constexpr size_t kMostDefinitionsTried = 200;
constexpr size_t kMostNodesQuoted = 120;
constexpr size_t kMostNodesInNormalForm = 10'000'000;

constexpr const char* kWhatWorks =
    "use declared datatypes that hold only data, or Church- or Mendler-encoded numbers, booleans "
    "and lists";
constexpr const char* kWrapIt =
    "write an entry point that takes plain data, tests it, and then calls this one";

struct Refusal {
  Code code;
  std::string reason;
  std::string help;
};

// Runs `work`, which uses the evaluator, and reports it if a limit stops that.
bool within_limits(Span where, std::string_view what, Diagnostics& diagnostics,
                   FunctionRef<void()> work) {
  try {
    work();
    return true;
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw Cancelled{};
    Diagnostic& diagnostic =
        report(diagnostics, code::kTypeTooLarge, where, fmt::format("{} passed a limit", what));
    if (stop.cause == OutOfFuel::Cause::kSteps) diagnostic.help("raise it with `--fuel`");
    if (stop.cause == OutOfFuel::Cause::kMemory) diagnostic.help("raise it with `--max-memory`");
    return false;
  }
}

// The type and those of all its fields, however deep.
std::vector<TypeIndex> reachable(const Types& types, TypeIndex root) {
  std::vector<TypeIndex> found = {root};
  std::vector<bool> seen(types.size());
  seen[root] = true;
  for (size_t next = 0; next < found.size(); ++next) {
    for (const Constructor& constructor : types[found[next]].constructors) {
      for (const TypeIndex field : constructor.fields) {
        if (!seen[field]) found.push_back(field);
        seen[field] = true;
      }
    }
  }
  return found;
}

// A clause such as "`Box`, which holds `Nat ➔ Nat`, a function type".
std::optional<Refusal> textless(const Types& types, const Slot& slot, Code code) {
  for (const TypeIndex index : reachable(types, slot.type)) {
    const ValueType& type = types[index];
    if (type.shape != Shape::kFunction && type.shape != Shape::kOpaque) continue;
    const std::string what = type.shape == Shape::kFunction ? "a function type" : type.obstacle;
    return Refusal{code,
                   index == slot.type
                       ? fmt::format("`{}`, which is {}", slot.name, what)
                       : fmt::format("`{}`, which holds `{}`, {}", slot.name, type.name, what),
                   what == "a type variable"
                       ? "give the type arguments in the entry point, as in `-e 'length ·Nat'`"
                       : kWhatWorks};
  }
  return std::nullopt;
}

std::optional<Refusal> unbuildable(const Types& types, const Slot& slot) {
  for (const TypeIndex index : reachable(types, slot.type)) {
    const ValueType& type = types[index];
    const std::string start = fmt::format("`{}`, and cedc cannot build ", slot.name);
    if (!type.obstacle.empty()) {
      return Refusal{code::kEntryArgument,
                     start + fmt::format("`{}`: {}", type.name, type.obstacle),
                     "define both constructors at that type, or take plain data and convert it"};
    }
    for (const Constructor& constructor : type.constructors) {
      if (constructor.preconditions.empty()) continue;
      return Refusal{code::kEntryArgument,
                     start + fmt::format("`{}` without knowing that {}", constructor.name,
                                         constructor.preconditions[0]),
                     kWrapIt};
    }
  }
  return std::nullopt;
}

std::optional<Refusal> refusal(const Signature& signature, bool bytes) {
  for (size_t i = 0; i < signature.arguments.size(); ++i) {
    const Slot& argument = signature.arguments[i];
    std::optional<Refusal> found = textless(signature.types, argument, code::kEntryArgument);
    if (!found) found = unbuildable(signature.types, argument);
    if (!found) continue;
    found->reason = fmt::format("argument {} has the type {}", i + 1, found->reason);
    return found;
  }
  if (!signature.preconditions.empty()) {
    return Refusal{code::kEntryPrecondition,
                   "nothing at run time can show that " + signature.preconditions[0], kWrapIt};
  }
  if (auto found = textless(signature.types, signature.result, code::kEntryResult)) {
    found->reason = "its result has the type " + found->reason;
    return found;
  }
  if (bytes && !maps_bytes(signature)) {
    return Refusal{code::kEntryBytes,
                   "with --bytes it must take a list of numbers to a list of numbers",
                   "leave out --bytes to read the arguments from the command line"};
  }
  return std::nullopt;
}

std::optional<Signature> describe_term(Session& session, const Module& scope,
                                       const core::Global& term, Span where,
                                       Diagnostics& diagnostics) {
  Signature signature;
  const bool described = within_limits(where, "looking into this type", diagnostics, [&] {
    Describer describer(session, scope);
    static_cast<Function&>(signature) = describer.describe(term);
    signature.types = describer.take_types();
  });
  return described ? std::optional(std::move(signature)) : std::nullopt;
}

// As `describe_term`, for a term that is to run as a program. `refused` gets why it cannot.
std::optional<Signature> describe_program(Session& session, const Module& scope,
                                          const core::Global& term, Span where, bool bytes,
                                          std::optional<Refusal>& refused,
                                          Diagnostics& diagnostics) {
  Action action = Action::kNone;
  if (!within_limits(where, "looking into this type", diagnostics, [&] {
        core::Evaluator& evaluator = session.evaluator();
        action = classify_action(evaluator, evaluator.classifier(&term));
      })) {
    return std::nullopt;
  }
  if (action == Action::kNone) {
    auto signature = describe_term(session, scope, term, where, diagnostics);
    if (signature) refused = refusal(*signature, bytes);
    return signature;
  }
  if (action == Action::kOtherwise) {
    refused = {code::kEntryResult, "an action can run only if its type is `IO ·Unit`",
               "get the command line from `arguments`, and show a result with `printLine`"};
  } else if (bytes) {
    refused = {code::kEntryBytes, "an action does its own reading and writing",
               "leave out --bytes"};
  }
  Signature signature;
  signature.is_action = true;
  return signature;
}

}  // namespace

std::optional<Signature> describe_entry(Session& session, const Module& scope, const Subject& entry,
                                        bool bytes, Diagnostics& diagnostics) {
  std::optional<Refusal> refused;
  auto signature =
      describe_program(session, scope, *entry.term, entry.span(), bytes, refused, diagnostics);
  if (!refused) return signature;
  const std::string name = entry.definition != nullptr ? "`" + entry.text + "`" : "this term";
  const PrintOptions quoted{.max_nodes = kMostNodesQuoted, .scope = &scope};
  report(diagnostics, refused->code, entry.span(), name + " cannot be an entry point")
      .mark(fmt::format("its type is `{}`", session.print(entry.term->classifier, quoted)))
      .note(std::move(refused->reason))
      .help(std::move(refused->help));
  return std::nullopt;
}

void report_missing_main(Session& session, const Module& scope, Diagnostics& diagnostics) {
  std::string names;
  size_t found = 0;
  const std::span all(scope.definitions);
  const auto tried = all.last(std::min(all.size(), kMostDefinitionsTried));
  for (size_t i = tried.size(); i-- > 0 && found < kMostSuggestions;) {
    const core::Global& term = *tried[i];
    if (term.role != core::Role::kTerm || term.generated || term.name == kWildcard) continue;
    Diagnostics ignored;
    std::optional<Refusal> refused;
    if (!describe_program(session, scope, term, term.span, false, refused, ignored) || refused)
      continue;
    names += fmt::format("{}`{}`", found++ > 0 ? ", " : "", term.text);
  }
  report(diagnostics, code::kNoEntryPoint, scope.syntax.header, "this module has no `main`")
      .help("define one, or name another entry point with `-e`" +
            (found > 0 ? ", such as " + names : ""));
}

std::optional<Exports> describe_exports(Session& session, const Module& scope,
                                        std::span<const Subject> subjects,
                                        Diagnostics& diagnostics) {
  Exports exports;
  Describer describer(session, scope);
  for (const Subject& subject : subjects) {
    Export& described = exports.terms.emplace_back(
        Export{.name = subject.text,
               .type = session.print(subject.term->classifier, {.scope = &scope}),
               .span = subject.span()});
    if (subject.definition != nullptr) {
      described.doc = doc_text(session.sources(), subject.definition->doc);
    }
    if (!within_limits(subject.span(), "looking into this type", diagnostics,
                       [&] { described.function = describer.describe(*subject.term); })) {
      return std::nullopt;
    }
  }
  exports.types = describer.take_types();
  return exports;
}

bool is_closed_data(Session& session, const Module& scope, const core::Global& term) {
  Diagnostics ignored;
  const auto signature = describe_term(session, scope, term, term.span, ignored);
  return signature && signature->arguments.empty() && !refusal(*signature, false);
}

std::optional<std::string> evaluate(Session& session, const Module& scope, const core::Global& term,
                                    Diagnostics& diagnostics) {
  const auto signature = describe_term(session, scope, term, term.span, diagnostics);
  const core::Term* normal = signature ? session.normalize(term.body, term.span) : nullptr;
  if (normal == nullptr) return std::nullopt;
  std::optional<std::string> text;
  if (signature->arguments.empty() && !refusal(*signature, false) &&
      !within_limits(term.span, "printing this value", diagnostics, [&] {
        core::Evaluator& evaluator = session.evaluator();
        text = value_text(evaluator, signature->types, signature->result.type,
                          evaluator.delay(normal));
      })) {
    return std::nullopt;
  }
  return text ? text
              : session.print(normal, {.max_nodes = kMostNodesInNormalForm, .scope = &scope});
}

}  // namespace cedc::interface
