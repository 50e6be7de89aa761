// Each test is exact, so a value that passes one has that shape whatever its type.
#include "backend/llvm/match.h"

#include <algorithm>
#include <map>

#include "backend/llvm/routines.h"

namespace cedc::backend {
namespace {

using Cases = std::vector<std::pair<int64_t, Label>>;

constexpr size_t kMostCompared = 16;

class Tests {
 public:
  Tests(Builder& builder, Value value, const Arms& arms, Label otherwise)
      : b_(builder), value_(value), arms_(arms), otherwise_(otherwise) {}

  std::vector<Outcome> run(Known known) {
    const bool may_be_boxed = known != Known::Immediate && arms_.boxed() > 0;
    if (may_be_boxed && arms_.is_optional()) {
      Label rest = b_.unless(b_.any_set(value_, CED_TAG_IMMEDIATE), true,
                             arms_.counts() ? Odds::Likely : Odds::Even);
      immediate_of_two(Known::Immediate);
      b_.go_to(rest);
      b_.go_to(branch(is_boxed(known), otherwise_, arms_.counts() ? Odds::Even : Odds::Likely));
      boxed();
      return std::move(outcomes_);
    }
    if (may_be_boxed) {
      const bool has_others = arms_.boxed() < arms_.size() || arms_.has_successor();
      Label rest = b_.unless(is_boxed(known), true, has_others ? Odds::Usual : Odds::Likely);
      boxed();
      b_.go_to(rest);
    }
    arms_.size() == 2 ? immediate_of_two(known) : nullary();
    return std::move(outcomes_);
  }

 private:
  Value is_boxed(Known known) {
    if (known == Known::Data)
      return b_.compare(Compare::Equal, b_.binary(Binary::And, value_, 1), b_.word(0));
    return b_.compare(Compare::Equal, b_.binary(Binary::And, value_, 3), CED_TAG_CONSTRUCTOR);
  }

  Label branch(Value condition, Label no, Odds odds) {
    Label yes = b_.label();
    b_.branch(condition, yes, no, odds);
    return yes;
  }

  // Comparisons of whole headers are faster than a jump table, unless they are very many.
  void boxed() {
    Value header = b_.load(value_, -CED_TAG_CONSTRUCTOR);
    Cases cases;
    for (size_t i = 0; i < arms_.size(); ++i) {
      if (arms_.fields(i) == 0) continue;
      cases.emplace_back(ced_constructor_header(arms_.size(), i, arms_.fields(i)), b_.label());
      outcomes_.push_back({i, cases.back().second, false});
    }
    if (cases.size() <= kMostCompared) return b_.dispatch(header, cases, otherwise_, Odds::Likely);
    Cases positions;
    for (const auto& [wanted, label] : cases)
      positions.emplace_back(ced_header_position(wanted), b_.label());
    b_.dispatch(b_.binary(Binary::ShiftRight, header, CED_POSITION_SHIFT), positions, otherwise_,
                Odds::Likely);
    for (size_t i = 0; i < cases.size(); ++i) {
      b_.go_to(positions[i].second);
      b_.branch(b_.compare(Compare::Equal, header, cases[i].first), cases[i].second, otherwise_,
                Odds::Likely);
    }
  }

  // Constructors that share their arm share their outcome.
  void nullary() {
    std::map<flow::BlockId, size_t> seen;
    Cases cases;
    for (size_t i = 0; i < arms_.size(); ++i) {
      if (arms_.fields(i) > 0) continue;
      const auto [entry, is_new] = seen.emplace(arms_.block(i), outcomes_.size());
      if (is_new) outcomes_.push_back({i, b_.label(), true});
      outcomes_[entry->second].is_shared = !is_new;
      cases.emplace_back(ced_immediate(static_cast<int64_t>(i)), outcomes_[entry->second].label);
    }
    b_.dispatch(value_, cases, otherwise_, Odds::Likely);
  }

  Value is_position(size_t position) {
    if (arms_.fields(position) == 0)
      return b_.compare(Compare::Equal, value_, immediate(b_, ir::nullary_immediate(2, position)));
    return position == 1 ? b_.compare(Compare::Less, immediate(b_, 0), value_)
                         : b_.compare(Compare::Less, value_, immediate(b_, -1));
  }

  void immediate_of_two(Known known) {
    if (known < Known::Data && arms_.has_successor())
      b_.go_to(branch(b_.any_set(value_, CED_TAG_IMMEDIATE), otherwise_, Odds::Likely));
    for (size_t i = 2; i-- > 0;) {
      if (arms_.fields(i) > 1) continue;
      const bool is_last = i == 0 || arms_.fields(0) > 1;
      Label next = is_last ? otherwise_ : b_.label();
      const Odds odds = is_last ? Odds::Likely : (arms_.fields(1) == 1 ? Odds::Usual : Odds::Even);
      outcomes_.push_back({i, branch(is_position(i), next, odds), true});
      if (is_last) return;
      b_.go_to(next);
    }
    b_.jump(otherwise_);
  }

  Builder& b_;
  Value value_;
  const Arms& arms_;
  Label otherwise_;
  std::vector<Outcome> outcomes_;
};

}  // namespace

Arms::Arms(const flow::Function& function, const flow::Instruction& match) : counts_(match.counts) {
  for (const flow::Target& target : match.targets) {
    blocks_.push_back(target.block);
    fields_.push_back(function.blocks[target.block].params.size());
    boxed_ += fields_.back() > 0 ? 1 : 0;
  }
}

bool Arms::has_successor() const { return size() == 2 && std::ranges::count(fields_, 1) > 0; }

std::vector<Outcome> match(Builder& b, Value value, Known known, const Arms& arms,
                           Label otherwise) {
  return Tests(b, value, arms, otherwise).run(known);
}

}  // namespace cedc::backend
