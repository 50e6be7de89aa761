// Whether a conversion is free, in every optimised program that uses it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "erase/passes/pipeline.h"
#include "frontend/kernel/core.h"
#include "support/names.h"

namespace cedc::ir {

struct CostNote {
  std::string text;
  Span span;  // Where in the source, if it has a place.
};

struct Cost {
  enum class Verdict : uint8_t { Identity, SameCode, NotFree };

  Verdict verdict = Verdict::NotFree;
  std::string other;  // For SameCode: the definition whose machine function it shares.
  std::vector<CostNote> notes;
  std::vector<CostNote> loops;  // With Detail::Loops.

  bool is_free() const { return verdict != Verdict::NotFree; }
};

enum class Detail : uint8_t { Verdict, Loops };

// One result for each of `definitions`, which are as erase_program wants them.
std::vector<Cost> assess_costs(std::span<const core::Global* const> definitions,
                               const NameTable& names, const PipelineOptions& options,
                               Detail detail = Detail::Verdict);

// `identity`, `same code as OTHER` or `not free`.
std::string verdict_text(const Cost& cost);

// `NAME: VERDICT`, then each note as an indented line `PATH:LINE:COLUMN: TEXT` or `TEXT`. Every
// line is ended.
std::string cost_report(std::string_view name, const Cost& cost, const SourceManager& sources);

}  // namespace cedc::ir
