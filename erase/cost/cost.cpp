// Compiles the definitions together with everything that they mention, and reads the result.
#include "erase/cost/cost.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "erase/cost/remains.h"
#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/translate/erasure.h"

namespace cedc::ir {
namespace {

constexpr size_t kWidestSearch = 10'000;

class Compilation {
 public:
  Compilation(std::span<const core::Global* const> definitions, const NameTable& names,
              const PipelineOptions& options)
      : program_(erase_program(definitions, names)), asked_(program_.roots) {
    const std::vector<Global*> sources = program_.globals;
    for (const Global* source : sources) {
      for_each_global(source->body,
                      [&](const Global* other) { mentions_[source].push_back(other); });
    }
    program_.roots = sources;
    run_pipeline(program_, options);
    for (size_t i = 0; i < sources.size(); ++i) {
      code_[sources[i]] = program_.roots[i];
      ++sharers_[program_.roots[i]];
    }
    breaks_cycle_ = order_globals(program_).breaks_cycle;
  }

  bool is_identity(size_t index) {
    const Global& code = *code_[asked_[index]];
    return arity(code) > 0 && returned_parameter(code) == arity(code) - 1;
  }

  Cost assess(size_t index) {
    const Global* source = asked_[index];
    const Global& code = *code_[source];
    if (is_identity(index)) {
      Cost cost{.verdict = Cost::Verdict::Identity};
      const size_t ignored = arity(code) - 1;
      if (ignored == 1) cost.notes.push_back({"it ignores its first argument"});
      if (ignored > 1)
        cost.notes.push_back({fmt::format("it ignores its first {} arguments", ignored)});
      return cost;
    }
    if (const Global* other = original_of(source)) return {Cost::Verdict::SameCode, other->name};
    return not_free(index);
  }

  Cost not_free(size_t index) {
    return {.notes = what_remains(*code_[asked_[index]], asked_[index]->span, breaks_cycle_)};
  }

 private:
  // The farthest definition that `source` is built from and shares its code with. One that merely
  // happens to be the same does not count, or each of two linear conversions would excuse the
  // other.
  const Global* original_of(const Global* source) {
    size_t unfound = sharers_[code_[source]] - 1;
    const Global* original = nullptr;
    std::vector<const Global*> reached{source};
    std::unordered_set<const Global*> seen{source};
    for (size_t i = 0; i < std::min(reached.size(), kWidestSearch) && unfound > 0; ++i) {
      for (const Global* next : mentions_[reached[i]]) {
        if (!seen.insert(next).second) continue;
        reached.push_back(next);
        if (code_[next] != code_[source]) continue;
        original = next;
        --unfound;
      }
    }
    return original;
  }

  Program program_;
  std::vector<Global*> asked_;
  GlobalMap<std::vector<const Global*>> mentions_;  // Before any pass.
  GlobalMap<const Global*> code_;
  GlobalMap<size_t> sharers_;
  GlobalMap<bool> breaks_cycle_;
};

}  // namespace

std::vector<Cost> assess_costs(std::span<const core::Global* const> definitions,
                               const NameTable& names, const PipelineOptions& options) {
  Compilation compilation(definitions, names, options);
  std::vector<Cost> costs;
  costs.reserve(definitions.size());
  for (size_t i = 0; i < definitions.size(); ++i) costs.push_back(compilation.assess(i));
  if (options.auto_reuse || !options.optimize || std::ranges::all_of(costs, [](const Cost& cost) {
        return cost.verdict == Cost::Verdict::Identity;
      })) {
    return costs;
  }
  Compilation reusing(definitions, names, {.auto_reuse = true});
  for (size_t i = 0; i < costs.size(); ++i) {
    if (costs[i].verdict == Cost::Verdict::Identity) continue;
    // Another name for a linear conversion is still a linear conversion.
    if (costs[i].is_free() && reusing.is_identity(i)) costs[i] = compilation.not_free(i);
    if (costs[i].is_free()) continue;
    if (const Cost better = reusing.assess(i); better.is_free()) {
      costs[i].notes.push_back({"--auto-reuse would make it free: " + verdict_text(better)});
    }
  }
  return costs;
}

std::string verdict_text(const Cost& cost) {
  if (cost.verdict == Cost::Verdict::SameCode) return "same code as " + cost.other;
  return cost.is_free() ? "identity" : "not free";
}

std::string cost_report(std::string_view name, const Cost& cost, const SourceManager& sources) {
  std::string report = fmt::format("{}: {}\n", name, verdict_text(cost));
  for (const CostNote& note : cost.notes) {
    report += "  ";
    if (note.span.valid()) {
      const LineColumn place = sources.locate(note.span);
      report += fmt::format("{}:{}:{}: ", sources[note.span.file].path(), place.line, place.column);
    }
    report += note.text + "\n";
  }
  return report;
}

}  // namespace cedc::ir
