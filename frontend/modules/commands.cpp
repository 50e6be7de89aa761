// A command that fails where the releases differ is tried again in the manner of the other one. No
// verdict depends on the order of these tries, so the manner that last worked goes first.
#include "frontend/modules/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "frontend/codes.h"
#include "frontend/kernel/conversion.h"
#include "frontend/rules/checker.h"

namespace cedc {

using core::Global;
using core::Role;

namespace {

// A module that has run out of fuel this often gets a fraction from then on, so that many
// diverging definitions take little longer than a few.
constexpr uint32_t kFullTanks = 2;
constexpr uint64_t kFractionAfterwards = 32;

struct Attempt {
  Reading reading;
  bool ok = false;
  bool search_mattered = false;
  bool names_mattered = false;
  bool parts_mattered = false;
  Diagnostics diagnostics;
  std::vector<Occurrence> occurrences;

  bool exhausted() const {
    return !diagnostics.empty() && diagnostics.back().code == code::kOutOfFuel;
  }
  // How far it got. One that met only holes or the faults of others got to the end.
  uint32_t reach() const {
    const bool stopped = !diagnostics.empty() && diagnostics.back().code != code::kHole;
    return stopped ? diagnostics.back().span.end : UINT32_MAX;
  }
};

Attempt attempt(Workbench& bench, const Limits& limits, Module& module, Reading reading, Span where,
                bool record, FunctionRef<void(Checker&)> work) {
  Attempt result{reading};
  Checker checker(bench, module, reading, result.diagnostics,
                  record ? &result.occurrences : nullptr);
  bench.evaluator.start(limits);
  try {
    work(checker);
    result.ok = true;
  } catch (const Rejected&) {
    result.ok = false;
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw Cancelled{};
    checker.faults().out_of_fuel(stop.cause, where);
  } catch (const std::bad_alloc&) {
    bench.evaluator.reset();
    checker.faults().out_of_fuel(OutOfFuel::Cause::kMemory, where);
  }
  if (!result.ok) bench.evaluator.reset();
  result.search_mattered = checker.search_mattered();
  result.names_mattered = checker.names_mattered();
  result.parts_mattered = checker.parts_mattered();
  return result;
}

// The first reading that checks, or else the one that got furthest. Another is tried only if it
// differs from each that failed in something that mattered there.
Attempt first_reading(Release preferred, FunctionRef<Attempt(Reading)> read_as) {
  const Release other = preferred == Release::kCurrent ? Release::k1_1 : Release::kCurrent;
  std::vector<Attempt> failed;
  for (const Reading reading : {Reading{preferred, preferred}, Reading{other, other},
                                Reading{preferred, other}, Reading{other, preferred}}) {
    const auto settles_it = [&](const Attempt& earlier) {
      return (!earlier.search_mattered || earlier.reading.search == reading.search) &&
             (!earlier.names_mattered || earlier.reading.names == reading.names);
    };
    if (std::ranges::any_of(failed, settles_it)) continue;
    Attempt result = read_as(reading);
    if (result.ok) return result;
    failed.push_back(std::move(result));
  }
  // Running out of fuel is no verdict, so it is not hidden behind one.
  const auto rank = [](const Attempt& each) { return std::pair(each.exhausted(), each.reach()); };
  return std::move(*std::ranges::max_element(failed, {}, rank));
}

}  // namespace

Commands::Outcome Commands::run(Span where, std::span<Global* const> globals,
                                FunctionRef<void(Checker&)> work, bool prefer_current) {
  if (module_.header_is_faulty) return {};
  Limits limits = limits_;
  const bool rationed = module_.checking && module_.exhaustions >= kFullTanks;
  if (rationed) limits.steps /= kFractionAfterwards;
  const auto read_as = [&](Reading reading) {
    for (Global* global : globals) global->faulty = false;
    Attempt result =
        attempt(bench_, limits, module_, reading, where, occurrences_ != nullptr, work);
    for (Global* global : globals) {
      global->faulty = !result.ok;
      if (!result.ok) global->body = nullptr;
      // After the helpers that it may have been given.
      global->order = ++bench_.globals;
    }
    return result;
  };
  Attempt result = first_reading(prefer_current ? Release::kCurrent : module_.preferred, read_as);
  if (!result.ok && result.parts_mattered && !result.exhausted()) {
    Attempt other = first_reading(module_.preferred, [&](Reading reading) {
      return read_as({reading.search, reading.names, true});
    });
    if (other.ok || other.reach() > result.reach()) result = std::move(other);
  }
  if (result.ok && result.search_mattered) module_.preferred = result.reading.search;
  if (result.exhausted()) {
    ++module_.exhaustions;
    if (rationed)
      result.diagnostics.back().note("the limit was lowered after earlier definitions ran out");
  }
  std::ranges::move(result.diagnostics, std::back_inserter(diagnostics_));
  if (occurrences_ != nullptr)
    std::ranges::move(result.occurrences, std::back_inserter(*occurrences_));
  const bool mattered = result.search_mattered || result.names_mattered;
  return {result.ok, result.ok && mattered && result.reading == Reading{}};
}

bool Commands::header() {
  if (module_.syntax.parameters.empty()) return true;
  module_.header_is_faulty =
      !run(module_.syntax.header, {}, [](Checker& checker) { checker.header(); }).ok;
  return !module_.header_is_faulty;
}

bool Commands::import(const ast::Import& syntax, const Module& imported) {
  if (syntax.is_public && syntax.qualifier.valid()) {
    report(diagnostics_, code::kQualifiedPublicImport, syntax.qualifier.span,
           "a public import cannot be qualified")
        .help("import the module twice, once with `public` and once with `as`");
    return false;
  }
  Instance instance;
  const auto check = [&](Checker& checker) { instance = checker.import(syntax, imported); };
  if (!syntax.args.empty() && (imported.header_is_faulty || !run(syntax.span, {}, check).ok))
    return false;
  bench_.scopes.add_import(module_, {&imported, &syntax, instance});
  return true;
}

Global* Commands::make(Role role, const ast::Name& name, Span doc) {
  return module_.arena.make<Global>(Global{.role = role,
                                           .faulty = true,
                                           .name = name.id,
                                           .text = bench_.names.text(name.id),
                                           .module = &module_,
                                           .span = name.span,
                                           .doc = doc,
                                           .order = ++bench_.globals});
}

// Looking a name up computes the arguments that imports give it, which takes fuel.
bool Commands::is_new(std::span<Global* const> globals) {
  bench_.fuel.refill(limits_, bench_.evaluator.arena().bytes_used());
  try {
    return names_are_free(globals);
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw Cancelled{};
    report_out_of_fuel(diagnostics_, globals.front()->span, stop.cause, limits_);
    return false;
  }
}

bool Commands::names_are_free(std::span<Global* const> globals) {
  std::unordered_map<NameId, Span> siblings;
  for (const Global* global : globals) {
    if (global->name == kWildcard) continue;
    Span earlier;
    const Global* other = bench_.scopes.find(module_, global->name).global;
    if (other != nullptr && module_.checking) earlier = other->span;
    for (const ast::Parameter& parameter : module_.syntax.parameters) {
      if (parameter.name.id == global->name) earlier = parameter.name.span;
    }
    if (globals.size() > 1) {
      const auto [sibling, is_first] = siblings.emplace(global->name, global->span);
      if (!is_first) earlier = sibling->second;
    }
    if (!earlier.valid()) continue;
    Diagnostic& diagnostic = report(diagnostics_, code::kDuplicateName, global->span,
                                    fmt::format("`{}` is defined already", global->text));
    diagnostic.label(earlier, "the first definition is here");
    if (earlier.file != module_.file) {
      diagnostic.help("choose another name, or qualify the import, as in `import m as M.`");
    }
    return false;
  }
  return true;
}

bool Commands::enter(std::span<Global* const> globals, bool ok) {
  if (!ok && !module_.checking) return false;
  for (const Global* global : globals) {
    bench_.scopes.define(module_, global);
    if (occurrences_ != nullptr && !global->generated) {
      occurrences_->push_back({global->span, global->span, global});
    }
  }
  return ok;
}

bool Commands::define(const ast::Command& command) {
  if (command.tag == ast::CommandTag::kDefine) return define(command.as<ast::Define>());
  if (command.tag == ast::CommandTag::kData) return define(command.as<ast::Data>());
  if (command.tag == ast::CommandTag::kBroken) {
    for (const ast::Name& name : command.as<ast::Broken>().names) {
      Global* global = make(Role::kTerm, name, command.doc);
      enter({&global, 1}, false);
    }
    return false;
  }
  const auto& kind = command.as<ast::DefineKind>();
  Global* global = make(Role::kKind, kind.name, kind.doc);
  const bool unique = is_new({&global, 1});
  const bool ok = run(kind.name.span, {&global, 1}, [&](Checker& checker) {
                    checker.define_kind(kind.parameters, *kind.kind, *global);
                  }).ok;
  return enter({&global, 1}, unique && ok);
}

bool Commands::define(const ast::Define& define) {
  const ast::Definition& definition = define.definition;
  const bool is_type = definition.value->sort() == ast::Sort::kType;
  Global* global = make(is_type ? Role::kType : Role::kTerm, definition.name, define.doc);
  global->opaque = define.opaque;
  const bool unique = is_new({&global, 1});
  const size_t first = module_.occurrences.size();
  const bool synthesises = definition.classifier == nullptr;
  const auto [ok, has_other_reading] = run(
      definition.name.span, {&global, 1},
      [&](Checker& checker) { checker.define(definition, *global); }, synthesises);
  if (synthesises && has_other_reading) global->in_release_1_1 = in_release_1_1(define, *global);
  if (!ok && occurrences_ != nullptr && !module_.header_is_faulty) {
    // The names after the fault still deserve their occurrences.
    const auto survey = [&](Checker& checker) { checker.survey(definition); };
    const uint32_t suggestions = std::exchange(module_.suggestions, UINT32_MAX / 2);
    Attempt rest = attempt(bench_, limits_, module_, {}, define.span, true, survey);
    module_.suggestions = suggestions;
    std::unordered_set<uint32_t> known;
    for (const Occurrence& seen : std::span(*occurrences_).subspan(first))
      known.insert(seen.span.begin);
    for (Occurrence& other : rest.occurrences) {
      if (!known.contains(other.span.begin)) occurrences_->push_back(std::move(other));
    }
  }
  return enter({&global, 1}, unique && ok);
}

// Both types are right for the term, so each later definition may see it at either.
const Global* Commands::in_release_1_1(const ast::Define& define, const Global& current) {
  Global* global = make(Role::kTerm, define.definition.name, define.doc);
  global->faulty = false;
  global->opaque = define.opaque;
  bool differs = false;
  const auto work = [&](Checker& checker) {
    checker.define(define.definition, *global);
    core::Evaluator& evaluator = bench_.evaluator;
    differs = !convertible(evaluator, evaluator.delay(global->classifier),
                           evaluator.classifier(&current));
  };
  attempt(bench_, limits_, module_, {Release::k1_1, Release::k1_1}, define.span, false, work);
  global->order = ++bench_.globals;
  return differs ? global : nullptr;
}

bool Commands::define(const ast::Data& data) {
  std::vector<Global*> globals{make(Role::kDatatype, data.name, data.doc)};
  for (const ast::Constructor& constructor : data.constructors) {
    globals.push_back(make(Role::kConstructor, constructor.name, constructor.doc));
  }
  for (const std::string prefix : {"Is/", "is/", "to/"}) {
    const NameId name = bench_.names.intern(prefix + std::string(globals.front()->text));
    globals.push_back(
        make(prefix == "Is/" ? Role::kWitnessType : Role::kTerm, {name, data.name.span}, {}));
    globals.back()->generated = true;
  }
  const bool unique = is_new(globals);
  const bool ok = run(data.name.span, globals, [&](Checker& checker) {
                    checker.define_data(data, globals);
                  }).ok;
  if (!unique) {
    // Its cases could not be told apart, so a match on it would only add to the noise.
    for (Global* global : globals) global->faulty = true;
    bench_.evaluator.reset();
  }
  return enter(globals, unique && ok);
}

const Global* Commands::expression(const ast::Expr& expr) {
  const Role role = expr.sort() == ast::Sort::kTerm   ? Role::kTerm
                    : expr.sort() == ast::Sort::kType ? Role::kType
                                                      : Role::kKind;
  Global* global = make(role, {kWildcard, expr.span}, {});
  const bool ok =
      run(expr.span, {&global, 1}, [&](Checker& checker) { checker.expression(expr, *global); }).ok;
  return ok ? global : nullptr;
}

}  // namespace cedc
