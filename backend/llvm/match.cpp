// Evaluating is folded into the dispatch: a value that passes neither tag test is evaluated aside
// and tested again, so an evaluated one pays nothing for laziness.
#include "backend/llvm/match.h"

#include <algorithm>

#include "backend/llvm/routines.h"

namespace cedc::backend {
namespace {

bool is_successor(const std::vector<size_t>& sizes, size_t position) {
  return sizes.size() == 2 && sizes[position] == 1;
}

int64_t nullary_word(const std::vector<size_t>& sizes, size_t position) {
  return ced_immediate(ir::nullary_immediate(sizes.size(), position));
}

// Whether an immediate is the constructor at this position.
Value is_position(Builder& b, Value value, const std::vector<size_t>& sizes, size_t position) {
  if (sizes[position] == 0) return b.compare(Compare::Equal, value, nullary_word(sizes, position));
  return position == 1 ? b.compare(Compare::Less, immediate(b, 0), value)
                       : b.compare(Compare::Less, value, immediate(b, -1));
}

std::vector<Outcome> outcomes(Builder& b, const std::vector<size_t>& sizes, bool immediates) {
  std::vector<Outcome> result;
  for (size_t i = 0; i < sizes.size(); ++i) {
    if (immediates ? sizes[i] == 0 || is_successor(sizes, i) : sizes[i] > 0) {
      result.push_back({i, b.label(), immediates});
    }
  }
  return result;
}

// With no `otherwise`, the last outcome needs no test.
template <class Key>
void choose(Builder& b, Value value, std::span<const Outcome> outcomes, Label otherwise, Key key) {
  if (otherwise == nullptr) {
    otherwise = outcomes.back().label;
    outcomes = outcomes.first(outcomes.size() - 1);
  }
  std::vector<std::pair<int64_t, Label>> cases;
  for (const Outcome& outcome : outcomes) cases.emplace_back(key(outcome.position), outcome.label);
  cases.empty() ? b.jump(otherwise) : b.dispatch(value, cases, otherwise);
}

void choose_immediate(Builder& b, Value value, const std::vector<size_t>& sizes,
                      const std::vector<Outcome>& outcomes) {
  if (outcomes.size() == 2) {
    const size_t tested = sizes[outcomes[1].position] < sizes[outcomes[0].position] ? 1 : 0;
    b.branch(is_position(b, value, sizes, outcomes[tested].position), outcomes[tested].label,
             outcomes[1 - tested].label);
  } else {
    choose(b, b.binary(Binary::ShiftRight, value, 1), outcomes, nullptr,
           [](size_t i) { return i; });
  }
}

void choose_boxed(Builder& b, Value value, const std::vector<Outcome>& outcomes) {
  Value header = b.load(value, -CED_TAG_CONSTRUCTOR);
  choose(b, b.binary(Binary::ShiftRight, header, CED_POSITION_SHIFT), outcomes, nullptr,
         [](size_t i) { return i; });
}

}  // namespace

Dispatch match(Builder& b, Routines& routines, Frame& frame, flow::Reg reg,
               const std::vector<size_t>& sizes) {
  const Known known = frame.known(reg);
  const std::vector<Outcome> immediates = outcomes(b, sizes, true);
  std::vector<Outcome> boxed;
  if (known != Known::Immediate) boxed = outcomes(b, sizes, false);
  if (immediates.empty() && boxed.empty()) {
    frame.tail_call(routines.fail(CED_STUCK), {});
    return {};
  }
  const bool evaluates = known < Known::Data;
  const Frame::Retry retry = evaluates ? frame.open_retry(reg) : Frame::Retry{};
  Value value = frame.get(reg);

  // Boxed values are the usual ones, and come first unless an immediate could pass their test.
  const bool boxed_first = std::ranges::all_of(immediates, [&](const Outcome& outcome) {
    return sizes[outcome.position] == 0 &&
           (nullary_word(sizes, outcome.position) & CED_TAG_CONSTRUCTOR) == 0;
  });
  const bool is_number = sizes.size() == 2 && sizes[0] + sizes[1] == 1;
  size_t kinds_left = (immediates.empty() ? 0 : 1) + (boxed.empty() ? 0 : 1);
  for (const bool is_boxed : {boxed_first, !boxed_first}) {
    if ((is_boxed ? boxed : immediates).empty()) continue;
    Label rest = nullptr;
    if (--kinds_left > 0 || evaluates) {
      const Odds odds =
          kinds_left == 0 ? Odds::Likely : (is_boxed || is_number ? Odds::Usual : Odds::Even);
      rest = b.unless(b.any_set(value, is_boxed ? CED_TAG_CONSTRUCTOR : CED_TAG_IMMEDIATE), true,
                      odds);
    }
    is_boxed ? choose_boxed(b, value, boxed) : choose_immediate(b, value, sizes, immediates);
    if (rest != nullptr) b.go_to(rest);
  }
  if (evaluates) {
    frame.close_retry(retry, reg,
                      boxed.empty()        ? routines.force_immediate()
                      : immediates.empty() ? routines.force_boxed()
                                           : routines.force_data());
  }
  boxed.insert(boxed.end(), immediates.begin(), immediates.end());
  return {boxed};
}

Dispatch try_match(Builder& b, Value value, const std::vector<size_t>& sizes) {
  Dispatch result = {outcomes(b, sizes, true), b.label()};
  Label failure = result.failure;
  Label other = b.unless(b.any_set(value, CED_TAG_IMMEDIATE), true, Odds::Even);
  if (sizes.size() == 2) {
    for (const Outcome& outcome : result.outcomes) {
      Label next = b.label();
      b.branch(is_position(b, value, sizes, outcome.position), outcome.label, next);
      b.go_to(next);
    }
    b.jump(failure);
  } else {
    choose(b, value, result.outcomes, failure, [&](size_t i) { return nullary_word(sizes, i); });
  }
  b.go_to(other);
  Label is_boxed = b.label();
  b.branch(b.any_set(value, CED_TAG_CONSTRUCTOR), is_boxed, failure, Odds::Likely);
  b.go_to(is_boxed);
  const std::vector<Outcome> boxed = outcomes(b, sizes, false);
  choose(b, b.load(value, -CED_TAG_CONSTRUCTOR), boxed, failure,
         [&](size_t i) { return ced_constructor_header(i, sizes[i]); });
  result.outcomes.insert(result.outcomes.end(), boxed.begin(), boxed.end());
  return result;
}

}  // namespace cedc::backend
