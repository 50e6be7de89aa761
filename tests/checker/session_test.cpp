// The session as tools use it: finding files, editing, cancelling, extending, and its limits.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "support/stack.h"
#include "tests/checker/fixture.h"

namespace cedc {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

class OnDisk : public testing::Test {
 protected:
  OnDisk() {
    std::string pattern = fs::temp_directory_path() / "cedc-checker-XXXXXX";
    root_ = mkdtemp(pattern.data());
  }
  ~OnDisk() override {
    std::error_code ignored;
    fs::remove_all(root_, ignored);
  }

  std::string write(const std::string& name, const std::string& text) {
    fs::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name) << text;
    return root_ / name;
  }

  fs::path root_;
};

TEST_F(OnDisk, ImportsAreLookedForInOrder) {
  const std::string main = write("project/src/main.ced", "module main.\nimport dep.\n");
  write("project/.cedille/options",
        "-- import-directories = \"no\".\nimport-directories =\n \"a.b\" \"lib\" .");
  const std::vector<std::string> places{
      write("project/src/dep.ced", "module dep."), write("include/dep.ced", "module dep."),
      write("project/lib/dep.ced", "module dep."), write("installed/dep.ced", "module dep.")};
  for (const std::string& place : places) {
    Session session(
        {.include_directories = {root_ / "include"}, .library_directories = {root_ / "installed"}});
    EXPECT_EQ(session.load(main).module->imports.at(0).module->identity, fs::canonical(place));
    fs::remove(place);
  }
}

TEST_F(OnDisk, AModuleReachedByTwoPathsIsOne) {
  write("lib/base.ced", "module base.\n" + kPrelude);
  fs::create_directory_symlink(root_ / "lib", root_ / "linked");
  fs::create_symlink(root_ / "lib/base.ced", root_ / "alias.ced");
  write("lib/up.ced", "module up.\nimport ../lib/base.\none = suc zero.");
  Files files;
  const Loaded loaded = files.session.load(
      write("main.ced",
            "module main.\nimport lib.base as A.\nimport linked/base as B.\nimport alias as C.\n"
            "import lib/up.\nx : A.Nat = B.suc (C.suc one)."));
  EXPECT_EQ(files.rendered(), "");
  EXPECT_TRUE(loaded.module->ok);
  EXPECT_EQ(files.session.modules().size(), 3);
}

TEST_F(OnDisk, AnImportInTheWrongCaseIsToldTheRightOne) {
  write("Data/Nat.ced", "module Nat.");
  Files files;
  files.session.load(write("main.ced", "module main.\nimport data.nat."));
  EXPECT_THAT(files.rendered(), HasSubstr("there is a file Data/Nat.ced, and letter case matters"));
}

TEST_F(OnDisk, AFileWithADecomposedNameIsFound) {
  write("cafe\u0301.ced", "module café.");
  EXPECT_TRUE(Session().load(write("main.ced", "module main.\nimport caf\u00e9.")).module->ok);
}

TEST_F(OnDisk, AFolderIsNoModule) {
  fs::create_directory(root_ / "dep.ced");
  Files files;
  EXPECT_THAT(files.session.load(root_ / "dep.ced").error, HasSubstr("folder"));
  files.session.load(write("main.ced", "module main.\nimport dep."));
  EXPECT_THAT(files.rendered(), HasSubstr("folder"));
}

TEST_F(OnDisk, AnUnknownNameIsToldItsImport) {
  write("numbers.ced", "module numbers.\n" + kPrelude);
  std::string text = "module main.\nx = suc zero.\n";
  Session session;
  const Fix fix = session.load(write("main.ced", text)).module->diagnostics.at(0).fixes.at(0);
  EXPECT_EQ(fix.replacement, "import numbers.\n");
  EXPECT_TRUE(
      Session().load(write("main.ced", text.insert(fix.span.begin, fix.replacement))).module->ok);
}

TEST(Editing, OnlyTheFileAndItsImportersAreCheckedAgain) {
  std::vector<std::string> checked;
  Files files(
      {.progress = [&](const Module&, std::string_view name) { checked.emplace_back(name); }});
  files.write("a", "import base.\none = suc zero.");
  EXPECT_TRUE(files.check("import a.\ntwo : Nat = suc one.").ok);
  checked.clear();
  files.write("a", "import base.\none = true.");
  EXPECT_FALSE(files.load("m").ok);
  EXPECT_THAT(checked, testing::ElementsAre("base", "a", "base", "one", "two"));
}

TEST(Editing, ANewFileCuresAMissingImport) {
  Files files;
  EXPECT_FALSE(files.check("import later.").ok);
  files.write("later", "");
  EXPECT_TRUE(files.load("m").ok);
}

