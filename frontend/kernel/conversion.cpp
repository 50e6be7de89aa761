// Conversion unfolds late. Two uses of one name are compared by their arguments first. Otherwise
// the later definition is unfolded, since it may turn into the earlier one. The outcome of a costly
// comparison is remembered, or a failure deep inside would be found again at every level above it.
#include "frontend/kernel/conversion.h"

#include <optional>
#include <unordered_map>

#include "frontend/kernel/race.h"
#include "frontend/kernel/reader.h"

namespace cedc::core {
namespace {

constexpr uint64_t kStepsWorthRemembering = 64;
constexpr uint64_t kFirstTurn = 200'000;
constexpr size_t kBytesPerMemo = 64;
constexpr int kEntriesToCompare = 32;

Value* resolved(Value* value) {
  const auto* variable = value->when<Variable>();
  const bool solved = variable != nullptr && variable->placeholder && variable->definition;
  return solved ? variable->definition : value;
}

// A quick test that may miss: the environments hold the very same values.
bool identical(const Env* left, const Env* right) {
  for (int i = 0; i < kEntriesToCompare && left != right; ++i) {
    if (left == nullptr || right == nullptr || resolved(left->value) != resolved(right->value)) {
      return false;
    }
    left = left->rest;
    right = right->rest;
  }
  return left == right;
}

template <typename Node>
bool same_code(Value* left, Value* right) {
  const auto* first = left->when<Node>();
  const auto* second = right->when<Node>();
  return first != nullptr && second != nullptr && first->code == second->code &&
         identical(first->env, second->env);
}

// The head with the greater rank is unfolded first.
uint64_t rank(Value* head) {
  constexpr uint64_t kAboveGlobals = uint64_t{1} << 62;
  if (head->rigid) return 0;
  if (const auto* name = head->when<Head>()) return name->global->order;
  if (const auto* variable = head->when<Variable>()) return kAboveGlobals + variable->order;
  return UINT64_MAX;
}

// Opens the same case of two matches with the same variables.
std::pair<Value*, Value*> open_both(Evaluator& evaluator, const Cases* left, const Cases* right,
                                    size_t position) {
  std::vector<Variable*> bound;
  Value* first = evaluator.open(left, left->code->cases[position], bound);
  const Env* env = right->env;
  for (Variable* variable : bound) env = evaluator.push(env, variable);
  return {first, evaluator.delay(right->code->cases[position].body, env)};
}

bool same_patterns(const Match& left, const Match& right) {
  if (left.recursive() != right.recursive() || left.cases.size() != right.cases.size())
    return false;
  for (size_t i = 0; i < left.cases.size(); ++i) {
    if (left.cases[i].fields.size() != right.cases[i].fields.size()) return false;
  }
  return true;
}

bool same_length(Value* left, Value* right) {
  while (left->form == Form::kApplied && right->form == Form::kApplied) {
    left = left->as<Applied>()->function;
    right = right->as<Applied>()->function;
  }
  return left->form != Form::kApplied && right->form != Form::kApplied;
}

// For two weak values. Nothing unless they are numerals that are written in one way.
std::optional<bool> same_numerals(Value* left, Value* right) {
  if (!is_numeral(left) || !is_numeral(right)) return std::nullopt;
  const Numeral* first = left->as<Head>()->global->numeral;
  const Numeral* second = right->as<Head>()->global->numeral;
  if (first->zero_first != second->zero_first ||
      (first->datatype == nullptr) != (second->datatype == nullptr)) {
    return std::nullopt;
  }
  return first->digits == second->digits;
}

// For a weak value.
bool is_term(Value* value) {
  value = head_of(value);
  if (const auto* name = value->when<Head>()) return name->global->is_term();
  if (value->form == Form::kVariable) return !value->on_type;
  return is_function(value) || value->form == Form::kStuck;
}

class Conversion {
 public:
  explicit Conversion(Evaluator& evaluator) : evaluator_(evaluator) {}

