// Definitions that programs share, each in several spellings.
//
// In a spelling, `$name` is another entry and `#3` a number. `<a?b?c>` is `a`, except in a near
// miss, which looks like the real thing but differs from it. A near miss must keep the sizes that
// numbers.cpp gives the operation.
#include <cctype>

#include "tests/referee/generator/builder.h"

namespace cedc::referee::generator {
namespace {

struct Entry {
  std::string_view type;  // Empty for a declaration, which has one spelling and keeps its name.
  std::vector<std::string_view> spellings;
};

constexpr std::string_view unary = "Nat ➔ Nat";
constexpr std::string_view binary = "Nat ➔ Nat ➔ Nat";
constexpr std::string_view relation = "Nat ➔ Nat ➔ Bool";

// clang-format off
const std::map<std::string, Entry> entries = {
  {"if", {"∀ X : ★. Bool ➔ X ➔ X ➔ X", {"Λ X. λ b. λ x. λ y. σ b { tt ➔ x | ff ➔ y }"}}},
  {"not", {"Bool ➔ Bool", {"λ b. σ b { tt ➔ ff | ff ➔ tt }"}}},
  {"id", {"∀ X : ★. X ➔ X", {"Λ X. λ x. x"}}},
  {"fst", {"∀ X : ★. ∀ Y : ★. Pair ·X ·Y ➔ X", {"Λ X. Λ Y. λ p. σ p { pair x _ ➔ x }"}}},
  {"snd", {"∀ X : ★. ∀ Y : ★. Pair ·X ·Y ➔ Y", {"Λ X. Λ Y. λ p. σ p { pair _ y ➔ y }"}}},
  {"iterate", {"∀ X : ★. Nat ➔ (X ➔ X) ➔ X ➔ X", {
    "Λ X. λ n. λ f. λ x. μ r. n { z ➔ x | s p ➔ f (r p) }",
    "Λ X. λ n. λ f. μ r. n { z ➔ λ x. x | s p ➔ λ x. r p (f x) }"}}},

  {"pred", {unary, {"λ a. σ a { z ➔ <z?s z> | s p ➔ p }"}}},
  {"add", {binary, {
    "λ a. λ b. μ r. a { z ➔ <b?s b?$pred b> | s p ➔ <s (r p)?s (s (r p))> }",
    "λ a. μ r. a { z ➔ λ b. <b?s b> | s p ➔ λ b. <r p (s b)?r p (s ($pred b))> }",
    "λ a. λ b. $iterate ·Nat <a?($pred a)> s b"}}},
  {"addTo", {binary, {
    "λ a. λ b. μ r. b { z ➔ <a?s a> | s p ➔ s (r p) }",
    "λ a. λ b. $add b a"}}},
  {"sub", {binary, {
    "λ a. λ b. μ r. b { z ➔ <a?$pred a> | s p ➔ $pred (r p) }",
    "λ a. λ b. (μ r. b @(λ _ : Nat. Nat ➔ Nat) { z ➔ λ x. x"
    " | s p ➔ λ x. σ x { z ➔ <z?s z> | s q ➔ r p q } }) a",
    "λ a. μ r. a { z ➔ λ _. z"
    " | s p ➔ λ b. σ b { z ➔ <s?$pred> (to/Nat -isType/r p) | s q ➔ r p q } }"}}},
  {"mul", {binary, {
    "λ a. λ b. μ r. a { z ➔ <z?b?s z> | s p ➔ $add <b?(to/Nat -isType/r p)> (r p) }",
    "λ a. λ b. (μ r. a @(λ _ : Nat. Nat ➔ Nat) { z ➔ λ t. t"
    " | s p ➔ λ t. r p ($add b <t?(s t)>) }) z",
    "λ a. λ b. $iterate ·Nat a ($add b) <z?a>"}}},
  {"double", {unary, {"λ a. μ r. a { z ➔ <z?s z> | s p ➔ s (s (r p)) }", "λ a. $add a a"}}},
  {"twoTo", {unary, {
    "λ e. μ r. e { z ➔ <s z?z?#2> | s p ➔ [x = r p] - $add x <x?(s x)?($pred x)> }",
    "λ e. $iterate ·Nat e $double (s z)"}}},
  {"pow", {binary, {
    "λ b. λ e. μ r. ($min e #3) { z ➔ <s z?b> | s p ➔ $mul b (r p) }",
    "λ b. λ e. $iterate ·Nat ($min e #3) ($mul b) (s z)"}}},
  {"lt", {relation, {
    "λ a. μ r. a { z ➔ λ b. σ b { z ➔ <ff?tt> | s _ ➔ tt }"
    " | s p ➔ λ b. σ b { z ➔ ff | s q ➔ r p q } }",
    "λ a. λ b. $not ($le b <a?(s a)>)"}}},
  {"le", {relation, {
    "λ a. μ r. a { z ➔ λ _. tt | s p ➔ λ b. σ b { z ➔ ff | s q ➔ r p <q?($pred q)> } }"}}},
  {"exceeds", {relation, {"λ a. λ b. σ ($sub a b) { z ➔ ff | s _ ➔ tt }"}}},
  {"equal", {relation, {
    "λ a. μ r. a { z ➔ λ b. σ b { z ➔ tt | s q ➔ <ff?σ q { z ➔ tt | s _ ➔ ff }> }"
    " | s p ➔ λ b. σ b { z ➔ ff | s q ➔ r p q } }",
    "λ a. λ b. $if ·Bool ($le a b) (<$le?$lt> b a) ff"}}},
  {"min", {binary, {
    "λ a. λ b. $if ·Nat ($lt a b) a b",
    "λ a. μ r. a { z ➔ λ _. z | s p ➔ λ b. σ b { z ➔ <z?s z> | s q ➔ s (r p q) } }"}}},
  {"max", {binary, {
    "λ a. λ b. $if ·Nat ($lt a b) b a",
    "λ a. μ r. a { z ➔ λ b. b"
    " | s p ➔ λ b. σ b { z ➔ <s?$pred> (to/Nat -isType/r p) | s q ➔ s (r p q) } }"}}},
  {"odd", {"Nat ➔ Bool", {
    "λ a. μ r. a { z ➔ <ff?tt> | s p ➔ $not (r p) }",
    "λ a. μ r. a { z ➔ ff | s p ➔ σ p { z ➔ tt | s q ➔ <r q?$not (r q)> } }"}}},
  {"half", {unary, {
    "λ a. μ r. a { z ➔ z | s p ➔ σ p { z ➔ <z?s z> | s q ➔ s (r q) } }",
    "λ a. (μ r. a @(λ _ : Nat. Bool ➔ Nat) { z ➔ λ _. z"
    " | s p ➔ λ c. σ c { tt ➔ s (r p <ff?tt>) | ff ➔ r p tt } }) <ff?tt>",
    "λ a. <$fst?$snd> (μ r. a @(λ _ : Nat. Pair ·Nat ·Nat) { z ➔ pair z z"
    " | s p ➔ σ (r p) { pair x y ➔ pair y (s x) } })"}}},
  // These three divide by one more than their second argument.
  {"div", {binary, {
    "λ a. λ d. (μ r. a @(λ _ : Nat. Nat ➔ Nat) { z ➔ λ _. z"
    " | s p ➔ λ c. σ c { z ➔ s (r p <d?(s d)>) | s q ➔ r p q } }) <d?z>",
    "λ a. λ d. (μ r. a @(λ _ : Nat. Nat ➔ Nat) { z ➔ λ _. z"
    " | s p ➔ λ x. $if ·Nat (<$le?$lt> x d) z (s (r p ($sub x (s d)))) }) a",
    "λ a. λ d. $fst ($divMod a d)"}}},
  {"rem", {binary, {
    "λ a. λ d. μ r. a { z ➔ z | s p ➔ [x = r p] - $if ·Nat (<$lt?$le> x d) (s x) <z?d> }",
    "λ a. λ d. (μ r. a @(λ _ : Nat. Nat ➔ Nat) { z ➔ λ x. x"
    " | s p ➔ λ x. $if ·Nat ($le x d) x (r p ($sub x (s <d?(s d)>))) }) a",
    "λ a. λ d. $snd ($divMod a d)"}}},
  {"divMod", {"Nat ➔ Nat ➔ Pair ·Nat ·Nat", {
    "λ a. λ d. μ r. a { z ➔ pair z z | s p ➔ σ (r p) { pair q x ➔"
    " $if ·(Pair ·Nat ·Nat) ($lt x d) (pair q (s x)) (pair (s q) <z?(s z)>) } }"}}},
  {"gcd", {binary, {
    "λ a. λ b. (μ r. (s b) @(λ _ : Nat. Nat ➔ Nat ➔ Nat) { z ➔ λ x. λ _. x"
    " | s p ➔ λ x. λ y. σ y { z ➔ x | s q ➔ r p y ($rem x <q?y>) } }) a b"}}},
  {"xor", {binary, {
    "μ r. #5 @(λ _ : Nat. Nat ➔ Nat ➔ Nat) { z ➔ λ _. λ _. z | s p ➔ λ x. λ y."
    " [t = $double (r p ($half x) ($half y))] -"
    " $if ·Nat ($if ·Bool ($odd x) (<$not?$id> ($odd y)) <($odd y)?ff>) (s t) t }"}}},

  {"Same", {"", {"Same : ★ ➔ ★ ➔ ★ = λ X : ★. λ Y : ★. ι f : X ➔ Y. {f ≃ λ x. x}."}}},
  {"same", {"∀ X : ★. $Same ·X ·X", {"Λ X. [λ x. x, β]"}}},
  {"cast", {"∀ X : ★. ∀ Y : ★. $Same ·X ·Y ➾ X ➔ Y", {
    "Λ X. Λ Y. Λ c. λ x. φ (ρ c.2 @ f. {f x ≃ x} - β) - (c.1 x) {|x|}"}}},
  {"eta", {"∀ X : ★. X ➔ X", {
    "Λ X. λ v. φ β - v {|λ x. v x|}",
    "Λ X. λ v. φ β - v {|(λ f. λ x. f x) v|}",
    "Λ X. λ v. φ β - v {|λ x. λ y. v ($id x) y|}"}}},
  {"Ask", {"", {"data Ask (H : ★) : ★ = skip : Ask | ask : H ➾ Ask."}}},
  {"decide", {"Π b : Bool. $Ask ·{b ≃ tt}", {
    "λ b. σ b @(λ c : Bool. Ask ·{c ≃ tt}) { tt ➔ ask ·{tt ≃ tt} -β | ff ➔ skip ·{ff ≃ tt} }"}}},
  {"when", {"∀ X : ★. ∀ Y : ★. Π b : Bool. X ➔ Y ➔ {b ≃ tt} ➾ X", {
    "Λ X. Λ Y. λ b. λ x. λ y. Λ q. φ (ρ q @ c. {x ≃ $if c x y} - β) - x {|σ b { tt ➔ x | ff ➔ y }|}"}}},

  {"repeat", {"∀ X : ★. Nat ➔ X ➔ List ·X ➔ List ·X", {
    "Λ X. λ n. λ x. λ l. μ r. n { z ➔ l | s p ➔ cons x (r p) }"}}},
  {"range", {"Nat ➔ List ·Nat", {
    "λ n. μ r. n { z ➔ nil ·Nat | s p ➔ cons (to/Nat -isType/r p) (r p) }",
    "λ n. (μ r. n @(λ _ : Nat. Nat ➔ List ·Nat) { z ➔ λ _. nil ·Nat"
    " | s p ➔ λ i. σ i { z ➔ cons i (r p (s i)) | s _ ➔ cons i (r p (s i)) } }) z"}}},
  {"map", {"(Nat ➔ Nat) ➔ List ·Nat ➔ List ·Nat", {
    "λ f. λ l. μ r. l { nil ➔ nil ·Nat | cons h t ➔ cons (f h) (r t) }"}}},
  {"filter", {"(Nat ➔ Bool) ➔ List ·Nat ➔ List ·Nat", {
    "λ f. λ l. μ r. l { nil ➔ nil ·Nat | cons h t ➔ σ (f h) { tt ➔ cons h (r t) | ff ➔ r t } }"}}},
  {"zip", {"(Nat ➔ Nat ➔ Nat) ➔ List ·Nat ➔ List ·Nat ➔ List ·Nat", {
    "λ f. λ l. μ r. l { nil ➔ λ _. nil ·Nat | cons h t ➔ λ m."
    " σ m { nil ➔ nil ·Nat | cons g u ➔ cons (f h g) (r t u) } }"}}},
  {"take", {"Nat ➔ List ·Nat ➔ List ·Nat", {
    "λ n. μ r. n { z ➔ λ _. nil ·Nat"
    " | s p ➔ λ l. σ l { nil ➔ nil ·Nat | cons h t ➔ cons h (r p t) } }"}}},
  {"append", {"List ·Nat ➔ List ·Nat ➔ List ·Nat", {
    "λ l. λ m. μ r. l { nil ➔ m | cons h t ➔ cons h (r t) }"}}},
  {"span", {"(Nat ➔ Bool) ➔ List ·Nat ➔ Pair ·(List ·Nat) ·(List ·Nat)", {
    "λ f. λ l. μ r. l { nil ➔ pair (nil ·Nat) (nil ·Nat) | cons h t ➔ σ (f h) {"
    " tt ➔ [q = r t] - pair (cons h ($fst q)) ($snd q)"
    " | ff ➔ pair (nil ·Nat) (cons h (to/List ·Nat -isType/r t)) } }"}}},
  {"reduce", {"(Nat ➔ Nat ➔ Nat) ➔ List ·Nat ➔ Nat ➔ Nat", {
    "λ f. λ l. μ r. l { nil ➔ λ a. a"
    " | cons h t ➔ λ a. [b = f h a] - σ b { z ➔ r t b | s _ ➔ r t b } }",
    "λ f. λ l. μ r. l { nil ➔ λ a. a | cons h t ➔ λ a. r t (f h a) }"}}},
};
// clang-format on

std::vector<std::string_view> alternatives(std::string_view slot) {
  std::vector<std::string_view> parts;
  for (size_t end = 0; end != std::string_view::npos; slot.remove_prefix(end + 1)) {
    end = slot.find('?');
    parts.push_back(slot.substr(0, end));
  }
  return parts;
}

}  // namespace

// The name of the entry, which is defined first if need be. Now and then it gets a second spelling.
Code Builder::library(const std::string& name) {
  const Entry& entry = entries.at(name);
  std::vector<Code>& known = library_[name];
  const bool varies = entry.spellings.size() > 1 && known.size() == 1;
  if (!known.empty() && !(varies && choices_.percent(10))) return choices_.among(known);
  const std::string_view spelling = choices_.among(entry.spellings);
  if (entry.type.empty()) {
    source_ += Code(spelling) + "\n";
    return known.emplace_back(name);
  }
  const Code type = expand(entry.type, false);
  const bool flawed = spelling.find('<') != std::string_view::npos && choices_.percent(15);
  return known.emplace_back(define(name, type, expand(spelling, flawed)));
}

Code Builder::expand(std::string_view spelling, bool flawed) {
  Code text;
  for (size_t i = 0; i < spelling.size();) {
    const char first = spelling[i++];
    const size_t start = i;
    if (first == '$') {
      while (i < spelling.size() && std::isalpha(static_cast<unsigned char>(spelling[i]))) ++i;
      text += library(std::string(spelling.substr(start, i - start)));
    } else if (first == '#') {
      text += literal(spelling[i++] - '0');
    } else if (first == '<') {
      i = spelling.find('>', start) + 1;
      const std::vector<std::string_view> slot =
          alternatives(spelling.substr(start, i - start - 1));
      text += expand(flawed ? choices_.among(slot) : slot[0], false);
    } else {
      text += first;
    }
  }
  return text;
}

}  // namespace cedc::referee::generator
