// Reads the finished program, so that it reports only what the optimiser has left.
#include "erase/cost/loops.h"

#include <algorithm>
#include <tuple>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// A recursion that only serves the inputs that its closed form leaves out is not reached.
std::vector<const Global*> reached_from(Job& job, std::vector<const Global*> reached) {
  GlobalMap<bool> is_seen;
  for (const Global* global : reached) is_seen[global] = true;
  for (size_t i = 0; i < reached.size(); ++i) {
    for_each_global(reached[i]->body, [&](const Global* next) {
      if (!job.is_leftover[next] && !std::exchange(is_seen[next], true)) reached.push_back(next);
    });
  }
  return reached;
}

// Whether `e` matches a number, and the loop goes round on the predecessor.
bool counts_down_to(const Global& loop, Expr* e) {
  const auto* match = as<Case>(e);
  const std::optional<size_t> zero =
      match != nullptr ? zero_position(match->datatype) : std::nullopt;
  if (!zero) return false;
  const Arm& arm = match->arms[1 - *zero];
  return mentions(arm.body, arm.fields[0]) && mentions(arm.body, &loop);
}

bool is_plain_thunk(const Let& let) {
  return is_delayed(let) && !let.is_likely && let.attempt == nullptr;
}

}  // namespace

std::vector<CostNote> slow_loops(Job& job, const Global& code) {
  GlobalMap<bool> breaks_cycle = order_globals(job.program).breaks_cycle;
  std::vector<const Global*> loops = reached_from(job, {&code});
  std::erase_if(loops, [&](const Global* global) { return !breaks_cycle[global]; });
  std::vector<CostNote> notes;
  for (const Global* loop : loops) {
    for_each_node(loop->body, [&](Expr* e) {
      if (counts_down_to(*loop, e))
        notes.push_back(
            {"this recursion counts a number one by one", e->span.valid() ? e->span : loop->span});
    });
  }
  for (const Global* global : reached_from(job, loops)) {
    for_each_node(global->body, [&](Expr* e) {
      if (e->kind != Kind::Let || !is_plain_thunk(cast<Let>(e))) return;
      const Span span = cast<Let>(e).value->span;
      notes.push_back({"a loop builds a thunk here", span.valid() ? span : global->span});
    });
  }
  const auto place = [](const CostNote& note) {
    return std::tie(note.span.file, note.span.begin, note.text);
  };
  std::ranges::sort(notes, {}, place);
  notes.erase(std::ranges::unique(notes, {}, place).begin(), notes.end());
  return notes;
}

}  // namespace cedc::ir
