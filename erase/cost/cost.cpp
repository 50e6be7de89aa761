// Takes the definitions and all that they mention through the passes that every program gets alike,
// and reads the verdicts off the result. The rest of the optimiser only serves to say why not.
#include "erase/cost/cost.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "erase/cost/copying.h"
#include "erase/cost/loops.h"
#include "erase/cost/remains.h"
#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/translate/erasure.h"

namespace cedc::ir {
namespace {

constexpr size_t kWidestSearch = 10'000;

bool is_identity(const Global& code) {
  return arity(code) > 0 && returned_parameter(code) == arity(code) - 1;
}

class Compilation {
 public:
  Compilation(std::span<const core::Global* const> definitions, const NameTable& names,
              const PipelineOptions& options)
      : definitions_(definitions),
        program_(erase_program(definitions, names, Purpose::Judging)),
        asked_(program_.roots) {
    const std::vector<Global*> sources = program_.globals;
    for (const Global* source : sources) {
      for_each_global(source->body,
                      [&](const Global* other) { mentions_[source].push_back(other); });
    }
    program_.roots = sources;
    run_certain_passes(program_, options);
    for (size_t i = 0; i < sources.size(); ++i) {
      code_[sources[i]] = program_.roots[i];
      ++sharers_[program_.roots[i]];
    }
  }

  std::vector<Cost> verdicts() {
    Copying copying(program_);
    std::vector<Cost> costs;
    costs.reserve(asked_.size());
    for (size_t i = 0; i < asked_.size(); ++i) costs.push_back(verdict(i, copying));
    return costs;
  }

  void explain(std::vector<Cost>& costs, const PipelineOptions& options, Detail detail) {
    program_.roots.clear();
    for (const Global* source : asked_) program_.roots.push_back(code_[source]);
    Job job(program_);
    run_later_passes(job, options);
    GlobalMap<bool> breaks_cycle = order_globals(program_).breaks_cycle;
    for (size_t i = 0; i < costs.size(); ++i) {
      const Global& code = *program_.roots[i];
      if (detail == Detail::Loops) costs[i].loops = slow_loops(job, code);
      if (costs[i].is_free()) continue;
      const std::vector<CostNote> notes =
          is_identity(code) ? std::vector<CostNote>{{"the optimiser removes it here, but by passes "
                                                     "that a large program may go without"}}
                            : what_remains(code, asked_[i]->span, breaks_cycle);
      costs[i].notes.insert(costs[i].notes.end(), notes.begin(), notes.end());
    }
  }

 private:
  Cost verdict(size_t index, Copying& copying) {
    Global& code = *code_[asked_[index]];
    if (is_identity(code)) {
      Cost cost{.verdict = Cost::Verdict::Identity};
      const size_t ignored = arity(code) - 1;
      if (ignored == 1) cost.notes.push_back({"it ignores its first argument"});
      if (ignored > 1)
        cost.notes.push_back({fmt::format("it ignores its first {} arguments", ignored)});
      return cost;
    }
    const Global* other = original_of(asked_[index]);
    if (other == nullptr) return {};
    if (!copying.holds_of(*definitions_[index], code))
      return {Cost::Verdict::SameCode, other->name};
    return {.notes = {{fmt::format("it is another name for `{}`, which copies its argument",
                                   other->name)}}};
  }

  // The farthest definition that `source` is built from and shares its code with.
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

  std::span<const core::Global* const> definitions_;
  Program program_;
  std::vector<Global*> asked_;
  GlobalMap<std::vector<const Global*>> mentions_;  // Before any pass.
  GlobalMap<Global*> code_;
  GlobalMap<size_t> sharers_;
};

}  // namespace

std::vector<Cost> assess_costs(std::span<const core::Global* const> definitions,
                               const NameTable& names, const PipelineOptions& options,
                               Detail detail) {
  Compilation compilation(definitions, names, options);
  std::vector<Cost> costs = compilation.verdicts();
  const bool are_free = std::ranges::all_of(costs, &Cost::is_free);
  if (!are_free || detail == Detail::Loops) compilation.explain(costs, options, detail);
  if (are_free || options.auto_reuse) return costs;
  const std::vector<Cost> better = Compilation(definitions, names, {.auto_reuse = true}).verdicts();
  for (size_t i = 0; i < costs.size(); ++i) {
    if (!costs[i].is_free() && better[i].is_free()) {
      costs[i].notes.push_back({"--auto-reuse would make it free: " + verdict_text(better[i])});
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
  std::vector<CostNote> notes = cost.notes;
  notes.insert(notes.end(), cost.loops.begin(), cost.loops.end());
  for (const CostNote& note : notes) {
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
