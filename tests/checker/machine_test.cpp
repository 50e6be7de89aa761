// Proofs by long computations, and what is kept from one definition to the next. Each is held to a
// budget of steps or of memory that the wrong growth would pass many times over.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/checker/fixture.h"

namespace cedc {
namespace {

using testing::HasSubstr;

const std::string kTrees =
    "data Tree : ★ = leaf : Tree | node : Tree ➔ Tree ➔ Tree.\n"
    "and : Bool ➔ Bool ➔ Bool = λ a. λ b. σ a { true ➔ b | false ➔ false }.\n"
    "all : Bool ➔ Nat ➔ Bool = λ b. λ n. μ go. n { zero ➔ b | suc k ➔ and (go k) (go k) }.\n"
    "full : Nat ➔ Tree = λ n. μ go. n { zero ➔ leaf | suc k ➔ node (go k) (go k) }.\n"
    "flip : Tree ➔ Tree = λ t. μ go. t { leaf ➔ leaf | node l r ➔ node (go r) (go l) }.\n"
    "four = suc (suc (suc (suc zero))).\n"
    "depth = add (add four four) (add four four).\n";

std::string faults_in(const std::string& body, uint64_t steps = 50'000'000) {
  Files files({.limits = {.steps = steps, .memory_bytes = size_t{8} << 20}});
  files.check(kTrees + body);
  return files.rendered();
}

TEST(LongComputations, NeedOnlyWhatIsLive) {
  EXPECT_EQ(faults_in("_ : {all true depth ≃ true} = β.\n"), "");
  EXPECT_EQ(faults_in("tree = full depth.\n_ : {flip tree ≃ full depth} = β.\n"), "");
}

TEST(LongComputations, RunInsideTypes) {
  EXPECT_EQ(faults_in("_ : ∀ P : Bool ➔ ★. P true ➔ P (all true depth) = Λ P. λ p. p.\n"), "");
}

TEST(LongComputations, StillTellTermsApart) {
  EXPECT_THAT(faults_in("_ : {and (all true depth) false ≃ true} = β.\n"), HasSubstr("not-equal"));
  EXPECT_THAT(faults_in("opaque yes = true.\n_ : {and (all true depth) yes ≃ true} = β.\n"),
              HasSubstr("not-equal"));
}

TEST(LongComputations, RunOutOfStepsAndNotOfMemory) {
  EXPECT_THAT(faults_in("_ : {all true (add depth depth) ≃ true} = β.\n", 2'000'000),
              HasSubstr("--fuel"));
}

TEST(Chains, AreEvaluatedOnce) {
  std::string body = "a0 = zero.\n";
  for (int i = 1; i <= 2000; ++i) {
    body += fmt::format("a{0} = add a{1} zero.\n_ : {{a{0} ≃ zero}} = β.\n", i, i - 1);
  }
  uint64_t steps = 0;

  core::Evaluator* evaluator = nullptr;
  Files files({.progress = [&](const Module&, std::string_view) {
    steps += evaluator->fuel().steps_spent();
  }});

  evaluator = &files.session.evaluator();
  EXPECT_TRUE(files.check(body).ok);
  EXPECT_LT(steps, 1'000'000);
}

TEST(Fuel, RunsOutWhileANameIsLookedUp) {
  Files files({.limits = {.steps = 100'000}});
  files.session.set_overlay("r0.ced", "import base.\nmodule r0 (n : Nat).\nname = n.\n");
  for (int i = 1; i <= 30; ++i) {
    const std::string module = "r" + std::to_string(i);
    files.session.set_overlay(module + ".ced", "import base.\nmodule " + module +
                                                   " (n : Nat).\nimport public r" +
                                                   std::to_string(i - 1) + " (add n n).\n");
  }
  EXPECT_FALSE(files.check("import r30 zero.\nname = zero.\n").ok);
  EXPECT_THAT(files.rendered(), HasSubstr("m.ced:4:1: error: "));
}

TEST(Positivity, LooksAtEachDeclarationOnce) {
  std::string body = "data L0 (A : ★) : ★ = c0 : (A ➔ Bool) ➔ L0.\nT0 : ★ ➔ ★ = L0.\n";
  for (int i = 1; i <= 40; ++i) {
    body += fmt::format(
        "data L{0} (A : ★) : ★ = c{0} : L{1} ·(L{1} ·(T{1} ·A)) ➔ L{0}.\n"
        "T{0} : ★ ➔ ★ = λ A : ★. ι _ : T{1} ·A. L{0} ·A.\n",
        i, i - 1);
  }
  EXPECT_EQ(faults_in(body + "data D : ★ = d : L40 ·(T40 ·D) ➔ D.\n", 100'000), "");
  EXPECT_THAT(faults_in(body + "data D : ★ = d : L40 ·D ➔ D.\n", 100'000), HasSubstr("positive"));
}

}  // namespace
}  // namespace cedc
