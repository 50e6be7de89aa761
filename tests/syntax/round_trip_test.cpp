// Printing and then parsing gives the same tree, for random expressions of every form.
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "frontend/syntax/printer.h"
#include "frontend/syntax/walk.h"
#include "tests/syntax/fixture.h"

namespace cedc {
namespace {

// In a form, $t is a term, $T a type, $K a kind and $x a name. Each table begins with its leaf.
// clang-format off
constexpr const char* kTerms[] = {
    "$x", "●", "N.$x", "β", "λ $x. $t", "Λ _ : $K. $t", "λ $x : $T. $t", "$t $t", "$t -$t ·$T $t",
    "[$x = $t] - $t", "{$x : $T = $t} - $t", "[$x ◂ $K = $T] - $t", "open $x - $t", "close $x - $t",
    "[$t, $t]", "[$t, $t @ $x. $T]", "$t.1", "$t.2", "β<$t>", "β{|$t|}", "β<$t>{$t}", "ρ $t - $t",
    "ρ+<1 20> $t @ $x. $T - $t", "φ $t - $t {|$t|}", "φ $t - $t {$t}", "χ $T - $t", "χ - $t",
    "δ $T - $t", "ς $t", "ε $t", "εl- $t", "εr $t", "θ $t", "θ+ $t $t -$t", "θ<$x $x> $t $t",
    "μ $x. $t {}", "σ $t @ $T { $x ➔ $t }", "μ'<$t> $t { | $x -$x ·$x _ ➔ $t | N.$x ➔ $t }"};
constexpr const char* kTypes[] = {
    "$x", "●", "Π $x : $T. $T", "∀ $x : $K. $T", "ι $x : $T. $T", "λ $x : $K. $T", "$T ➔ $T",
    "$T ➾ $T", "$T $t", "$T ·$T $t", "[$x = $t] - $T", "{$t ≃ $t}", "{^ $T ^}"};
constexpr const char* kKinds[] = {"★", "Π $x : $T. $K", "$K ➔ $K", "$T ➔ $K", "𝒌a", "N.𝒌a $t ·$T"};
constexpr const char* kNames[] = {"x", "y'", "a-", "v2l!", "λx", "é"};
// clang-format on

// Spells out a list of choices, with every part in parentheses. When they run out, only leaves
// follow, so a shorter list is a smaller expression.
std::string expand(char sort, std::span<const uint8_t>& choices) {
  const auto choose = [&](std::span<const char* const> forms) {
    if (choices.empty()) return forms[0];
    return forms[std::exchange(choices, choices.subspan(1))[0] % forms.size()];
  };
  if (sort == 'x') return choose(kNames);
  std::string text = "(";
  const char* form = sort == 't' ? choose(kTerms) : sort == 'T' ? choose(kTypes) : choose(kKinds);
  for (; *form != '\0'; ++form)
    text += *form == '$' ? expand(*++form, choices) : std::string(1, *form);
  return text + ")";
}

void check_spans_nest_in_order(const ast::Expr& expr) {
  uint32_t reached = expr.span.begin;
  ast::for_each_child(expr, [&](const ast::Expr& child) {
    RC_ASSERT(reached <= child.span.begin && child.span.end <= expr.span.end);
    reached = child.span.end;
    check_spans_nest_in_order(child);
  });
}

void round_trip(char letter, ast::Sort sort) {
  const auto list = *rc::gen::container<std::vector<uint8_t>>(
      rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<uint8_t>()));
  std::span<const uint8_t> choices = list;
  const std::string source = expand(letter, choices);
  Syntax syntax;
  const ast::Expr* first = syntax.expression(source, sort);
  RC_ASSERT(syntax.rendered() == std::string());
  const std::string printed = print_syntax(syntax.names, *first);
  RC_LOG() << source << '\n' << printed << '\n';
  const ast::Expr* second = syntax.expression(printed, sort);
  RC_ASSERT(syntax.tree(second) == syntax.tree(first));
  check_spans_nest_in_order(*second);
}

TEST(RoundTrip, PrintingThenParsingGivesTheSameTree) {
  setenv("RC_PARAMS", "seed=1 max_success=1000", /*overwrite=*/0);
  EXPECT_TRUE(rc::check("terms", [] { round_trip('t', ast::Sort::kTerm); }));
  EXPECT_TRUE(rc::check("types", [] { round_trip('T', ast::Sort::kType); }));
  EXPECT_TRUE(rc::check("kinds", [] { round_trip('K', ast::Sort::kKind); }));
}

TEST(Printer, LeavesOutNeedlessParentheses) {
  Syntax syntax;
  const ast::Expr* term = syntax.expression("(λ x : ((A) ➔ (B x)). ((f (x)) (ς (q)) -(g x)))");
  EXPECT_EQ(print_syntax(syntax.names, *term), "λ x : A ➔ B x. (f x) ς q -(g x)");
}

}  // namespace
}  // namespace cedc
