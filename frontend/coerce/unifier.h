// First-order unification of terms and types, up to the unfolding of definitions, with undoing.
#pragma once

#include <optional>
#include <vector>

#include "frontend/kernel/reader.h"

namespace cedc::coerce {

class Unifier {
 public:
  using Value = core::Value;
  using Variable = core::Variable;

  explicit Unifier(core::Evaluator& evaluator) : evaluator_(evaluator) {}

  Variable* unknown(const core::Closure& binder);
  static bool is_unknown(const Value* value);
  bool has_unknowns(Value* value);
  // Whether an unknown is at its head.
  bool is_flexible(Value* value) { return is_unknown(core::head_of(evaluator_.reduce(value))); }

  // After a failure nothing is solved.
  bool unify(Value* left, Value* right);
  void solve(Variable* unknown, Value* solution);
  size_t mark() const { return trail_.size(); }
  void undo(size_t mark);
  // Whether an unknown older than `first` was solved since `mark` with something younger.
  bool escapes(size_t mark, uint64_t first);

  // From the value as it is to its weak head normal form.
  std::vector<Value*> unfoldings(Value* value);
  // The two, unfolded just until they apply the same name to as many arguments.
  std::optional<std::pair<core::Spine, core::Spine>> common_head(Value* left, Value* right);
  // A stuck match, as the application of a name that was unfolded earlier. Null if there is none.
  Value* refold(Value* stuck);

 private:
  bool differently_unfolded(Value* left, Value* right);
  bool assign(Variable* unknown, Value* solution);
  bool flexible(Value* pattern, Value* other);
  bool arguments(Value* left, Value* right);
  bool weak_forms(Value* left, Value* right);
  bool matches(const core::Stuck& left, const core::Stuck& right);
  Value* vary(Value* function, std::span<core::Applied* const> arguments, Value* stuck,
              size_t& budget);

  core::Evaluator& evaluator_;
  std::vector<Variable*> trail_;
  std::vector<Value*> unfolded_;  // Applications of definitions, latest last.
};

}  // namespace cedc::coerce