  bool equal(Value* left, Value* right) {
    if (left == right || same_code<Suspension>(left, right)) return true;
    evaluator_.descend();
    const Pair pair{evaluator_.weak(left), evaluator_.weak(right)};
    if (const bool* result = recall(pair)) return *result;
    const uint64_t start = evaluator_.fuel().steps_spent();
    const bool result = in_term_ || !is_term(pair.first) ? compare(pair.first, pair.second)
                                                         : terms(pair.first, pair.second);
    if (result && pair.first != pair.second && pair.first->form == Form::kGlobal &&
        pair.second->form == Form::kGlobal) {
      evaluator_.memos(pair.first->as<Head>()).twin = pair.second;
    }
    if (evaluator_.fuel().steps_spent() - start > kStepsWorthRemembering) {
      known_.emplace(pair, result);
      evaluator_.fuel().hold(kBytesPerMemo);
    }
    return result;
  }

 private:
  enum class Mode : uint8_t { kFree, kByArguments, kUnfolding };  // Whose turn it is.
  using Pair = std::pair<Value*, Value*>;
  struct Hash {
    size_t operator()(const Pair& pair) const {
      return reinterpret_cast<uintptr_t>(pair.first) * 31 +
             reinterpret_cast<uintptr_t>(pair.second);
    }
  };

  // Two weak terms that are no parts of others.
  bool terms(Value* left, Value* right) {
    if (left == right) return true;
    struct Restore {
      ~Restore() {
        conversion.in_term_ = false;
        conversion.mode_ = mode;
      }
      Conversion& conversion;
      Mode mode;
    } const restore{*this, mode_};
    in_term_ = true;
    return race(evaluator_, left, right, [&] { return compare(left, right); });
  }

  // Both are weak.
  bool compare(Value* left, Value* right) {
    for (;; evaluator_.fuel().spend(evaluator_.arena())) {
      if (left == right) return true;
      if (!left->rigid || !right->rigid) {
        if (twins(left, right) || twins(right, left)) return true;
        if (const std::optional<bool> same = same_numerals(left, right)) return *same;
        Value* left_head = head_of(left);
        Value* right_head = head_of(right);
        if (left_head->form == Form::kHole || right_head->form == Form::kHole) return true;
        if (mode_ != Mode::kUnfolding && same_name(left_head, right_head) &&
            same_length(left, right)) {
          if (const std::optional<bool> verdict = by_arguments(left, right)) return *verdict;
        }
        if (unfold_later(left, right, rank(left_head), rank(right_head))) continue;
      }
      if (is_function(left) || is_function(right)) {
        if (same_code<Closure>(left, right) || same_code<Cases>(left, right)) return true;
        Variable* variable = evaluator_.fresh(kWildcard);
        left = evaluator_.apply(left, variable);
        right = evaluator_.apply(right, variable);
        continue;
      }
      if (left->form != Form::kApplied) return heads(left, right);
      if (!same_length(left, right)) return false;
      // The last argument is compared by this loop, so that a long list needs no stack.
      const auto* first = left->as<Applied>();
      const auto* second = right->as<Applied>();
      if (first->on_type != second->on_type || !spines(first->function, second->function)) {
        return false;
      }
      left = first->argument;
      right = second->argument;
      if (!in_term_ && !first->on_type) return equal(left, right);
      if (left == right || same_code<Suspension>(left, right)) return true;
      left = evaluator_.weak(left);
      right = evaluator_.weak(right);
      if (const bool* result = recall({left, right})) return *result;
    }
  }

  // Two uses of one name. Equal arguments settle it, and unequal ones settle nothing. An argument
  // that the definition ignores may have no normal form, so this way and that of unfolding
  // everything take turns, on growing budgets.
  std::optional<bool> by_arguments(Value* left, Value* right) {
    bool equal = false;
    const auto turn = [&](Mode mode, uint64_t steps) {
      mode_ = mode;
      const bool finished = evaluator_.fuel().within(steps, [&] {
        equal = mode == Mode::kUnfolding ? compare(left, right) : spines(left, right);
      });
      mode_ = Mode::kFree;
      return finished;
    };
    if (mode_ == Mode::kByArguments) {
      equal = spines(left, right);
    } else {
      for (uint64_t steps = kFirstTurn; !turn(Mode::kByArguments, steps); steps *= 8) {
        if (turn(Mode::kUnfolding, steps / 4)) return equal;
      }
    }
    return equal ? std::optional(true) : std::nullopt;
  }

