// Evaluating is folded into the dispatch: a value that passes no test is evaluated aside and tested
// again, so an evaluated one pays nothing for laziness.
#include "backend/llvm/match.h"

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

void choose_immediate(Builder& b, Value value, const std::vector<size_t>& sizes,
                      const std::vector<Outcome>& outcomes, Label otherwise) {
  if (sizes.size() != 2) {
    std::vector<std::pair<int64_t, Label>> cases;
    for (const Outcome& outcome : outcomes) cases.emplace_back(outcome.position, outcome.label);
    return b.dispatch(b.binary(Binary::ShiftRight, value, 1), cases, otherwise);
  }
  for (size_t i = outcomes.size(); i-- > 0;) {
    Label next = i > 0 ? b.label() : otherwise;
    b.branch(is_position(b, value, sizes, outcomes[i].position), outcomes[i].label, next,
             i > 0 ? Odds::Even : Odds::Likely);
    if (i > 0) b.go_to(next);
  }
}

void choose_boxed(Builder& b, Value value, const std::vector<size_t>& sizes,
                  const std::vector<Outcome>& outcomes, Label otherwise) {
  Value header = b.load(value, -CED_TAG_CONSTRUCTOR);
  std::vector<std::pair<int64_t, Label>> cases;
  for (const Outcome& outcome : outcomes)
    cases.emplace_back(outcome.position, outcomes.size() > 1 ? b.label() : b.here());
  if (outcomes.size() > 1)
    b.dispatch(b.binary(Binary::ShiftRight, header, CED_POSITION_SHIFT), cases, otherwise);
  for (size_t i = 0; i < outcomes.size(); ++i) {
    b.go_to(cases[i].second);
    const ced_word wanted =
        ced_constructor_header(sizes.size(), outcomes[i].position, sizes[outcomes[i].position]);
    b.branch(b.compare(Compare::Equal, header, b.word(wanted)), outcomes[i].label, otherwise,
             Odds::Likely);
  }
}

}  // namespace

bool has_successor(const std::vector<size_t>& sizes) {
  return is_successor(sizes, 0) || is_successor(sizes, 1);
}

std::vector<Outcome> match(Builder& b, Value value, Known known, const std::vector<size_t>& sizes,
                           Label otherwise) {
  const std::vector<Outcome> immediates = outcomes(b, sizes, true);
  std::vector<Outcome> boxed =
      known != Known::Immediate ? outcomes(b, sizes, false) : std::vector<Outcome>{};
  const auto is_boxed = [&] {
    return b.compare(Compare::Equal,
                     b.binary(Binary::And, b.offset(value, -CED_TAG_CONSTRUCTOR), 3), b.word(0));
  };
  // The tests for nullary constructors are exact, so that only a successor needs the tag.
  const bool is_number = sizes.size() == 2 && sizes[0] + sizes[1] == 1;
  if (!boxed.empty() && !is_number) {
    Label rest = b.unless(is_boxed(), true, immediates.empty() ? Odds::Likely : Odds::Usual);
    choose_boxed(b, value, sizes, boxed, otherwise);
    b.go_to(rest);
  }
  Label other = otherwise;
  if (known != Known::Immediate && !immediates.empty() &&
      (has_successor(sizes) || sizes.size() != 2)) {
    if (is_number) other = b.label();
    Label next = b.label();
    b.branch(b.any_set(value, CED_TAG_IMMEDIATE), next, other, Odds::Likely);
    b.go_to(next);
  }
  immediates.empty() ? b.jump(otherwise) : choose_immediate(b, value, sizes, immediates, otherwise);
  if (other != otherwise) {
    b.go_to(other);
    Label next = b.label();
    b.branch(is_boxed(), next, otherwise);
    b.go_to(next);
    choose_boxed(b, value, sizes, boxed, otherwise);
  }
  boxed.insert(boxed.end(), immediates.begin(), immediates.end());
  return boxed;
}

}  // namespace cedc::backend
