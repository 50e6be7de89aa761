// The IR's text, its verifier, and single passes on small programs.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "erase/ir/print.h"
#include "erase/ir/read.h"
#include "erase/ir/terms.h"
#include "erase/ir/verify.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/polynomial.h"
#include "erase/passes/merge.h"
#include "erase/passes/representations.h"
#include "erase/passes/simplify/simplify.h"
#include "erase/passes/sink.h"
#include "erase/passes/strictness.h"

namespace cedc::ir {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::string_view kTypes = "data Bool = true | false\ndata List = nil | cons _ *\n";

Program read(std::string_view text) { return read_program(std::string(kTypes).append(text)); }

// The first root after a pass.
std::string after(void (*pass)(Job&), std::string_view text) {
  Program program = read(text);
  Job job(program);
  pass(job);
  EXPECT_EQ(verify(program, Form::Any), std::nullopt);
  return print_term(program.roots[0]->body);
}

TEST(Text, ReadsWhatItPrints) {
  const std::string printed =
      print_program(read("f = \\ #n x. %join j !y = cons y nil; [z = %add n 1 ? %add n 1] - case x "
                         "{ | true -> %jump j z "
                         "| false -> %probe x { | f a -> a | _ -> nil } }."));
  EXPECT_EQ(print_program(read(printed)), printed);
}

TEST(Verifier, FindsBrokenInvariants) {
  EXPECT_THAT(verify(read("f = \\ x. %join j = x; f (%jump j)."), Form::Any).value_or(""),
              HasSubstr("not in a tail"));
  EXPECT_THAT(verify(read("f = \\ x. f (f x)."), Form::Lowered).value_or(""),
              HasSubstr("not an atom"));
  Program program = read("f = \\ x. x. g = \\ y. y.");
  code_of(*program.globals[1]) = code_of(*program.globals[0]);
  EXPECT_EQ(verify(program, Form::Any), "g: unbound: x");
}

TEST(Simplifier, ContractsAndDropsWhatIsIgnored) {
  EXPECT_EQ(after(simplify_source, "f = (\\ c a. a) (cons nil nil)."), "λ a. a");
  EXPECT_EQ(after(simplify_source, "f = \\ g x y. g x y."), "λ g. g");
  EXPECT_EQ(after(simplify_source, "f = \\ g x. g x x."), "λ g. λ x. g x x");
}

TEST(Simplifier, KeepsWorkOutOfALambda) {
  EXPECT_EQ(after(simplify_source, "f = \\ g. [x = g g] - \\ y. y x."),
            "λ g. [x = g g] - λ y. y x");
  EXPECT_EQ(after(simplify, "f = \\ g. [x = g g] - \\ y. y x."), "λ g. [x = g g] - λ y. y x");
}

TEST(Simplifier, DoesNotRepeatALoopForEachUseOfItsResult) {
  Program program = read("f = \\ xs. case xs { | nil -> \\ y. y | cons x r -> f r }.");
  Job job(program);
  simplify(job);
  EXPECT_EQ(arity(*program.roots[0]), 1U);
}

TEST(Simplifier, MergesNestedMatches) {
  EXPECT_EQ(after(simplify,
                  "f = \\ !b x y. case (case b { | true -> false | false -> true }) { | true -> x "
                  "| false -> y }."),
            "λ !b. λ x. λ y. σ b { | true ➔ y | false ➔ x }");
}

TEST(Strictness, NeedsEveryPath) {
  EXPECT_THAT(after(find_strictness,
                    "f = \\ xs sum unused. case xs { | nil -> %add sum 1 | cons x r -> f r (%add "
                    "sum x) x }."),
              HasSubstr("λ !xs. λ !sum. λ unused."));
}

TEST(Sinking, KeepsAThunkSharedAcrossAJoin) {
  EXPECT_THAT(after(sink_bindings,
                    "f = \\ b g. [x = g g] - %join j = g x; case b { | true -> %jump j | false -> "
                    "[!y = x] - %jump j }."),
              HasSubstr("λ g. [x = g g] - %join"));
}

TEST(Representations, DoNotTakeASumForAnImmediate) {
  const std::string text =
      after(infer_representations, "f = \\ #n. [a = %sub n 1] - [b = %add n 1] - cons a b.");
  EXPECT_THAT(text, HasSubstr("[#a ="));
  EXPECT_THAT(text, Not(HasSubstr("[#b =")));
}

TEST(Merging, ComparesShapesAndNotNames) {
  Program program = read_program(
      "data A = a _ | b\ndata C = c _ | d\ndata E = e | g _\n"
      "p = \\ x. a (p x). q = \\ y. c (q y). r = \\ z. g (r z).");
  Job job(program);
  merge_globals(job);
  EXPECT_EQ(program.roots[0], program.roots[1]);
  EXPECT_NE(program.roots[0], program.roots[2]);
}

bool is_solvable(std::vector<Polynomial> inequalities) {
  size_t budget = 1000;
  return may_be_satisfiable(std::move(inequalities), budget);
}

TEST(Inequalities, AreRefutedOnlyWhenTheyHaveNoSolution) {
  const Polynomial x = Polynomial::unknown(0);
  const Polynomial y = Polynomial::unknown(1);
  const Polynomial one(1);
  EXPECT_FALSE(is_solvable({x - y - one, y - x}));
  EXPECT_FALSE(is_solvable({x + x - one, one - x - x}));  // 2x = 1
  EXPECT_FALSE(is_solvable({Polynomial(0) - x, (x * y) - one}));
  EXPECT_TRUE(is_solvable({one - x, (x * y) - Polynomial(7)}));
  EXPECT_TRUE(is_solvable({x - y, y - x}));
}

}  // namespace
}  // namespace cedc::ir
