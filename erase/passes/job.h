// One run of the optimiser: the program, and the side tables that outlive a single pass.
//
// A pass may make a program more defined, by not evaluating what would fail or loop, and never
// less. In particular, a strict binding is only a permission: any pass may drop or delay one.
#pragma once

#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "erase/ir/tables.h"

namespace cedc::ir {

struct Shortfall {
  std::string definition;
  Span span;
  std::string text;
};

struct Job {
  explicit Job(Program& erased);

  Program& program;
  // It is so large that it gets only the work that is sure to be cheap.
  const bool is_huge;

  // From simplify: how much code has been inlined into each global.
  GlobalMap<size_t> inlined;
  // From the passes that specialise: what is left of their budget for functions that are no loops.
  std::optional<size_t> plain_copies_left;
  // From encodings, if not 0: its closures of this many values hold others like them.
  GlobalMap<size_t> cell_size;
  // From encodings: it has run, so the program may hold Probes.
  bool has_probes = false;
  // From encodings: telling inner folds apart has proved too much work.
  bool has_coarse_flow = false;
  // From fuse: it has run.
  bool has_fused = false;
  // From arithmetic: a recursion kept for the inputs that its closed form leaves out.
  GlobalMap<bool> is_leftover;
  // From arithmetic: the fingerprints of the functions for which a search has failed.
  std::unordered_set<std::string> has_no_formula;

  // Where a budget may have cost the program its arithmetic or a conversion.
  std::vector<Shortfall> shortfalls;
  void note_shortfall(const Global& global, std::string text);
};

}  // namespace cedc::ir
