// The trees that the parser builds, how it resumes after a fault, and its limits.
#include <gtest/gtest.h>

#include "frontend/syntax/codes.h"
#include "support/stack.h"
#include "tests/syntax/fixture.h"

namespace cedc {
namespace {

using ast::Sort;

std::string tree(const std::string& text, Sort sort = Sort::kTerm) {
  Syntax syntax;
  const ast::Expr* expr = syntax.expression(text, sort);
  return expr != nullptr ? syntax.tree(expr) : syntax.rendered();
}

std::string repeat(std::string_view text, size_t count) {
  std::string repeated;
  while (count-- > 0) repeated += text;
  return repeated;
}

TEST(Parser, Terms) {
  EXPECT_EQ(tree("f x -y ·Z.W (g x).1.2"), "(app f [x -y ·Z.W (.2 (.1 (app g [x])))])");
  EXPECT_EQ(tree("f ς q x"), "(app f [(ς q) x])");
  EXPECT_EQ(tree("f λ x. g x"), "(app f [(λ x _ (app g [x]))])");
  EXPECT_EQ(tree("f -Λ X : ★. x"), "(app f [-(Λ X ★ x)])");
  EXPECT_EQ(tree("[x = a] - [x, b @ y. T y]"), "(let x _ a (pair x b (@ y (app T [y]))))");
  EXPECT_EQ(tree("{X ◂ ★ = A} - open d - x"), "(let- X ★ A (open d x))");
  EXPECT_EQ(tree("ρ+<1 3> q @ x. P x - β"), "(ρ+ [1 3] q (@ x (app P [x])) (β _ _))");
  EXPECT_EQ(tree("χ T - δ - εr- q"), "(χ T (δ _ (ε- 2 q)))");
  EXPECT_EQ(tree("θ<a b> f x -y"), "(θ [a b] f [x -y])");
  EXPECT_EQ(tree("μ go. n @ P { z ➔ a | s -i ·T m ➔ go m }"),
            "(μ go n P [(z [] a) (s [-i ·T m] (app go [m]))])");
}

TEST(Parser, TypesAndKinds) {
  EXPECT_EQ(tree("A ➔ B x ➾ C", Sort::kType), "(Π _ A (∀ _ (app B [x]) C))");
  EXPECT_EQ(tree("ι x : A. {x ≃ λ y. y}", Sort::kType), "(ι x A (≃ x (λ y _ y)))");
  EXPECT_EQ(tree("Π X : ★. (X ➔ ★) ➔ 𝒌s ·X", Sort::kKind), "(Π X ★ (Π _ (Π _ X ★) (𝒌s [·X])))");
}

TEST(Parser, NamesTakeInHyphensAndGreekLetters) {
  EXPECT_EQ(tree("a-b a -b λx Is/Nat εq"), "(app a-b [a -b λx Is/Nat εq])");
  EXPECT_EQ(tree("f {- a {- nested -} comment -} x -- and a line"), "(app f [x])");
}

TEST(Parser, ReadsBothDialectsAlike) {
  EXPECT_EQ(tree("β<a>{b}"), "(β a b)");
  EXPECT_EQ(tree("β<a>{|b|}"), "(β a b)");
  EXPECT_EQ(tree("φ q - f x {u}"), "(φ q (app f [x]) u)");
  EXPECT_EQ(tree("φ q - (f x) {|u|}"), "(φ q (app f [x]) u)");
  EXPECT_EQ(tree("μ'<w> n {| z ➔ a}"), "(σ w n _ [(z [] a)])");
  EXPECT_EQ(tree("σ<w> n { z ➔ a }"), "(σ w n _ [(z [] a)])");
  EXPECT_EQ(tree("σ f β { z ➔ a }"), "(σ _ (app f [(β _ _)]) _ [(z [] a)])");
  EXPECT_EQ(tree("λ σ. μ' σ {}"), "(λ σ _ (σ _ σ _ []))");
  EXPECT_EQ(tree("λ μ'. σ μ' {}"), "(λ μ' _ (σ _ μ' _ []))");
}

TEST(Parser, Commands) {
  Syntax syntax;
  const ast::Module module = syntax.module(
      "import public ../a/b as Q ·T -x.\n"
      "module m (A : ★) {a : A}.\n"
      "opaque d : A = a.\n"
      "data D (X : ★) : ★ = | c : D | e : X ➔ D.\n"
      "𝒌k (X : ★) = X ➔ ★.\n");
  ASSERT_EQ(syntax.rendered(), "");
  const ast::Import& import = *module.imports[0];
  EXPECT_TRUE(import.is_public);
  EXPECT_EQ(syntax.names.text(import.path.id), "../a/b");
  EXPECT_EQ(syntax.names.text(import.qualifier.id), "Q");
  EXPECT_EQ(import.args.size(), 2U);
  EXPECT_TRUE(!module.parameters[0].erased && module.parameters[1].erased);
  ASSERT_EQ(module.commands.size(), 3U);
  EXPECT_TRUE(module.commands[0]->as<ast::Define>().opaque);
  EXPECT_EQ(syntax.sources.text(module.commands[0]->span), "opaque d : A = a.");
  EXPECT_EQ(syntax.tree(module.commands[1]->as<ast::Data>().constructors[1].type), "(Π _ X D)");
  EXPECT_EQ(syntax.tree(module.commands[2]->as<ast::DefineKind>().kind), "(Π _ X ★)");
}

TEST(Parser, ABrokenCommandKeepsItsNamesAndSparesItsNeighbours) {
  Syntax syntax;
  const ast::Module module =
      syntax.module("module m.\na = (x.\ndata D : ★ = c : ➔ | e : D.\nb = λ y. y.\n");
  EXPECT_EQ(syntax.diagnostics.size(), 2U);
  ASSERT_EQ(module.commands.size(), 3U);
  std::string names;
  for (const ast::Command* command : module.commands.first(2)) {
    for (const ast::Name& name : command->as<ast::Broken>().names)
      names += syntax.names.text(name.id);
  }
  EXPECT_EQ(names, "aDce");
  EXPECT_EQ(module.commands[2]->tag, ast::CommandTag::kDefine);
  EXPECT_TRUE(module.has_errors && !module.scope_is_broken);
}

TEST(Parser, DocCommentsAreThoseDirectlyAbove) {
  Syntax syntax;
  const ast::Module module = syntax.module(
      "-- The module.\nmodule m. -- trailing\na = x.\n-- A heading.\n\n-- One,\n--   two.\nb = x.\n"
      "{- Block\n   text. -}\ndata D : ★ =\n  -- First.\n  | c : D.\n");
  const auto doc = [&](Span span) { return doc_text(syntax.sources, span); };
  EXPECT_EQ(doc(module.doc), "The module.");
  EXPECT_EQ(doc(module.commands[0]->doc), "");
  EXPECT_EQ(doc(module.commands[1]->doc), "One,\n  two.");
  EXPECT_EQ(doc(module.commands[2]->doc), "Block\ntext.");
  EXPECT_EQ(doc(module.commands[2]->as<ast::Data>().constructors[0].doc), "First.");
}

TEST(Parser, PromptInput) {
  Syntax syntax;
  const auto read = [&](const char* text) {
    return parse_prompt_input(syntax.context, syntax.file(text));
  };
  EXPECT_EQ(read("a = x. b = y").commands.size(), 2U);
  EXPECT_TRUE(read("f x").term != nullptr && read("f x").classifier != nullptr);
  EXPECT_TRUE(read("λ x. x.").term != nullptr && read("λ x. x").classifier == nullptr);
  EXPECT_TRUE(read("A ➔ ★").term == nullptr && read("A ➔ ★").classifier != nullptr);
  EXPECT_EQ(syntax.rendered(), "");
  for (const char* text : {"f (x", "a : T =", "data D : ★ = c : D", "A ➔", "x {- open"}) {
    EXPECT_TRUE(read(text).incomplete) << text;
  }
  EXPECT_FALSE(read("f )").incomplete);
}

TEST(Limits, DeepNestingBelowTheLimitParses) {
  run_on_big_stack([] {
    Syntax syntax;
    EXPECT_NE(syntax.expression(repeat("s (", 100'000) + "z" + repeat(")", 100'000)), nullptr);
    EXPECT_NE(syntax.expression(repeat("[x = y] - ", 20'000) + "x"), nullptr);
  });
}

TEST(Limits, EveryKindOfNestingIsBounded) {
  const auto refuses = [](const std::string& text, uint32_t limit) {
    Syntax syntax;
    syntax.context.max_nesting = limit;
    syntax.module("module m.\na " + text + ".\n");
    return syntax.diagnostics.size() == 1 && syntax.diagnostics[0].code == code::kNestingTooDeep &&
           syntax.rendered().size() < 600;
  };
  for (const char* opener : {"(", "λ x. ", "ς ", "[", "β<", "f λ x. ", "σ ", "χ - "}) {
    EXPECT_TRUE(refuses("= " + repeat(opener, 200), 100)) << opener;
  }
  for (const char* opener : {"(", "A ➔ ", "∀ x : ", "F ·(", "𝒌a ·"}) {
    EXPECT_TRUE(refuses(": " + repeat(opener, 200), 100)) << opener;
  }
  EXPECT_TRUE(refuses("= x" + repeat(".1", 200), 100));
  run_on_big_stack([&] { EXPECT_TRUE(refuses("= " + repeat("(", 100'000), UINT32_MAX)); }, 1 << 20);
}

TEST(Limits, StopsAfterAHundredErrors) {
  Syntax syntax;
  EXPECT_TRUE(syntax.module("module m.\n" + repeat("a = ).\n", 500)).scope_is_broken);
  ASSERT_EQ(syntax.diagnostics.size(), 101U);
  EXPECT_EQ(syntax.diagnostics.back().code, code::kTooManySyntaxErrors);
}

}  // namespace
}  // namespace cedc
