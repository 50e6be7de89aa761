// Conversion, separation and evaluation on random untyped terms, against a naive reducer that
// substitutes in normal order and shares nothing with the evaluator.
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <optional>

#include "frontend/kernel/machine/machine.h"
#include "tests/checker/fixture.h"

namespace cedc {
namespace {

// Variables are de Bruijn indices.
struct Tree {
  enum Kind { kVar, kZero, kSuc, kLambda, kApp, kCase, kFold } kind;
  int index = 0;
  std::vector<Tree> parts;  // For a match: the scrutinee, and the cases of zero and of suc.

  // How many variables are bound above a part.
  int binders(size_t part) const {
    if (kind == kLambda) return 1;
    if (kind == kApp || part == 0) return 0;
    return (kind == kFold ? 1 : 0) + (part == 2 ? 1 : 0);
  }
  bool operator==(const Tree& other) const {
    return kind == other.kind && index == other.index && parts == other.parts;
  }
};

Tree generate(int size, int bound) {
  const int choice = *rc::gen::resize(100, rc::gen::inRange(0, size <= 0 ? 5 : 22));
  if (choice < 4 && bound > 0)
    return {Tree::kVar, *rc::gen::resize(100, rc::gen::inRange(0, bound))};
  if (choice < 5) return {choice % 2 == 0 ? Tree::kZero : Tree::kSuc};
  if (choice < 7) return {Tree::kApp, 0, {{Tree::kSuc}, generate(size - 1, bound)}};
  Tree tree{choice < 13   ? Tree::kLambda
            : choice < 19 ? Tree::kApp
            : choice < 21 ? Tree::kCase
                          : Tree::kFold};
  const size_t count = tree.kind == Tree::kLambda ? 1 : tree.kind == Tree::kApp ? 2 : 3;
  for (size_t i = 0; i < count; ++i)
    tree.parts.push_back(generate(size - 1, bound + tree.binders(i)));
  return tree;
}

// The variable at level n is called `prefix` and n.
std::string text(const Tree& tree, const std::string& prefix = "x", int depth = 0) {
  const auto name = [&](int level) { return prefix + std::to_string(level); };
  const auto part = [&](size_t i) {
    return "(" + text(tree.parts[i], prefix, depth + tree.binders(i)) + ")";
  };
  switch (tree.kind) {
    case Tree::kVar: return name(depth - tree.index - 1);
    case Tree::kZero: return "zero";
    case Tree::kSuc: return "suc";
    case Tree::kLambda: return "λ " + name(depth) + ". " + part(0);
    case Tree::kApp: return part(0) + " " + part(1);
    default:
      return (tree.kind == Tree::kFold ? "μ " + name(depth) + ". " : "σ ") + part(0) +
             " { zero ➔ " + part(1) + " | suc " + name(depth + tree.binders(1)) + " ➔ " + part(2) +
             " }";
  }
}

Tree shift(Tree tree, int by, int from = 0) {
  if (tree.kind == Tree::kVar && tree.index >= from) tree.index += by;
  for (size_t i = 0; i < tree.parts.size(); ++i)
    tree.parts[i] = shift(tree.parts[i], by, from + tree.binders(i));
  return tree;
}

Tree substitute(Tree tree, const Tree& value, int index = 0) {
  if (tree.kind == Tree::kVar && tree.index == index) return shift(value, index);
  if (tree.kind == Tree::kVar && tree.index > index) --tree.index;
  for (size_t i = 0; i < tree.parts.size(); ++i) {
    tree.parts[i] = substitute(tree.parts[i], value, index + tree.binders(i));
  }
  return tree;
}

int size(const Tree& tree) {
  int nodes = 1;
  for (const Tree& part : tree.parts) nodes += size(part);
  return nodes;
}

// Contracts the leftmost outermost redex.
bool step(Tree& tree) {
  if (tree.kind == Tree::kApp && tree.parts[0].kind == Tree::kLambda) {
    tree = substitute(tree.parts[0].parts[0], tree.parts[1]);
    return true;
  }
  if (tree.kind == Tree::kLambda && tree.parts[0].kind == Tree::kApp) {
    const Tree lowered = substitute(tree.parts[0].parts[0], {Tree::kZero});
    if (tree.parts[0] == Tree{Tree::kApp, 0, {shift(lowered, 1), {Tree::kVar}}}) {
      tree = lowered;
      return true;
    }
  }
  if (tree.kind == Tree::kCase || tree.kind == Tree::kFold) {
    const Tree& subject = tree.parts[0];
    const bool is_suc = subject.kind == Tree::kApp && subject.parts[0].kind == Tree::kSuc;
    if (is_suc || subject.kind == Tree::kZero) {
      Tree body = is_suc ? substitute(tree.parts[2], shift(subject.parts[1], tree.binders(1)))
                         : tree.parts[1];
      Tree again = shift(tree, 1);
      again.parts[0] = {Tree::kVar};
      tree = tree.kind == Tree::kFold ? substitute(body, {Tree::kLambda, 0, {again}}) : body;
      return true;
    }
  }
  return std::ranges::any_of(tree.parts, step);
}

std::optional<Tree> reduce(Tree tree) {
  for (int i = 0; i < 60 && size(tree) < 300; ++i) {
    if (!step(tree)) return tree;
  }
  return std::nullopt;
}

Tree from_core(const core::Term& term) {
  switch (term.tag) {
    case core::Tag::kVar: return {Tree::kVar, static_cast<int>(term.as<core::Var>().index)};
    case core::Tag::kLambda: return {Tree::kLambda, 0, {from_core(*term.as<core::Binder>().body)}};
    case core::Tag::kApp:
      return {
          Tree::kApp,
          0,
          {from_core(*term.as<core::App>().function), from_core(*term.as<core::App>().argument)}};
    case core::Tag::kMatch: {
      const auto& match = term.as<core::Match>();
      return {match.recursive() ? Tree::kFold : Tree::kCase,
              0,
              {from_core(*match.scrutinee), from_core(*match.cases[0].body),
               from_core(*match.cases[1].body)}};
    }
    default: return {term.as<core::Ref>().global->shape.arity == 0 ? Tree::kZero : Tree::kSuc};
  }
}

class Properties : public testing::Test {
 protected:
  struct Sample {
    Tree term;
    Tree normal;
  };