TEST(Editing, BreakingACycleCuresAllOfIt) {
  Files files;
  files.write("a", "import m.");
  EXPECT_FALSE(files.check("import a.").ok);
  files.check("");
  EXPECT_TRUE(files.load("a").ok);
}

TEST(Editing, ACancelledCheckLeavesTheSessionWhole) {
  std::atomic<bool> cancel = false;
  Files files({.cancel = &cancel,
               .progress = [&](const Module&, std::string_view name) { cancel = name == "p"; }});
  EXPECT_THROW(files.check("opaque o = zero.\np : {(λ x. x x) (λ x. x x) ≃ o} = open o - β."),
               Cancelled);
  EXPECT_EQ(files.session.modules().size(), 1);
  cancel = false;
  EXPECT_TRUE(files.check("o = zero.").ok);
}

TEST(Editing, OccurrencesOutliveAFault) {
  Files files;
  files.session.set_recording("m.ced", true);
  std::vector<std::string> seen;
  for (const Occurrence& each : files.check("f : Nat ➔ Nat = λ n. add true n.").occurrences) {
    seen.push_back(std::string(files.session.sources().text(each.span)) + ":" + each.classifier);
  }
  EXPECT_THAT(seen,
              testing::UnorderedElementsAre("f:", "Nat:", "Nat:", "n:Nat", "add:", "true:", "n:"));
}

TEST(Prompt, ADefinitionHidesAnEarlierOneUnlessItIsFaulty) {
  Files files;
  const Module& module = files.check("x = zero.\ny = x.");
  const auto enter = [&](const std::string& text) {
    return files.session.extend(module,
                                *files.session.parse_prompt(module, text, "<prompt>").commands[0]);
  };
  EXPECT_TRUE(enter("x = true."));
  EXPECT_FALSE(enter("x : Nat = true."));
  EXPECT_EQ(files.session.print_classifier(*files.session.find(module, "x")), "Bool");
  EXPECT_TRUE(enter("p : {y ≃ zero} = β."));
  EXPECT_FALSE(enter("import m."));
}

TEST(Evaluation, GoesThroughOpaqueDefinitionsAndContracts) {
  Files files;
  const Module& module = files.check("opaque two = suc (suc zero).");
  const auto evaluate = [&](const std::string& text) {
    return files.session.print(
        files.session.normalize(files.session.check_expression(module, text)->body, {}));
  };
  EXPECT_EQ(evaluate("add two (suc zero)"), "suc (suc (suc zero))");
  EXPECT_EQ(evaluate("add (suc zero)"), "suc");
  EXPECT_EQ(evaluate("λ n : Nat. add n two"),
            "λ n. μ go. n { | zero ➔ suc (suc zero) | suc k ➔ suc (go k) }");
  EXPECT_EQ(files.session.check_expression(module, "χ {two ≃ suc (suc zero)} - β"), nullptr);
}

TEST(Fuel, BoundsMemoryAsWellAsSteps) {
  Files files({.limits = {.steps = UINT64_MAX, .memory_bytes = 1 << 20}});
  files.check("p : {(λ x. x x x) (λ x. x x x) ≃ zero} = β.");
  EXPECT_THAT(files.rendered(), HasSubstr("--max-memory"));
}

std::string repeat(
    int count, const std::function<std::string(const std::string&, const std::string&)>& piece) {
  std::string text;
  for (int i = 0; i < count; ++i) text += piece(std::to_string(i), std::to_string(i + 1));
  return text;
}

// Each must be checked within a number of steps that is proportional to its size.
TEST(Fuel, WorkIsLinear) {
  constexpr int kSize = 3000;
  const auto times = [](const std::string& text) {
    return repeat(kSize, [&](auto&, auto&) { return text; });
  };
  const std::string numeral = times("suc (") + "zero" + times(")");
  const std::vector<std::string> programs{
      "n = " + numeral + ".",
      "p : {add (" + numeral + ") zero ≃ " + numeral + "} = β.",
      "xs : List ·Nat = " + times("cons zero (") + "nil ·Nat" + times(")") + ".",
      "f = " + times("λ x : Nat. ") + "x.",
      "f : Nat ➔ Nat = λ n. " + times("σ n { zero ➔ zero | suc n ➔ ") + "n" + times("}") + ".",
      "f : Nat ➔ Nat = λ x0. " +
          repeat(kSize,
                 [](auto& i, auto& next) {
                   return "[x" + next + " = add x" + i + " x" + i + "] - ";
                 }) +
          "x3000.",
      "data Wide : ★ =" +
          repeat(kSize, [](auto& i, auto&) { return " | c" + i + " : Wide ➔ Wide"; }) + ".",
  };
  run_on_big_stack([&] {
    for (const std::string& program : programs) {
      Files files({.limits = {.steps = 60 * kSize}});
      files.check(program);
      EXPECT_EQ(files.rendered(), "");
    }
  });
}

}  // namespace
}  // namespace cedc