  bool twins(const Value* name, const Value* other) const {
    const Head::Memos* memos = evaluator_.known(name);
    return memos != nullptr && memos->twin == other;
  }

  const bool* recall(const Pair& pair) const {
    if (known_.empty()) return nullptr;
    const auto found = known_.find(pair);
    return found == known_.end() ? nullptr : &found->second;
  }

  static bool same_name(Value* left, Value* right) {
    if (left == right) return true;
    return left->form == Form::kStuck && right->form == Form::kStuck &&
           same_code<Cases>(left->as<Stuck>()->cases, right->as<Stuck>()->cases);
  }

  // False if neither can unfold.
  bool unfold_later(Value*& left, Value*& right, uint64_t left_rank, uint64_t right_rank) {
    const auto advance = [&](Value*& value) {
      Value* next = evaluator_.unfold(value);
      if (next != nullptr) value = next;
      return next != nullptr;
    };
    // A numeral waits, since the other side may turn into one.
    if (is_numeral(left) != is_numeral(right) && advance(is_numeral(left) ? right : left))
      return true;
    // Against a rigid head no name on the way can help.
    if (left_rank == 0 || right_rank == 0) {
      Value*& flexible = left_rank == 0 ? right : left;
      Value* before = std::exchange(flexible, evaluator_.whnf(flexible));
      return flexible != before;
    }
    if (left_rank > right_rank) return advance(left) || advance(right);
    if (left_rank < right_rank) return advance(right) || advance(left);
    const bool moved = advance(left);
    return advance(right) || moved;
  }

  // Two chains of applications of the same length, with their heads left as they are.
  bool spines(Value* left, Value* right) {
    if (left == right) return true;
    if (left->form != Form::kApplied) return heads(left, right);
    evaluator_.descend();
    const auto* first = left->as<Applied>();
    const auto* second = right->as<Applied>();
    return first->on_type == second->on_type && spines(first->function, second->function) &&
           equal(first->argument, second->argument);
  }

  bool heads(Value* left, Value* right) {
    if (left->form != right->form) return false;
    switch (left->form) {
      case Form::kConstructor:
        return left->as<Head>()->global->shape == right->as<Head>()->global->shape;
      case Form::kStuck: return matches(left->as<Stuck>(), right->as<Stuck>());
      case Form::kEquation:
        return equal(left->as<Sides>()->left, right->as<Sides>()->left) &&
               equal(left->as<Sides>()->right, right->as<Sides>()->right);
      case Form::kTypeLambda:
      case Form::kPi:
      case Form::kIota: return binders(left->as<Closure>(), right->as<Closure>());
      default: return left == right;
    }
  }

  bool binders(Closure* left, Closure* right) {
    if (same_code<Closure>(left, right)) return true;
    if (left->erased != right->erased || left->on_type != right->on_type ||
        !equal(left->domain, right->domain)) {
      return false;
    }
    Variable* variable = evaluator_.fresh(left);
    return equal(evaluator_.instantiate(left, variable), evaluator_.instantiate(right, variable));
  }

  bool matches(const Stuck* left, const Stuck* right) {
    if (!same_patterns(*left->cases->code, *right->cases->code) ||
        !equal(left->scrutinee, right->scrutinee)) {
      return false;
    }
    if (same_code<Cases>(left->cases, right->cases)) return true;
    for (size_t i = 0; i < left->cases->code->cases.size(); ++i) {
      const auto [first, second] = open_both(evaluator_, left->cases, right->cases, i);
      if (!equal(first, second)) return false;
    }
    return true;
  }

  Evaluator& evaluator_;
  Mode mode_ = Mode::kFree;
  bool in_term_ = false;
  std::unordered_map<Pair, bool, Hash> known_;
};

// Two terms are separable when they differ at a place that no substitution for the variables of the
// context can reach: below nothing but λs, constructors, and variables that the terms bind.
class Separation {
 public:
  explicit Separation(Evaluator& evaluator)
      : evaluator_(evaluator), first_bound_(evaluator.fresh(kWildcard)->order) {}