  static Sample sample(int depth = 5) {
    Tree term = generate(depth, 0);
    std::optional<Tree> normal = reduce(term);
    RC_PRE(normal.has_value());
    return {std::move(term), std::move(*normal)};
  }

  const core::Global* check(const std::string& expression) {
    const core::Global* checked = files_.session.check_expression(scope_, expression);
    RC_ASSERT(files_.rendered().find("[out-of-fuel]") == std::string::npos);
    return checked;
  }
  bool convertible(const std::string& left, const std::string& right) {
    return check("χ {" + left + " ≃ " + right + "} - β") != nullptr;
  }
  const core::Term& erasure(const std::string& term) {
    return *check("β<zero>{|" + term + "|}")->body;
  }

  // One step at a time, so that it must stop and go on everywhere.
  bool machine_says(const Tree& left, const Tree& right) {
    const core::Term& first = erasure(text(left));
    const core::Term& second = erasure(text(right));
    core::Evaluator& evaluator = files_.session.evaluator();
    try {
      core::machine::Machine machine(evaluator, evaluator.delay(&first), evaluator.delay(&second));
      for (int i = 0; i < 1'000'000; ++i) {
        if (const std::optional<bool> equal = machine.advance(1)) return *equal;
      }
    } catch (const core::machine::GiveUp&) {
      RC_DISCARD("it matches on a function");
    }
    RC_FAIL("no verdict");
  }

  template <typename Property>
  static void holds(const Property& property) {
    rc::detail::TestParams parameters;
    parameters.seed = 20260101;
    parameters.maxSuccess = 400;
    const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
  }

  Files files_;
  const Module& scope_ = files_.load("base");
};

TEST_F(Properties, ConversionIsReflexiveAndBlindToRenaming) {
  holds([&] {
    const Tree term = sample().term;
    RC_ASSERT(convertible(text(term), text(term)));
    RC_ASSERT(convertible(text(term, "x"), text(term, "y")));
  });
}

TEST_F(Properties, ATermIsConvertibleWithItsNormalForm) {
  holds([&] {
    const auto [term, normal] = sample();
    RC_ASSERT(convertible(text(term), text(normal)));
    RC_ASSERT(convertible(text(normal), text(term)));
  });
}

TEST_F(Properties, ConversionIsSymmetricAndComparesNormalForms) {
  holds([&] {
    const Sample left = sample(2);
    const Sample right = sample(2);
    RC_ASSERT(convertible(text(left.term), text(right.term)) == (left.normal == right.normal));
    RC_ASSERT(convertible(text(right.term), text(left.term)) == (left.normal == right.normal));
  });
}

TEST_F(Properties, TheMachineComparesNormalForms) {
  holds([&] {
    const auto [term, normal] = sample(4);
    RC_ASSERT(machine_says(term, normal));
    const Sample left = sample(2);
    const Sample right = sample(2);
    RC_ASSERT(machine_says(left.term, right.term) == (left.normal == right.normal));
  });
}

// With a variable of the context in the terms, no value for it may make separable terms equal.
TEST_F(Properties, WhatIsSeparableStaysApart) {
  holds([&] {
    const Tree left = generate(3, 1);
    const Tree right = *rc::gen::arbitrary<bool>() ? generate(3, 1)
                                                   : substitute(shift(left, 1, 1), generate(1, 1));
    const Tree value = generate(2, 0);
    const auto first = reduce(substitute(left, value));
    const auto second = reduce(substitute(right, value));
    RC_PRE(first && second && reduce(left) && reduce(right));
    const bool separable = check("λ x0 : Nat. λ q : {" + text(left, "x", 1) + " ≃ " +
                                 text(right, "x", 1) + "}. δ - q") != nullptr;
    RC_ASSERT(!(separable && *first == *second));
  });
}

TEST_F(Properties, EvaluationAgreesWithTheNaiveReducer) {
  holds([&] {
    const auto [term, normal] = sample();
    const core::Term* result = files_.session.normalize(&erasure(text(term)), {});
    RC_ASSERT(result != nullptr);
    RC_ASSERT(text(from_core(*result)) == text(normal));
  });
}

TEST_F(Properties, APrintedTermReadsBackAsItself) {
  holds([&] {
    const auto [term, normal] = sample();
    // Reduction puts binders of one name inside each other.
    const core::Term* result = files_.session.normalize(&erasure(text(term)), {});
    const std::string printed = files_.session.print(result, {.width = 30});
    RC_ASSERT(text(from_core(erasure(printed))) == text(normal));
  });
}

}  // namespace
}  // namespace cedc
