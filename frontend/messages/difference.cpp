// Goes down both values for as long as they are built alike.
#include "frontend/messages/difference.h"

#include <optional>

#include "frontend/kernel/conversion.h"

namespace cedc::core {
namespace {

constexpr int kMostLevels = 1000;

// A pair of parts that differ, if two weak values are built alike.
std::optional<Difference> differing_part(Evaluator& evaluator, Value* left, Value* right) {
  if (left->form != right->form) return std::nullopt;
  const auto differ = [&](Value* one, Value* other) { return !convertible(evaluator, one, other); };
  if (const auto* first = left->when<Sides>()) {
    const auto* second = right->as<Sides>();
    if (differ(first->left, second->left)) return Difference{first->left, second->left, false};
    return Difference{first->right, second->right, false};
  }
  if (const auto* first = left->when<Closure>(); first != nullptr && first->domain != nullptr) {
    const auto* second = right->as<Closure>();
    if (first->erased != second->erased || first->on_type != second->on_type) return std::nullopt;
    if (differ(first->domain, second->domain))
      return Difference{first->domain, second->domain, true};
    Variable* variable = evaluator.fresh(first);
    return Difference{evaluator.instantiate(first, variable),
                      evaluator.instantiate(second, variable), true};
  }
  const Spine first = spine_of(left);
  const Spine second = spine_of(right);
  if (first.head != second.head || first.size() != second.size()) return std::nullopt;
  for (size_t i = 0; i < first.size(); ++i) {
    const Variable* open = first[i]->when<Variable>();
    if (open != nullptr && open->placeholder && open->definition == nullptr) continue;
    if (differ(first[i], second[i])) {
      return Difference{first[i], second[i], first.applications[i]->on_type};
    }
  }
  return std::nullopt;
}

}  // namespace

Difference first_difference(Evaluator& evaluator, Value* left, Value* right, bool is_type) {
  Difference found{left, right, is_type};
  try {
    for (int level = 0; level < kMostLevels; ++level) {
      left = evaluator.reduce(found.left);
      right = evaluator.reduce(found.right);
      if (is_numeral(left) || is_numeral(right)) break;
      std::optional<Difference> part = differing_part(evaluator, left, right);
      // Two names of types say more than their definitions do.
      const bool named = found.is_type && head_of(left)->form == Form::kGlobal &&
                         head_of(right)->form == Form::kGlobal;
      if (!part) {
        left = evaluator.whnf(left);
        right = evaluator.whnf(right);
        if (!named || left->form != Form::kPi) part = differing_part(evaluator, left, right);
      }
      if (!part) {
        const auto is_plain = [](Value* value) {
          return head_of(value)->form == Form::kConstructor ||
                 head_of(value)->form == Form::kVariable;
        };
        if (!found.is_type && is_plain(left)) found.left = left;
        if (!found.is_type && is_plain(right)) found.right = right;
        break;
      }
      found = *part;
    }
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw;
  }
  return found;
}

const Global* opaque_head(Evaluator& evaluator, Value* value) {
  try {
    Value* head = head_of(evaluator.whnf(value));
    while (const auto* match = head->when<Stuck>()) head = head_of(match->scrutinee);
    const auto* name = head->when<Head>();
    return name != nullptr && name->global->opaque ? name->global : nullptr;
  } catch (const OutOfFuel& stop) {
    if (stop.cause == OutOfFuel::Cause::kCancelled) throw;
    return nullptr;
  }
}

}  // namespace cedc::core