  bool apart(Value* left, Value* right) {
    if (left == right) return false;
    evaluator_.descend();
    left = evaluator_.whnf(left);
    right = evaluator_.whnf(right);
    if (is_function(left) || is_function(right)) {
      Variable* variable = evaluator_.fresh(kWildcard);
      return apart(evaluator_.apply(left, variable), evaluator_.apply(right, variable));
    }
    const Spine first = spine_of(left);
    const Spine second = spine_of(right);
    if (first.head->form != second.head->form || !fixed(first) || !fixed(second)) return false;
    if (first.size() != second.size() || heads_apart(first.head, second.head)) return true;
    for (size_t i = 0; i < first.size(); ++i) {
      if (apart(first[i], second[i])) return true;
    }
    return false;
  }

 private:
  bool fixed(const Spine& spine) const {
    if (spine.head->form == Form::kConstructor) {
      return spine.size() <= spine.head->as<Head>()->global->shape.arity;
    }
    Value* head = spine.head;
    while (const auto* match = head->when<Stuck>()) head = head_of(match->scrutinee);
    return head->form == Form::kVariable && head->as<Variable>()->order > first_bound_;
  }

  bool heads_apart(Value* left, Value* right) {
    if (left->form == Form::kVariable) return left != right;
    if (left->form == Form::kConstructor) {
      return left->as<Head>()->global->shape != right->as<Head>()->global->shape;
    }
    const auto* first = left->as<Stuck>();
    const auto* second = right->as<Stuck>();
    if (!same_patterns(*first->cases->code, *second->cases->code)) return false;
    if (apart(first->scrutinee, second->scrutinee)) return true;
    for (size_t i = 0; i < first->cases->code->cases.size(); ++i) {
      const auto [one, other] = open_both(evaluator_, first->cases, second->cases, i);
      if (apart(one, other)) return true;
    }
    return false;
  }

  Evaluator& evaluator_;
  uint64_t first_bound_;
};

}  // namespace

bool convertible(Evaluator& evaluator, Value* left, Value* right) {
  if (left == right) return true;
  const size_t before = evaluator.arena().bytes_used();
  const bool equal = Conversion(evaluator).equal(left, right);
  evaluator.count_computed(evaluator.arena().bytes_used() - before);
  return equal;
}

bool separable(Evaluator& evaluator, Value* left, Value* right) {
  return Separation(evaluator).apart(left, right);
}

bool same_arity(Evaluator& evaluator, Value* left, Value* right) {
  evaluator.descend();
  left = evaluator.whnf(left);
  right = evaluator.whnf(right);
  if (left->form != Form::kPi || right->form != Form::kPi) {
    return left->form == Form::kStar && right->form == Form::kStar;
  }
  const auto* first = left->as<Closure>();
  const auto* second = right->as<Closure>();
  if (first->on_type != second->on_type) return false;
  if (first->on_type && !same_arity(evaluator, first->domain, second->domain)) return false;
  Variable* variable = evaluator.fresh(first);
  return same_arity(evaluator, evaluator.instantiate(first, variable),
                    evaluator.instantiate(second, variable));
}

Value* kind_of(Evaluator& evaluator, Value* type) {
  evaluator.descend();
  type = evaluator.weak(type);
  switch (type->form) {
    case Form::kVariable: return type->as<Variable>()->classifier;
    case Form::kGlobal: return evaluator.classifier(type->as<Head>()->global);
    case Form::kApplied: {
      const auto* applied = type->as<Applied>();
      Value* kind = evaluator.whnf(kind_of(evaluator, applied->function));
      if (kind->form != Form::kPi) return evaluator.hole();
      return evaluator.instantiate(kind->as<Closure>(), applied->argument);
    }
    case Form::kTypeLambda: {
      Variable* variable = evaluator.fresh(type->as<Closure>());
      Value* kind = kind_of(evaluator, evaluator.instantiate(type->as<Closure>(), variable));
      return abstract(evaluator, Tag::kPi, {&variable, 1}, kind, true);
    }
    case Form::kHole: return type;
    default: return evaluator.star();
  }
}

}  // namespace cedc::core
