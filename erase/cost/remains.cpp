// Looks through the code that a function reaches, nearest first, for one example of each kind of
// work.
#include "erase/cost/remains.h"

#include <algorithm>
#include <array>
#include <optional>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

constexpr size_t kMostFunctions = 64;

// In the order in which they are reported.
enum Work : uint8_t { kTraversal, kData, kClosure, kCall, kMatch, kArithmetic, kWorkKinds };

class Survey {
 public:
  Survey(Span definition, GlobalMap<bool>& breaks_cycle)
      : definition_(definition), breaks_cycle_(breaks_cycle) {}

  std::vector<CostNote> run(const Global& code) {
    reached_ = {&code};
    for (size_t i = 0; i < std::min(reached_.size(), kMostFunctions); ++i) function(*reached_[i]);
    // Matches and calls go without saying once there is a traversal or an allocation.
    const bool is_major = found_[kTraversal] || found_[kData];
    std::vector<CostNote> notes;
    for (size_t work = 0; work < (is_major ? kCall : kWorkKinds); ++work) {
      if (const std::optional<CostNote>& note = found_[work]) notes.push_back(*note);
    }
    if (notes.empty()) notes.push_back({leftover(code), definition_});
    return notes;
  }

 private:
  static std::string leftover(const Global& code) {
    if (arity(code) == 0) return "it is a constant, not a function";
    if (returned_parameter(code))
      return "a wrapper remains: it discards the arguments after the one that it returns";
    return "it does not return its argument";
  }

  void note(Work work, std::string text, Span span) {
    if (!found_[work]) found_[work] = {std::move(text), span.valid() ? span : definition_};
  }

  void function(const Global& global) {
    if (breaks_cycle_[&global])
      note(kTraversal, "a traversal remains: this recursion", global.span);
    for_each_node(global.body, [&](Expr* e) { node(e); });
    for_each_global(global.body, [&](const Global* next) {
      if (reached_.size() < kMostFunctions && std::ranges::count(reached_, next) == 0)
        reached_.push_back(next);
    });
  }

  void node(Expr* e) {
    if (const auto* con = as<Con>(e)) {
      note(kData, "an allocation remains: it builds a new `" + con->constructor->name + "`",
           e->span);
    } else if (is_partial(e)) {
      note(kClosure, "an allocation remains: it builds a closure", e->span);
    } else if (const auto* let = as<Let>(e);
               let != nullptr && let->var->rep == Rep::Lazy && !let->is_likely) {
      note(kClosure, "an allocation remains: it delays this computation", let->value->span);
    } else if (e->kind == Kind::App && callee_of(e) == nullptr) {
      note(kCall, "a wrapper remains: it applies a function or folds λ-encoded data", e->span);
    } else if (is_match(e)) {
      note(kMatch, "a wrapper remains: it takes a value apart", e->span);
    } else if (e->kind == Kind::Prim) {
      note(kArithmetic, "arithmetic remains", e->span);
    }
  }

  Span definition_;
  GlobalMap<bool>& breaks_cycle_;
  std::vector<const Global*> reached_;
  std::array<std::optional<CostNote>, kWorkKinds> found_;
};

}  // namespace

std::vector<CostNote> what_remains(const Global& code, Span definition,
                                   GlobalMap<bool>& breaks_cycle) {
  return Survey(definition, breaks_cycle).run(code);
}

}  // namespace cedc::ir
