// The table of look-alikes. Only faulty text is looked up, so a linear search is enough.
#include "frontend/syntax/look_alike.h"

namespace cedc {
namespace {

using enum TokenKind;

// A text comes before its prefixes. U+00B5 is the micro sign, and U+0387 the Greek raised stop.
// clang-format off
constexpr LookAlike kLookAlikes[] = {
    {"->", kArrow}, {"→", kArrow}, {"⟶", kArrow}, {"➝", kArrow}, {"➞", kArrow}, {"➙", kArrow}, {"➛", kArrow},
    {"➜", kArrow}, {"➡", kArrow}, {"⭢", kArrow}, {"↦", kArrow},
    {"=>", kErasedArrow}, {"⇒", kErasedArrow}, {"⟹", kErasedArrow}, {"⇨", kErasedArrow},
    {"*", kStar}, {"∗", kStar}, {"⋆", kStar}, {"☆", kStar}, {"✶", kStar}, {"⭐", kStar},
    {"•", kDot}, {"∙", kDot}, {"⋅", kDot}, {"‧", kDot}, {"\u0387", kDot}, {"・", kDot},
    {"==", kSimeq}, {"≡", kSimeq}, {"≅", kSimeq}, {"≈", kSimeq}, {"⋍", kSimeq},
    {"◀", kTriangle}, {"◄", kTriangle}, {"◁", kTriangle}, {"◃", kTriangle}, {"⊲", kTriangle},
    {"?", kHole}, {"⬤", kHole}, {"⚫", kHole},
    {"–", kMinus}, {"−", kMinus}, {"‐", kMinus}, {"‑", kMinus},
    {"∣", kBar}, {"│", kBar},
    {"∶", kColon}, {"∷", kColon}, {"：", kColon},
    {"⟨", kLeftAngle},
    {"⟩", kRightAngle},
    {"∏", kPi}, {"𝚷", kPi}, {"𝛱", kPi},
    {"\\", kLambda}, {"𝛌", kLambda}, {"𝜆", kLambda}, {"𝝀", kLambda},
    {"/\\", kErasedLambda}, {"∧", kErasedLambda}, {"⋀", kErasedLambda}, {"𝚲", kErasedLambda}, {"𝛬", kErasedLambda},
    {"\u00B5'", kMuPrime},
    {"\u00B5", kMu}, {"𝛍", kMu}, {"𝜇", kMu},
    {"ɩ", kIota}, {"℩", kIota}, {"𝜄", kIota},
    {"ß", kBeta}, {"𝛽", kBeta},
    {"ϱ", kRho}, {"⍴", kRho}, {"𝜌", kRho},
    {"ϕ", kPhi}, {"ɸ", kPhi}, {"𝜑", kPhi}, {"𝜙", kPhi},
    {"𝜒", kChi},
    {"𝛿", kDelta},
    {"𝜍", kSym},
    {"𝜎", kSigma},
    {"ϑ", kTheta}, {"𝜃", kTheta},
    {"ϵ", kEpsilon}, {"ɛ", kEpsilon}, {"𝜀", kEpsilon}, {"𝜖", kEpsilon},
};
// clang-format on

}  // namespace

const LookAlike* find_look_alike(std::string_view text) {
  for (const LookAlike& entry : kLookAlikes) {
    if (text.starts_with(entry.text)) return &entry;
  }
  return nullptr;
}

const char* foreign_keyword_advice(std::string_view word) {
  if (word == "let") return "a local definition is written `[x = u] - t`";
  if (word != "match" && word != "case") return nullptr;
  return "a match is written `σ n { zero ➔ a | suc k ➔ b }`, or with `μ go. n` to recurse";
}

}  // namespace cedc
